"""The diffraction loss over the ground toward a satellite, as one knife edge of Rec. ITU-R P.526.

The ground is given as profiles, with one row a path and one column a distance d from the antenna. For each point:

    θ = its elevation over an Earth of 4/3 the true radius − the satellite's apparent elevation, in radians
    ν = θ √(2 d / λ)
    J(ν) = 6.9 + 20 log(√((ν − 0.1)² + 1) + ν − 0.1) dB, for ν above −0.78

The edge is the point with the greatest ν.
"""

from typing import NamedTuple

import numpy as np

from compliance.physics.arrays import DEG, Floats, Ints, floats
from compliance.physics.earth import EFFECTIVE_RADIUS_M

_NO_LOSS_UP_TO_NU = -0.78


class Edge(NamedTuple):
    point: Ints  # its column in the profiles
    loss_db: Floats


def knife_edge_loss_db(nu: Floats) -> Floats:
    """J(ν)."""
    obstructs = nu > _NO_LOSS_UP_TO_NU
    nu = np.where(obstructs, nu, 0)
    return np.where(obstructs, 6.9 + 20 * np.log10(np.sqrt((nu - 0.1) ** 2 + 1) + nu - 0.1), 0.0)


def ray_height_m(leaves_at_deg: float, distance_m: Floats, antenna_m: float) -> Floats:
    """How high above sea level a ray is at distances along the ground: the inverse of ``ground_elevation_deg``."""
    leaves_at_rad, arc_rad = leaves_at_deg * DEG, distance_m / EFFECTIVE_RADIUS_M
    radius_m = (EFFECTIVE_RADIUS_M + antenna_m) * np.cos(leaves_at_rad) / np.cos(leaves_at_rad + arc_rad)
    return floats(radius_m - EFFECTIVE_RADIUS_M)


def skyline_deg(ground_deg: Floats) -> Floats:
    """The greatest elevation in each profile; NaN for one that has no known point."""
    return floats(np.fmax.reduce(ground_deg, axis=-1))


def worst_edge(ground_deg: Floats, distance_m: Floats, *, satellite_deg: Floats, wavelength_m: Floats) -> Edge:
    """``ground_deg`` holds the elevations of the profiles. A point that is not known is no obstacle."""
    theta_rad = (ground_deg - satellite_deg[:, None]) * DEG
    nu = theta_rad * np.sqrt(2 * distance_m) / np.sqrt(wavelength_m)[:, None]
    nu[np.isnan(nu)] = -np.inf
    return Edge(point=nu.argmax(axis=1), loss_db=knife_edge_loss_db(nu.max(axis=1)))
