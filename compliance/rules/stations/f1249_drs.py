"""F1249-DRS: Rec. ITU-R F.1249, the e.i.r.p. density toward data relay satellites.

In 25.25–27.5 GHz, toward each visible relay position, in clear sky:

    density on the axis − antenna discrimination at the separation angle − allowance ≤ 24 dBW/MHz

The allowance toward a position is its gas loss in excess of 3 dB, plus its diffraction loss, which the row
declares or the terrain gives.
"""

from dataclasses import replace
from typing import Any

import numpy as np

from compliance.models.criteria import Rule
from compliance.physics.arrays import Bools, Floats, Ints
from compliance.rules.judging import is_broken, is_met
from compliance.rules.stations.allowances import assess_claims, may_claim, needed_with_allowances_deg
from compliance.rules.stations.claims import Claim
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
        bare = {"value_without_allowances": without_allowances.density_dbw_mhz.item(n)}
        return test.details(n) | bare | claims[n].details()

    measured = test.measured(clearance=lambda: _clearance(test))
    credited_for_terrain = np.zeros(len(rows), bool)
    credited_for_terrain[[n for n, claim in claims.items() if claim.counts_terrain]] = True
    return replace(measured, describe=describe, details=details, by_our_method=credited_for_terrain)


def _claims(test: DensityTest) -> dict[int, Claim]:
    """By index. Gas and terrain are slow to work out, so a station that passes without them gets neither."""
    study, rows = test.study, test.rows
    needs_an_allowance = may_claim(study, rows) & is_broken(test.margin_db)
    has_density = test.separations.in_view & ~np.isnan(test.density_dbw_mhz)
    claiming = np.flatnonzero(has_density & (needs_an_allowance | study.stations.claims_diffraction[rows]))
    if not len(claiming):
        return {}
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
        allowance_db[n] = claim.allowance_db
    separations = replace(test.separations, angle_deg=angle_deg, off_axis_deg=off_axis_deg, longitude_deg=longitude_deg)
    return replace(test, separations=separations, allowance_db=allowance_db)


def _clearance(test: DensityTest) -> Clearance:
    """A position that earns an allowance may come nearer to the beam than the others."""
    clearance = test.clearance_from_positions()

    def by_position_deg() -> Floats:
        assert clearance.by_position_deg is not None
        needed_deg = clearance.by_position_deg()
        needs_some_angle = ~np.isnan(clearance.needed_deg) & (clearance.needed_deg > 0)
        claiming = needs_some_angle & test.study.geometry.aimed[test.rows] & may_claim(test.study, test.rows)
        if claiming.any():
            needed_deg[claiming] = needed_with_allowances_deg(test.study, test.rule, test.rows[claiming])
        return needed_deg

    return clearance._replace(by_position_deg=by_position_deg)


def plainly_met(study: StationStudy, rule: Rule, rows: Ints) -> Bools:
    """A row that declares a loss has its allowances worked out even if it passes without them."""
    met_without_allowances = is_met(rule["limit_dbw_mhz"] - study.most_toward_orbit_dbw_mhz[rows])
    return met_without_allowances & ~study.stations.claims_diffraction[rows]


RULE = StationRule(may_apply=may_apply, measure=measure, plainly_met=plainly_met, needs=DENSITY_NEEDS)
