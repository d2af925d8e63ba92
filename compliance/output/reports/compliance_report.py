"""What the compliance report says, from its first page to its last.

The keys of the dictionaries here are the variables of the templates.
"""

from typing import Any, NamedTuple

import numpy as np

from compliance.models.basis import Basis
from compliance.models.criteria import Criteria, Rule
from compliance.models.findings import WAIVED
from compliance.models.progress import Progress
from compliance.notation.wording import STATUS_WORDS, listed, plural, shortened
from compliance.output.formats.json_results import as_json
from compliance.output.formats.text import counts_phrase, subjects_phrase
from compliance.output.reports.document import Report
from compliance.output.reports.explorer import explorer
from compliance.output.reports.extract_sheets import extract_register, extract_statement
from compliance.output.reports.parts import Note, Sheet, judgement
from compliance.output.reports.register import register
from compliance.output.reports.worst_findings import least_margin_first, left_out_phrase, worst_findings
from compliance.problems import Problem
from compliance.results.run import Results

_MOST_MESSAGES = 40
_MOST_WAIVED = 40
_MEANINGS = {
    "pass": "No rule that applies has failed.",
    "fail": "At least one criterion is not met.",
    "incomplete": "Nothing has failed, but the check could not be completed.",
    "error": "Some input could not be read, and was not checked.",
}
_MEANINGS_IN_AN_EXTRACT = {
    "pass": "In this extract, no rule that applies has failed.",
    "fail": "In this extract, at least one criterion is not met.",
    "incomplete": "In this extract, nothing has failed, but the check could not be completed.",
    "error": "Some input could not be read, and it may bear on this extract.",
}
_RULES_WITH_WEATHER = ("BSS-CN", "BSS-PFD-EDGE")
# The ITU-R P Recommendations behind a station's allowance for gas: the attenuation, and the reference atmosphere.
_GAS_RECOMMENDATIONS = (676, 835)
_TERRAIN_METHOD = (
    "The credit for terrain follows this tool's own method, and no ITU text: one knife edge of Rec. ITU-R P.526, at "
    "most 30 dB, over the ground of the elevation tiles lowered by 15 m. The tiles are among the inputs below."
)
_SHAPED_METHOD = (
    "A shaped beam is seen from a geostationary radius of 42,164 km, over the WGS 84 ellipsoid. Its gain is judged by "
    "the contours on either side of each place. The gain that is shown is interpolated by this tool's own method."
)


class _RuleCounts(NamedTuple):
    rule: Rule
    counts: dict[str, str]  # by status, as they are printed


def _messages(problems: list[Problem]) -> list[Note]:
    messages = [Note(problem.place, shortened(problem.message, 600)) for problem in problems[:_MOST_MESSAGES]]
    left_out = len(problems) - len(messages)
    if left_out:
        messages.append(Note(place="", message=f"and {left_out:,} more, which compliance check lists"))
    return messages


def _topic(results: Results) -> str:
    has_stations = results.summary["stations"] > 0
    has_beams = results.summary["beams"] > 0
    if has_stations and has_beams:
        return "Stations and beams"
    if has_stations:
        return "Fixed stations"
    if has_beams:
        return "Broadcasting-satellite beams"
    return "Filings"


def _administration(results: Results) -> str:
    """That of the letterhead, or else those that the filings name."""
    if results.settings.letterhead.administration:
        return results.settings.letterhead.administration
    named = [study.network.administration for assessment in results.assessments for study in assessment.beams]
    each_once = list(dict.fromkeys(named))
    return shortened(listed(each_once, most=6), 120)


def _heading(results: Results) -> dict[str, Any]:
    files = [assessment.file for assessment in results.assessments]
    kind = "extract of a check" if results.extract else "check"
    return {
        "title": f"{_topic(results)}: {kind} against ITU criteria",
        "extract": extract_statement(results),
        "administration": _administration(results),
        "subjects": subjects_phrase(results),
        "files": shortened(listed(files, most=4), 300),
    }


def _rule_counts(results: Results) -> list[_RuleCounts]:
    rules = []
    for code, counts in results.counts_by_rule.items():
        printed = {status: f"{count:,}" if count else "–" for status, count in counts.items()}
        rules.append(_RuleCounts(results.settings.criteria[code], printed))
    return rules


def _basis_words(bases: list[Basis]) -> str:
    return "; ".join(dict.fromkeys(basis.word for basis in bases))


