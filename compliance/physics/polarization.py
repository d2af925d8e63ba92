"""How a wave's polarization lies at the ground. Rain drops are flattened, so that decides what rain does to it."""

import numpy as np

from compliance.physics.arrays import Floats, Values, floats

# The rain models take a circular polarization as one that is tilted by this.
CIRCULAR_TILT_DEG = 45.0
LINEAR = ("horizontal", "vertical")


def tilt_deg(polarization: str, skew_deg: Values = 0.0) -> Floats:
    """The angle from the local horizontal, 0° to 90°: τ of P.618 and P.838.

    A satellite's horizontal is parallel to the equator, and its vertical to the Earth's axis. Away from its meridian,
    both arrive turned by the skew. A hop has no skew.
    """
    turn_deg = floats(np.abs(skew_deg))
    if polarization == "horizontal":
        return turn_deg
    if polarization == "vertical":
        return 90 - turn_deg
    return np.full_like(turn_deg, CIRCULAR_TILT_DEG)
