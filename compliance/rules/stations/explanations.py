"""The words of the station rules' findings. They are made only for the findings that are shown."""

import numpy as np

from compliance.models.criteria import Rule
from compliance.models.findings import NOT_EVALUATED, PASS, Explanation
from compliance.physics.arrays import Ints
from compliance.physics.bending import FITTED_UP_TO_M
from compliance.rules.stations.measured import StationRule
from compliance.rules.stations.needs import Needs, missing_inputs
from compliance.rules.stations.remedies import Adviser, remedies_of_rule
from compliance.rules.stations.sharing import band_remarks
from compliance.rules.stations.study import StationStudy


def geometry_caveats(study: StationStudy, row: int) -> list[str]:
    """What a reader should know about a station's separation angles."""
    caveats = []
    if study.stations.non_directional[row]:
        caveats.append("non-directional, so judged at its worst azimuth")
    if study.stations.pointing.altitude_m[row] > FITTED_UP_TO_M:
        caveats.append(f"the antenna is above {FITTED_UP_TO_M:,.0f} m, where the bending fits are extrapolated")
    return caveats


def _not_evaluated(study: StationStudy, test: StationRule, rows: Ints) -> dict[int, Explanation]:
    explanations = {}
    for row in rows.tolist():
        missing = missing_inputs(study, row, test.needs)
        explanations[row] = Explanation(message=f"cannot be evaluated without {missing}", remedy=f"give {missing}")
    return explanations


def _met(study: StationStudy, rule: Rule, test: StationRule, rows: Ints) -> dict[int, Explanation]:
    if not len(rows):
        return {}
    measured = test.measure(study, rule, rows)
    return {
        row: Explanation(message=measured.describe(n), details=measured.details(n))
        for n, row in enumerate(rows.tolist())
    }


def _broken(
    study: StationStudy, rule: Rule, test: StationRule, rows: Ints, adviser: Adviser | None
) -> dict[int, Explanation]:
    if not len(rows):
        return {}
    measured = test.measure(study, rule, rows)
    explanations = {}
    for n, remedy in enumerate(remedies_of_rule(rows, measured, adviser)):
        explanations[rows.item(n)] = Explanation(
            message=measured.describe(n), remedy=remedy.text, details=remedy.details | measured.details(n)
        )
    return explanations


def explain(
    study: StationStudy, rule: Rule, test: StationRule, rows: Ints, status: Ints, adviser: Adviser | None
) -> list[Explanation]:
    """One for each row, whose status is that which the rule gave it before any waiver."""
    by_row = {
        **_not_evaluated(study, test, rows[status == NOT_EVALUATED]),
        **_met(study, rule, test, rows[status == PASS]),
        **_broken(study, rule, test, rows[~np.isin(status, (NOT_EVALUATED, PASS))], adviser),
    }
    uses_geometry = Needs.AIM in test.needs
    remarks = band_remarks(study, rows, fully_shared=test.only_where_fully_shared) if test.in_shared_bands else {}

    explanations = []
    for n, row in enumerate(rows.tolist()):
        explanation = by_row[row]
        caveats = [remarks[n]] if n in remarks else []
        if uses_geometry:
            caveats += geometry_caveats(study, row)
        if caveats:
            explanation = explanation._replace(message="; ".join([explanation.message, *caveats]))
        explanations.append(explanation)
    return explanations
