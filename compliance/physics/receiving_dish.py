"""The reference receiving dish of the broadcasting-satellite service in Regions 1 and 3 (Rec. ITU-R BO.1213).

The gains are in dBi at φ degrees off the axis, for the Plan's dish of 60 cm.
"""

import math

import numpy as np

from compliance.physics.arrays import Floats

D_OVER_LAMBDA = 23.4
G_MAX_DBI = 35.5

_PHI_R_DEG = 95 / D_OVER_LAMBDA
_G_1_DBI = 29 - 25 * math.log10(_PHI_R_DEG)
_PHI_0_DEG = 2 / D_OVER_LAMBDA * math.sqrt(3 / 0.0025)  # the half-power width
_PHI_1_DEG = _PHI_0_DEG / 2 * math.sqrt(10.1875)

# Out to φ₁ the cross-polar gain is flat up to the first of these corners, and then straight from each to the next.
_CORNERS_DEG = (0.25 * _PHI_0_DEG, 0.44 * _PHI_0_DEG, _PHI_0_DEG, _PHI_1_DEG)
_CORNERS_DBI = (G_MAX_DBI - 25, G_MAX_DBI - 17, G_MAX_DBI - 17, 21 - 25 * math.log10(_PHI_1_DEG))


def _side_lobes_dbi(phi_deg: Floats, at_one_degree_dbi: float) -> Floats:
    """They are used only above 1°. The floor keeps the axis from giving a warning."""
    falling_dbi = at_one_degree_dbi - 25 * np.log10(np.maximum(phi_deg, 1))
    return np.where(phi_deg < 70, np.maximum(falling_dbi, -5), 0)


def co_polar_dbi(phi_deg: Floats) -> Floats:
    main_lobe_dbi = np.maximum(G_MAX_DBI - 0.0025 * (D_OVER_LAMBDA * phi_deg) ** 2, _G_1_DBI)
    return np.where(phi_deg < _PHI_R_DEG, main_lobe_dbi, _side_lobes_dbi(phi_deg, 29))


def cross_polar_dbi(phi_deg: Floats) -> Floats:
    main_lobe_dbi = np.interp(phi_deg, _CORNERS_DEG, _CORNERS_DBI)
    return np.where(phi_deg < _PHI_1_DEG, main_lobe_dbi, _side_lobes_dbi(phi_deg, 21))
