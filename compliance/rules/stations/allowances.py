"""The losses toward each relay position that Rec. ITU-R F.1249 lets a station count.

allowance = max(gas loss − 3 dB, 0) + declared diffraction loss
"""

from dataclasses import dataclass

import numpy as np

from compliance.models.criteria import Rule
from compliance.models.findings import EQUAL
from compliance.notation.wording import east_west
from compliance.physics.arrays import Bools, Floats, Ints, wrap_deg
from compliance.physics.bending import LEAST_BENDING, MOST_BENDING
from compliance.physics.separation import sky
from compliance.problems import Log, Problem
from compliance.rules.stations.discrimination import discrimination_at
from compliance.rules.stations.study import StationStudy

# A position may be written to one decimal, as 90.8 for 90.75.
_SAME_POSITION_DEG = 0.051
_MOST_WARNINGS = 100


@dataclass(frozen=True, eq=False, kw_only=True)
class Claim:
    """A station's allowances. All but the first field are toward the position that is the worst with them."""

    allowance_by_position_db: Floats
    longitude_deg: float
    separation_deg: float
    off_axis_deg: float
    diffraction_db: float
    gas_loss_db: float | None  # None where it was not traced
    gas_allowance_db: float

    def describe(self) -> str:
        credited = []
        if self.diffraction_db:
            credited.append(f"{self.diffraction_db:g} dB of declared diffraction loss")
        if self.gas_loss_db is not None:
            from compliance.physics.propagation import editions

            (edition,) = editions(676)
            credited.append(f"{self.gas_allowance_db:.1f} dB of the {self.gas_loss_db:.1f} dB gas loss ({edition})")
        if not credited:
            return "no allowance holds toward it"
        return f"after {' and '.join(credited)}"


def _diffraction_is_declared(study: StationStudy, rows: Ints) -> Bools:
    """One row a station and one column a position."""
    toward_deg = study.stations.diffraction_toward_deg[rows, None]
    is_that_position = np.abs(wrap_deg(toward_deg - study.geometry.positions_deg)) < _SAME_POSITION_DEG
    return study.stations.claims_diffraction[rows, None] & is_that_position


def _gas_loss_db(study: StationStudy, rule: Rule, row: int) -> Floats:
    """Toward each position, by P.676 Annex 1, under the limit of bending that loses less. It is 0 where hidden."""
    from compliance.physics.propagation import gas_along_ray_db

    if row in study.gas_losses_db:
        return study.gas_losses_db[row]
    stations = study.stations
    positions = sky(stations.pointing.take(slice(row, row + 1)), study.geometry.positions_deg)
    visible = ~np.isnan(positions.highest_deg[0])
    # Of an emission that straddles an edge of the band, only the part inside is at issue.
    frequency_ghz = float(np.clip(stations.frequency_mhz[row], *rule.band())) / 1000
    antenna_km = stations.pointing.altitude_m.item(row) / 1000
    vapour_g_m3 = stations.water_vapour_g_m3.item(row)

    least_bent_db = gas_along_ray_db(
        LEAST_BENDING, antenna_km, positions.lowest_deg[0, visible], frequency_ghz, vapour_g_m3
    )
    most_bent_db = gas_along_ray_db(
        MOST_BENDING, antenna_km, positions.highest_deg[0, visible], frequency_ghz, vapour_g_m3
    )
    loss_db = np.zeros(len(visible))
    loss_db[visible] = np.minimum(least_bent_db, most_bent_db)
    study.gas_losses_db[row] = loss_db
    return loss_db


def _claim(
    study: StationStudy,
    rule: Rule,
    row: int,
    *,
    separation_deg: Floats,
    off_axis_deg: Floats,
    density_dbw_mhz: Floats,
    diffraction_db: Floats,
) -> Claim:
    """For one station. The arrays have an entry for each position, and the density is before any allowance."""
    visible = np.flatnonzero(~np.isnan(separation_deg))
    over_the_limit = (density_dbw_mhz - diffraction_db)[visible].max() > rule["limit_dbw_mhz"] + EQUAL
    gas_is_traced = over_the_limit and not np.isnan(study.stations.water_vapour_g_m3[row])
    gas_loss_db = _gas_loss_db(study, rule, row) if gas_is_traced else np.zeros(len(separation_deg))

    gas_allowance_db = np.maximum(gas_loss_db - rule["gas_threshold_db"], 0)
    allowance_db = gas_allowance_db + diffraction_db
    worst = visible[(density_dbw_mhz - allowance_db)[visible].argmax()]
    return Claim(
        allowance_by_position_db=allowance_db,
        longitude_deg=study.geometry.positions_deg.item(worst),
        separation_deg=separation_deg.item(worst),
        off_axis_deg=off_axis_deg.item(worst),
        diffraction_db=diffraction_db.item(worst),
        gas_loss_db=gas_loss_db.item(worst) if gas_is_traced else None,
        gas_allowance_db=gas_allowance_db.item(worst),
    )


def assess_claims(study: StationStudy, rule: Rule, rows: Ints) -> list[Claim]:
    """For stations whose density is known, and that have some position in view."""
    # Each of these tables has one row a station and one column a position.
    separation_deg = study.geometry.separation_from_each_position_deg(rows)
    off_axis_deg = study.geometry.from_each_position_deg(rows)
    discrimination = discrimination_at(study.antennas(rows[:, None]), off_axis_deg)
    density_dbw_mhz = study.density_dbw_mhz[rows, None] - discrimination.assured_db
    diffraction_db = np.where(_diffraction_is_declared(study, rows), study.stations.diffraction_loss_db[rows, None], 0)
    return [
        _claim(
            study,
            rule,
            row,
            separation_deg=separation_deg[n],
            off_axis_deg=off_axis_deg[n],
            density_dbw_mhz=density_dbw_mhz[n],
            diffraction_db=diffraction_db[n],
        )
        for n, row in enumerate(rows.tolist())
    ]


def warn_of_stray_claims(study: StationStudy, log: Log) -> None:
    """A loss toward a longitude that is no relay position earns nothing."""
    stations = study.stations
    rows = np.flatnonzero(stations.claims_diffraction)
    stray_rows = rows[~_diffraction_is_declared(study, rows).any(axis=1)]
    for row in stray_rows[:_MOST_WARNINGS].tolist():
        toward = east_west(stations.diffraction_toward_deg[row])
        message = f"diffraction_toward_deg {toward} is not a relay position, so the loss earns no allowance"
        log.warnings.append(
            Problem(file=stations.file, line=stations.line.item(row), column="diffraction_toward_deg", message=message)
        )
