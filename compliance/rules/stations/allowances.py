"""The losses toward each relay position that Rec. ITU-R F.1249 lets a station count.

    allowance = max(gas loss − 3 dB, 0) + diffraction loss

The diffraction loss is the one that the row declares, or if it declares none, the terrain's. Toward each position
the terrain's credit counts only if it gives the lower density, so an allowance never makes a value worse.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from compliance.models.criteria import Rule
from compliance.notation.wording import east_west
from compliance.physics.arrays import Bools, Columns, Floats, Ints, wrap_deg
from compliance.problems import Log, Problem
from compliance.rules.judging import is_broken
from compliance.rules.stations.claims import Claim, TerrainClaim
from compliance.rules.stations.discrimination import discrimination_at
from compliance.rules.stations.gas import gas_allowance_db, gas_loss_db
from compliance.rules.stations.study import StationStudy

if TYPE_CHECKING:
    from compliance.rules.stations.terrain_credit import TerrainCredit

# A position may be written to one decimal, as 90.8 for 90.75.
_SAME_POSITION_DEG = 0.051
_MOST_WARNINGS = 100


@dataclass(frozen=True, eq=False, kw_only=True)
class _TowardPositions(Columns):
    """Tables with one row a station and one column a position. Angles and densities are NaN where that is hidden."""

    separation_deg: Floats
    off_axis_deg: Floats
    bare_dbw_mhz: Floats  # before any allowance
    declared_db: Floats
    over_ridge_dbw_mhz: Floats  # before gas; NaN where the terrain gives no loss


def may_claim(study: StationStudy, rows: Ints) -> Bools:
    """The stations that may have an allowance."""
    stations = study.stations
    has_terrain = stations.terrain is not None
    return stations.claims_diffraction[rows] | ~np.isnan(stations.water_vapour_g_m3[rows]) | has_terrain


def _diffraction_is_declared(study: StationStudy, rows: Ints) -> Bools:
    """One row a station and one column a position."""
    toward_deg = study.stations.diffraction_toward_deg[rows, None]
    is_that_position = np.abs(wrap_deg(toward_deg - study.geometry.positions_deg)) < _SAME_POSITION_DEG
    return study.stations.claims_diffraction[rows, None] & is_that_position


def _declared_db(study: StationStudy, rows: Ints) -> Floats:
    return np.where(_diffraction_is_declared(study, rows), study.stations.diffraction_loss_db[rows, None], 0.0)


def _terrain_credit(study: StationStudy, rule: Rule, rows: Ints) -> "TerrainCredit | None":
    if study.stations.terrain is None:
        return None
    from compliance.rules.stations.terrain_credit import TerrainCredit

    return TerrainCredit(study, rule, rows)


def _terrain_claim(
    study: StationStudy,
    toward: _TowardPositions,
    terrain: "TerrainCredit",
    n: int,
    *,
    position: int,
    ridge_helps: Bools,
) -> TerrainClaim:
    why_not = "the row declares its own diffraction loss" if terrain.declares_a_loss[n] else terrain.sites[n].fault
    credit_db = toward.bare_dbw_mhz.item(position) - toward.over_ridge_dbw_mhz.item(position)
    return TerrainClaim(
        longitude_deg=study.geometry.positions_deg.item(position),
        ridge=terrain.ridges.get((n, position)),
        why_not_looked_for=why_not,
        caveat=terrain.sites[n].caveat,
        credit_db=credit_db if ridge_helps[position] else 0.0,
    )


def _claim(
    study: StationStudy, rule: Rule, row: int, toward: _TowardPositions, terrain: "TerrainCredit | None", n: int
) -> Claim:
    """For one station, which is the n-th of the terrain's. The arrays have an entry for each position."""
    limit_dbw_mhz = rule["limit_dbw_mhz"]
    declared_dbw_mhz = toward.bare_dbw_mhz - toward.declared_db
    has_ridge = ~np.isnan(toward.over_ridge_dbw_mhz)

    # Tracing rays is slow, so it is left out for a station that passes without it.
    needs_gas = is_broken(limit_dbw_mhz - np.fmin(declared_dbw_mhz, toward.over_ridge_dbw_mhz)).any()
    gas_is_traced = needs_gas and not np.isnan(study.stations.water_vapour_g_m3[row])
    direct_gas_db = over_ridge_gas_db = np.zeros(len(has_ridge))
    if gas_is_traced:
        direct_gas_db = gas_loss_db(study, rule, row)
    if gas_is_traced and terrain is not None and has_ridge.any():
        over_ridge_gas_db = gas_loss_db(study, rule, row, terrain.skyline_deg[n])

    direct_dbw_mhz = declared_dbw_mhz - gas_allowance_db(rule, direct_gas_db)
    over_ridge_dbw_mhz = toward.over_ridge_dbw_mhz - gas_allowance_db(rule, over_ridge_gas_db)
    ridge_helps = has_ridge & (over_ridge_dbw_mhz < direct_dbw_mhz)
    density_dbw_mhz = np.where(ridge_helps, over_ridge_dbw_mhz, direct_dbw_mhz)
    gas_db = np.where(ridge_helps, over_ridge_gas_db, direct_gas_db)
    worst = int(np.nanargmax(density_dbw_mhz))

    terrain_claim = None
    is_over_the_limit = is_broken(limit_dbw_mhz - toward.bare_dbw_mhz)
    if terrain is not None and is_over_the_limit.any():
        # If the worst position needs no credit, the finding tells of the ridge that made another one better.
        needing_credit = worst if is_over_the_limit[worst] else int(np.nanargmax(toward.bare_dbw_mhz))
        terrain_claim = _terrain_claim(study, toward, terrain, n, position=needing_credit, ridge_helps=ridge_helps)

    allowance_db = toward.bare_dbw_mhz - density_dbw_mhz
    return Claim(
        allowance_by_position_db=allowance_db,
        terrain=terrain_claim,
        counts_terrain=bool(ridge_helps.any()),
        longitude_deg=study.geometry.positions_deg.item(worst),
        separation_deg=toward.separation_deg.item(worst),
        off_axis_deg=toward.off_axis_deg.item(worst),
        allowance_db=allowance_db.item(worst),
        declared_db=toward.declared_db.item(worst),
        terrain_db=terrain.loss_db.item(n, worst) if terrain is not None and ridge_helps[worst] else 0.0,
        gas_loss_db=gas_db.item(worst) if gas_is_traced else None,
        gas_allowance_db=gas_allowance_db(rule, gas_db).item(worst),
    )