def _summary(results: Results) -> dict[str, Any]:
    meaning = _MEANINGS[results.verdict]
    if results.extract:
        meaning = _MEANINGS_IN_AN_EXTRACT[results.verdict]
    if results.settings.strict:
        informing = [code for code in results.counts_by_rule if results.settings.criteria.only_informs(code)]
        exception = f", except those of {listed(informing)}" if informing else ""
        meaning += f" Warnings count as failures in this run{exception}."
    if credited := sum(len(assessment.credited_rows) for assessment in results.assessments):
        meaning += f" F1249-DRS is met by {plural(credited, 'station')} only with this tool's own credit for terrain."
    worst = worst_findings(results)
    return {
        "verdict": results.verdict,
        "meaning": meaning,
        "counts": counts_phrase(results).capitalize() + ".",
        "statuses": STATUS_WORDS,
        "rules": _rule_counts(results),
        "bases": {code: _basis_words(bases) for code, bases in results.bases_by_rule.items()},
        "worst": [judgement(finding, results.settings.criteria) for finding in worst],
        "several_files": len(results.assessments) > 1,
        "worst_left_out": left_out_phrase(results, worst),
        "errors": _messages(results.errors),
        "doubts": _messages(results.doubts),
    }


def _beam_sheets(results: Results, progress: Progress) -> list[Sheet]:
    if not results.summary["beams"]:
        return []
    # The sheets bring in the beam rules and the propagation models, which a report of stations does without.
    from compliance.output.reports.beam_sheet import beam_sheets

    return beam_sheets(results, progress)


def _station_methods(criteria: Criteria) -> list[str]:
    regions = "all Regions, since none was given"
    if criteria.region:
        regions = f"Region {criteria.region}, and for a station outside it, of its own Region too"
    return [
        "Separation angles follow Annex 2 of Rec. ITU-R F.1249-4, between the least and the most atmospheric bending. "
        "Where no horizon is given, it is taken at sea level.",
        criteria.positions_note,
        f"The shared bands are those of {regions}.",
        "A blank pattern is the F.699 envelope, which for a sector is widened by this tool's own model. "
        "A blank feeder loss or power-control range is 0 dB.",
    ]


def _uses_propagation(results: Results) -> bool:
    for assessment in results.assessments:
        study = assessment.stations
        if study is not None and np.isfinite(study.stations.water_vapour_g_m3).any():
            return True
    return any(code in results.counts_by_rule for code in _RULES_WITH_WEATHER)


def _methods(results: Results) -> list[str]:
    notes = []
    if results.summary["stations"]:
        notes += _station_methods(results.settings.criteria)
    if results.tiles:
        notes.append(_TERRAIN_METHOD)
    beams = [study.filed for assessment in results.assessments for study in assessment.beams]
    if any(beam.shaped is None for beam in beams):
        notes.append("Beams are elliptic cones from a geostationary radius of 42,164 km, over the WGS 84 ellipsoid.")
    if any(beam.shaped is not None for beam in beams):
        notes.append(_SHAPED_METHOD)
    if _uses_propagation(results):
        from compliance.physics.propagation import editions

        recommendations = editions() if results.summary["beams"] else editions(*_GAS_RECOMMENDATIONS)
        notes.append(f"Propagation follows ITU-R {listed(recommendations)}.")
    return notes


def _tables(results: Results) -> list[Rule]:
    """Those on which the findings rest, besides the figures of their own rules."""
    criteria = results.settings.criteria
    used = {table for code in results.counts_by_rule for table in criteria[code].uses}
    studies = [assessment.stations for assessment in results.assessments if assessment.stations]
    if not any(study.stations.transhorizon.any() for study in studies):
        used.discard("transhorizon")
    return [section for code, section in criteria.sections.items() if code in used]


def _basis(results: Results) -> dict[str, Any]:
    waived = least_margin_first(results, WAIVED, most_a_rule=_MOST_WAIVED)[:_MOST_WAIVED]
    waived_left_out = results.summary["waived"] - len(waived)
    return {
        "tables": _tables(results),
        "methods": _methods(results),
        "assumptions": _messages(results.log.assumptions),
        "overrides": results.settings.overrides,
        "waived": [judgement(finding, results.settings.criteria) for finding in waived],
        "waived_more": plural(waived_left_out, "more waived finding") if waived_left_out else "",
        "warnings": _messages(results.warnings),
        "skipped": _messages(results.skipped),
        "checksums": results.checksums,
    }


def compliance_report(results: Results, passes: bool, progress: Progress) -> Report:
    """With ``passes``, stations that pass are shown like the others, and the attached results hold every finding."""
    passes = passes or results.extract is not None
    stations = extract_register(results) if results.extract else register(results, passes)
    beams = _beam_sheets(results, progress)
    has_table = results.extract is None and (stations is not None or bool(beams))
    context = {
        **_heading(results),
        **_summary(results),
        "register": stations,
        "beams": beams,
        **_basis(results),
    }
    return Report(
        template="report.html",
        context=context,
        settings=results.settings,
        results_json=lambda: "".join(as_json(results, passes)),
        explorer=(lambda: explorer(results, stations, beams)) if has_table else None,
    )
