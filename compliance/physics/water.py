"""The water in the air over a site: vapour by Rec. ITU-R P.836-6, and cloud by P.840-7.

Each has a map for every one of 18 percentages of the year. itur would load all 72, of which a path mostly needs four.
"""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from compliance.physics.arrays import Floats
from compliance.physics.world_maps import WorldMap

# Those of the maps that P.618 can ask for.
_MAPPED_PERCENTS = (1, 2, 3, 5)
_GRID_STEP_DEG = 1.125
# P.836 has a topography of its own.
_GROUND_KM = WorldMap(
    file="836/v6_topo_0dot5.npz",
    shape=(363, 723),
    first_latitude_deg=90.5,
    first_longitude_deg=-0.5,
    row_step_deg=-0.5,
    column_step_deg=0.5,
    bicubic=True,
)


@cache
def _map(name: str, percent: int) -> WorldMap:
    return WorldMap(
        file=f"{name}_{percent}.npz",
        shape=(161, 321),
        first_latitude_deg=90,
        first_longitude_deg=0,
        row_step_deg=-_GRID_STEP_DEG,
        column_step_deg=_GRID_STEP_DEG,
        bicubic=False,
    )


def _exceeded_for(percent: float, at_mapped: Callable[[int], Floats]) -> Floats:
    """Between two mapped percentages, a value is linear in the logarithm of the percentage."""
    below = max(mapped for mapped in _MAPPED_PERCENTS if mapped <= percent)
    above = min(mapped for mapped in _MAPPED_PERCENTS if mapped >= percent)
    if below == above:
        return at_mapped(below)
    share = math.log(percent / below) / math.log(above / below)
    return (1 - share) * at_mapped(below) + share * at_mapped(above)


def _vapour(name: str, latitude_deg: Floats, longitude_deg: Floats, height_km: Floats, percent: float) -> Floats:
    """The value at each of the four grid points around a site is scaled to the site's height, and then interpolated."""

    def at_mapped(mapped: int) -> Floats:
        vapour, scale_heights_km = _map(name, mapped), _map("836/v6_vsch", mapped)
        around = vapour.around(latitude_deg, longitude_deg)
        grid_latitude_deg, grid_longitude_deg = vapour.places_deg(around)
        ground_km = _GROUND_KM.at(grid_latitude_deg.ravel(), grid_longitude_deg.ravel()).reshape(-1, 2, 2)
        above_ground_km = height_km[:, None, None] - ground_km
        scaled = vapour.values(around) * np.exp(-above_ground_km / scale_heights_km.values(around))
        return around.interpolated(scaled)

    return _exceeded_for(percent, at_mapped)


def surface_vapour_g_m3(latitude_deg: Floats, longitude_deg: Floats, height_km: Floats, percent: float) -> Floats:
    """ρ, exceeded for 1 to 5 % of the year."""
    return _vapour("836/v6_rho", latitude_deg, longitude_deg, height_km, percent)


def total_vapour_kg_m2(latitude_deg: Floats, longitude_deg: Floats, height_km: Floats, percent: float) -> Floats:
    """V, in the column of air above a site."""
    return _vapour("836/v6_v", latitude_deg, longitude_deg, height_km, percent)


def cloud_water_kg_m2(latitude_deg: Floats, longitude_deg: Floats, percent: float) -> Floats:
    """The liquid water in that column, reduced to 0 °C."""
    return _exceeded_for(percent, lambda mapped: _map("840/v7_lred", mapped).at(latitude_deg, longitude_deg))
