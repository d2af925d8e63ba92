"""The gas loss toward each relay position, by Annex 1 of Rec. ITU-R P.676, and the part of it that F.1249 credits."""

import numpy as np

from compliance.models.criteria import Rule
from compliance.physics.arrays import Floats, floats
from compliance.physics.bending import LEAST_BENDING, MOST_BENDING
from compliance.physics.separation import sky
from compliance.rules.stations.study import StationStudy


def frequency_at_issue_ghz(study: StationStudy, rule: Rule, row: int) -> float:
    """Of an emission that straddles an edge of the band, only the part inside is at issue."""
    low_mhz, high_mhz = rule.band()
    return min(max(study.stations.frequency_mhz.item(row), low_mhz), high_mhz) / 1000


def gas_loss_db(study: StationStudy, rule: Rule, row: int, skyline_deg: Floats | None = None) -> Floats:
    """Toward each position, under the limit of bending that loses less. It is 0 where the position is hidden.

    A ray that has to clear a ridge runs through thinner air, so with ``skyline_deg`` it leaves no lower than that.
    """
    from compliance.physics.propagation import gas_along_ray_db

    stations = study.stations
    positions = sky(stations.pointing.take(slice(row, row + 1)), study.geometry.positions_deg)
    visible = positions.in_view[0]
    lowest_deg, highest_deg = positions.lowest_deg[0, visible], positions.highest_deg[0, visible]
    if skyline_deg is not None:
        lowest_deg, highest_deg = np.fmax(lowest_deg, skyline_deg[visible]), np.fmax(highest_deg, skyline_deg[visible])
    frequency_ghz = frequency_at_issue_ghz(study, rule, row)
    antenna_km = stations.pointing.altitude_m.item(row) / 1000
    vapour_g_m3 = stations.water_vapour_g_m3.item(row)

    rays = (antenna_km, frequency_ghz, vapour_g_m3, *lowest_deg.tolist(), *highest_deg.tolist())
    if rays not in study.traced.gas_losses_db:
        least_bent_db = gas_along_ray_db(LEAST_BENDING, antenna_km, lowest_deg, frequency_ghz, vapour_g_m3)
        most_bent_db = gas_along_ray_db(MOST_BENDING, antenna_km, highest_deg, frequency_ghz, vapour_g_m3)
        study.traced.gas_losses_db[rays] = np.minimum(least_bent_db, most_bent_db)
    loss_db = np.zeros(len(visible))
    loss_db[visible] = study.traced.gas_losses_db[rays]
    return loss_db


def gas_allowance_db(rule: Rule, loss_db: Floats) -> Floats:
    return floats(np.maximum(loss_db - rule["gas_threshold_db"], 0))
