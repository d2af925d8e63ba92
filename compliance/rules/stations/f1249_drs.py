"""F1249-DRS: Rec. ITU-R F.1249, the e.i.r.p. density toward data relay satellites.

In 25.25–27.5 GHz, toward each visible relay position, in clear sky:

    density on the axis − antenna discrimination at the separation angle − allowance ≤ 24 dBW/MHz

The allowance toward a position is its gas loss in excess of 3 dB, plus any diffraction loss declared toward it.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from compliance.models.criteria import Rule
from compliance.physics.arrays import Bools, Ints
from compliance.rules.judging import is_broken
from compliance.rules.stations.allowances import Claim, assess_claims
from compliance.rules.stations.density import DENSITY_NEEDS, RELAY_POSITION, DensityTest
from compliance.rules.stations.measured import Clearance, Measured, StationRule
from compliance.rules.stations.study import StationStudy


def may_apply(study: StationStudy, rule: Rule, rows: Ints) -> Bools:
    return study.in_band(rows, rule.band()).possibly


def measure(study: StationStudy, rule: Rule, rows: Ints) -> Measured:
    without_allowances = DensityTest(
        study=study,
        rule=rule,
        rows=rows,
        on_axis_dbw_mhz=study.density_dbw_mhz[rows],
        target=RELAY_POSITION,
        separations=study.geometry.from_worst_position(rows),
    )
    claims = _claims(without_allowances)
    test = _toward_worst_positions(without_allowances, claims)

    def describe(n: int) -> str:
        if n not in claims:
            return test.describe(n)
        bare = f"{without_allowances.density_dbw_mhz.item(n):.1f} dBW/MHz without allowances"
        return f"{test.describe(n)}; {claims[n].describe()}; {bare}"

    def details(n: int) -> dict[str, Any]:
        if n not in claims:
            return test.details(n)
        return test.details(n) | {
            "value_without_allowances": without_allowances.density_dbw_mhz.item(n),
            "diffraction_loss_db": claims[n].diffraction_db,
            "gas_loss_db": claims[n].gas_loss_db,
            "gas_allowance_db": claims[n].gas_allowance_db,
        }

    measured = test.measured(clearance=lambda: _clearance(test, claims))
    return replace(measured, describe=describe, details=details)


def _claims(test: DensityTest) -> dict[int, Claim]:
    """By index, those of the stations that claim an allowance. Gas is not traced for one that passes without it."""
    stations, rows = test.study.stations, test.rows
    claims_gas = ~np.isnan(stations.water_vapour_g_m3[rows]) & is_broken(test.margin_db)
    has_density = test.separations.in_view & ~np.isnan(test.density_dbw_mhz)
    claiming = np.flatnonzero(has_density & (claims_gas | stations.claims_diffraction[rows]))
    claims = assess_claims(test.study, test.rule, rows[claiming])
    return dict(zip(claiming.tolist(), claims, strict=True))


def _toward_worst_positions(test: DensityTest, claims: dict[int, Claim]) -> DensityTest:
    """With allowances, a station's worst position need not be its nearest."""
    if not claims:
        return test
    angle_deg = test.separations.angle_deg.copy()
    off_axis_deg = test.separations.off_axis_deg.copy()
    longitude_deg = test.separations.longitude_deg.copy()
    allowance_db = np.zeros(len(test.rows))
    for n, claim in claims.items():
        angle_deg[n] = claim.separation_deg
        off_axis_deg[n] = claim.off_axis_deg
        longitude_deg[n] = claim.longitude_deg
        allowance_db[n] = claim.gas_allowance_db + claim.diffraction_db
    separations = replace(test.separations, angle_deg=angle_deg, off_axis_deg=off_axis_deg, longitude_deg=longitude_deg)
    return replace(test, separations=separations, allowance_db=allowance_db)


def _clearance(test: DensityTest, claims: dict[int, Claim]) -> Clearance:
    """A position that earns an allowance may come nearer to the beam than the others."""
    clearance = test.clearance_from_positions()
    if not claims:
        return clearance
    claiming = np.array(list(claims))
    allowances_db = np.stack([claim.allowance_by_position_db for claim in claims.values()])
    excess_db = test.on_axis_dbw_mhz[claiming, None] - test.limit_dbw_mhz - allowances_db
    antennas = test.study.antennas(test.rows[claiming, None])
    assert clearance.by_position_deg is not None
    by_position_deg = clearance.by_position_deg.copy()
    by_position_deg[claiming] = antennas.angle_for_deg(excess_db)
    return clearance._replace(by_position_deg=by_position_deg)


RULE = StationRule(may_apply=may_apply, measure=measure, needs=DENSITY_NEEDS)
