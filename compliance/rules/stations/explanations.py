"""The words of the station rules' findings. They are made only for the findings that are shown."""

import numpy as np

from compliance.models.criteria import Rule
from compliance.models.findings import NOT_EVALUATED, PASS, Explanation
from compliance.physics.arrays import Ints
from compliance.physics.bending import FITTED_UP_TO_M
from compliance.rules.stations.bands import SharedBands
from compliance.rules.stations.measured import StationRule
from compliance.rules.stations.needs import Needs, missing_inputs
from compliance.rules.stations.remedies import Adviser, remedies_of_rule
from compliance.rules.stations.study import StationStudy


def geometry_caveats(study: StationStudy, row: int) -> list[str]:
    """What a reader should know about a station's separation angles."""
    caveats = []
    if study.stations.non_directional[row]:
        caveats.append("non-directional, so judged at its worst azimuth")
    if study.stations.pointing.altitude_m[row] > FITTED_UP_TO_M:
        caveats.append(f"the antenna is above {FITTED_UP_TO_M:,.0f} m, where the bending fits are extrapolated")
    return caveats


def _band_remarks(study: StationStudy, rows: Ints) -> dict[int, str]:
    """By index, where the band is shared if not everywhere, and where the station lies if not in the stated Region."""
    emissions = study.emissions.take(rows)
    remarks = study.shared_bands.restrictions(emissions)
    if not study.other_regions:
        return remarks
    from compliance.geography.regions import REGIONS, region_words

    in_any_region = SharedBands.of(study.criteria, *REGIONS).restrictions(emissions)
    for n, row in enumerate(rows.tolist()):
        if own_region := region_words(study.other_regions, row):
            whereabouts = f"the station lies in {own_region}, not in Region {study.criteria.region} as stated"
            remarks[n] = f"{in_any_region[n]}; {whereabouts}" if n in in_any_region else whereabouts
    return remarks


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
    band_remarks = _band_remarks(study, rows) if test.in_shared_bands else {}
    uses_geometry = Needs.AIM in test.needs

    explanations = []
    for n, row in enumerate(rows.tolist()):
        explanation = by_row[row]
        caveats = [band_remarks[n]] if n in band_remarks else []
        if uses_geometry:
            caveats += geometry_caveats(study, row)
        if caveats:
            explanation = explanation._replace(message="; ".join([explanation.message, *caveats]))
        explanations.append(explanation)
    return explanations
