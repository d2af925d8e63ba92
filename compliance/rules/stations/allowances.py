"""The losses toward each relay position that F.1249 lets a station count."""

import numpy as np

from compliance.models.criteria import Rule
from compliance.notation.wording import east_west
from compliance.physics import bending
from compliance.physics.arrays import Bools, Floats, Ints, wrap_deg
from compliance.physics.separation import sky
from compliance.problems import Log, Problem
from compliance.rules.stations.study import StationStudy

_SAME_POSITION_DEG = 0.051


def _declared_position(study: StationStudy, rows: Ints) -> Bools:
    toward_deg = study.stations.diffraction_toward_deg[rows, None]
    return np.abs(wrap_deg(toward_deg - study.positions_deg)) < _SAME_POSITION_DEG


def diffraction_db(study: StationStudy, rows: Ints) -> Floats:
    """One row a station and one column a position."""
    return np.where(_declared_position(study, rows), np.nan_to_num(study.stations.diffraction_loss_db[rows, None]), 0)


def warn_of_stray_claims(study: StationStudy, log: Log) -> None:
    stations = study.stations
    rows = np.flatnonzero(stations.diffraction_loss_db > 0)
    for row in rows[~_declared_position(study, rows).any(axis=1)][:100].tolist():
        toward = east_west(stations.diffraction_toward_deg[row])
        message = f"diffraction_toward_deg {toward} is not a relay position, so the loss earns no allowance"
        log.warnings.append(Problem(stations.file, int(stations.line[row]), "diffraction_toward_deg", message))


def gas_loss_db(study: StationStudy, rule: Rule, row: int) -> Floats:
    """Toward each position, under the limit of bending that gives the smaller loss; 0 where hidden."""
    from compliance.physics.propagation import gas_along_ray_db

    stations = study.stations
    seen = sky(stations.pointing.take(slice(row, row + 1)), study.positions_deg)
    visible = np.isfinite(seen.highest_deg[0])
    frequency_ghz = float(np.clip(stations.frequency_mhz[row], *rule.band())) / 1000
    antenna_km, vapour = stations.pointing.altitude_m[row] / 1000, float(stations.water_vapour_g_m3[row])
    limits = ((bending.LEAST_BENDING, seen.lowest_deg), (bending.MOST_BENDING, seen.highest_deg))
    loss_db = np.zeros(len(visible))
    loss_db[visible] = np.minimum(
        *(gas_along_ray_db(air, antenna_km, elevation[0, visible], frequency_ghz, vapour) for air, elevation in limits)
    )
    return loss_db