def assess_claims(study: StationStudy, rule: Rule, rows: Ints) -> list[Claim]:
    """For stations whose density is known, and that have some position in view."""
    off_axis_deg = study.geometry.from_each_position_deg(rows)
    discrimination_db = discrimination_at(study.antennas(rows[:, None]), off_axis_deg).assured_db
    hidden = np.isnan(off_axis_deg)
    bare_dbw_mhz = np.where(hidden, np.nan, study.density_dbw_mhz[rows, None] - discrimination_db)

    terrain = _terrain_credit(study, rule, rows)
    if terrain is None:
        over_ridge_dbw_mhz = np.full(hidden.shape, np.nan)
    else:
        over_ridge_dbw_mhz = terrain.density_dbw_mhz(bare_dbw_mhz=bare_dbw_mhz, off_axis_deg=off_axis_deg)
    toward = _TowardPositions(
        separation_deg=study.geometry.separation_from_each_position_deg(rows),
        off_axis_deg=off_axis_deg,
        bare_dbw_mhz=bare_dbw_mhz,
        declared_db=_declared_db(study, rows),
        over_ridge_dbw_mhz=over_ridge_dbw_mhz,
    )
    return [_claim(study, rule, row, toward.take(n), terrain, n) for n, row in enumerate(rows.tolist())]


def needed_with_allowances_deg(study: StationStudy, rule: Rule, rows: Ints) -> Floats:
    """The separation that each station needs from each position, wherever it is turned. Its pattern has to be known."""
    excess_db = study.density_dbw_mhz[rows, None] - rule["limit_dbw_mhz"] - _declared_db(study, rows)
    for n in np.flatnonzero(~np.isnan(study.stations.water_vapour_g_m3[rows])).tolist():
        excess_db[n] -= gas_allowance_db(rule, gas_loss_db(study, rule, rows.item(n)))
    needed_deg = study.antennas(rows[:, None]).angle_for_deg(excess_db)
    terrain = _terrain_credit(study, rule, rows)
    return needed_deg if terrain is None else terrain.needed_separation_deg(without_terrain_deg=needed_deg)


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
