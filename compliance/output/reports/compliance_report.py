"""What the compliance report says, from its first page to its last."""

from collections import Counter
from typing import Any

import numpy as np

from compliance.models.findings import FAIL, NOT_EVALUATED, WAIVED, WARN, Finding
from compliance.notation.wording import STATUS_WORDS, listed, plural, shortened
from compliance.output.formats.json_results import as_json
from compliance.output.formats.text import counts_phrase, subjects_phrase
from compliance.output.reports.document import Report
from compliance.output.reports.parts import judgement
from compliance.output.reports.stations import register
from compliance.problems import Problem
from compliance.results.run import Results

_MOST_WORST, _MOST_MESSAGES = 6, 40
_VERDICTS = {
    "pass": "No rule that applies has failed.",
    "fail": "At least one criterion is not met.",
    "incomplete": "Nothing has failed, but the check could not be completed.",
    "error": "Some input could not be read, and was not checked.",
}


def _least_margins(results: Results, status: int, most: int) -> list[Finding]:
    """For each rule and file, the findings of one status that have the least margin; worst first."""
    found: list[Finding] = []
    for assessment in results.assessments:
        for verdicts in assessment.verdicts:
            own = np.flatnonzero(verdicts.status == status)
            order = np.argsort(np.nan_to_num(verdicts.margin[own], nan=-np.inf), kind="stable")
            found += assessment.described(verdicts, own[order[:most]])
    return sorted(found, key=lambda finding: -np.inf if finding.margin is None else finding.margin)


def _worst_findings(results: Results) -> list[Finding]:
    """The worst of each status, and then as many more as fit, with no subject twice under a rule."""
    groups = []
    for status in (FAIL, WARN, NOT_EVALUATED):
        distinct: dict[tuple[str, str], tuple[int, Finding]] = {}
        turns: Counter[str] = Counter()
        for finding in _least_margins(results, status, 10 * _MOST_WORST):
            if (finding.rule, finding.key) not in distinct:
                turns[finding.rule] += 1
                distinct[finding.rule, finding.key] = (turns[finding.rule], finding)
        # Margins in different units do not compare, so each rule's worst comes before any rule's second.
        groups.append([finding for _, finding in sorted(distinct.values(), key=lambda pair: pair[0])])
    shown: list[Finding] = []
    for place, group in enumerate(groups, 1):
        shown += group[: _MOST_WORST - len(shown) - sum(map(bool, groups[place:]))]
    return shown


def _messages(problems: list[Problem]) -> list[tuple[str, str]]:
    rows = [(problem.place, shortened(problem.message, 400)) for problem in problems[:_MOST_MESSAGES]]
    more = len(problems) - len(rows)
    return rows + [("", f"and {more:,} more, which compliance check lists")] * bool(more)


def _methods(results: Results) -> list[str]:
    notes = []
    if results.summary["stations"]:
        criteria = results.settings.criteria
        region = (
            f"those of Region {criteria.region}" if criteria.region else "those of all Regions, since none was given"
        )
        notes += [
            "Separation angles follow Annex 2 of Rec. ITU-R F.1249-4, "
            "between the least and the most atmospheric bending. "
            "Where no horizon is given, it is taken at sea level.",
            criteria.positions_note,
            f"The shared bands are {region} (Radio Regulations, Table 21-2; basis: {criteria['shared_bands'].basis}).",
            "A blank pattern is the F.699 envelope; a blank feeder loss or power-control range is 0 dB.",
        ]
    if results.summary["beams"]:
        notes.append("Beams are elliptic cones from a geostationary radius of 42,164 km, over the WGS 84 ellipsoid.")
    humid = any(a.stations and np.isfinite(a.stations.stations.water_vapour_g_m3).any() for a in results.assessments)
    if humid or {"BSS-CN", "BSS-PFD-EDGE"} & results.counts_by_rule.keys():
        from compliance.physics.propagation import editions

        notes.append(
            f"Propagation follows ITU-R {listed(editions() if results.summary['beams'] else editions(676, 835))}."
        )
    return notes


def compliance_report(results: Results, passes: bool) -> Report:
    settings, summary = results.settings, results.summary
    criteria = settings.criteria
    beams = []
    if summary["beams"]:
        from compliance.output.reports.beams import beam_sheets

        beams = beam_sheets(results)
    titles = {
        (True, False): "Fixed stations",
        (False, True): "Broadcasting-satellite beams",
        (True, True): "Stations and beams",
    }
    filers = dict.fromkeys(
        study.network.administration for assessment in results.assessments for study in assessment.beams
    )
    waived = _least_margins(results, WAIVED, _MOST_MESSAGES)[:_MOST_MESSAGES]
    meaning = _VERDICTS[results.verdict] + " Warnings count as failures in this run." * settings.strict
    context: dict[str, Any] = {
        "title": (
            f"{titles.get((summary['stations'] > 0, summary['beams'] > 0), 'Filings')}: check against ITU criteria"
        ),
        "administration": settings.letterhead.administration or shortened(listed(list(filers), most=6), 120),
        "subjects": subjects_phrase(results),
        "files": shortened(listed([assessment.file for assessment in results.assessments], most=4), 300),
        "verdict": results.verdict,
        "meaning": meaning,
        "counts": counts_phrase(results).capitalize() + ".",
        "statuses": STATUS_WORDS,
        "rules": [
            (criteria[code], {status: f"{n:,}" if n else "–" for status, n in counts.items()})
            for code, counts in results.counts_by_rule.items()
        ],
        "worst": [judgement(finding, criteria) for finding in _worst_findings(results)],
        "register": register(results, passes),
        "beams": beams,
        "methods": _methods(results),
        "assumptions": _messages(results.log.assumptions),
        "overrides": settings.overrides,
        "waived": [judgement(finding, criteria) for finding in waived],
        "waived_more": plural(summary["waived"] - len(waived), "more waived finding")
        * (summary["waived"] > len(waived)),
        "errors": _messages(results.errors),
        "warnings": _messages(results.warnings),
        "skipped": _messages(results.skipped),
        "checksums": results.checksums,
    }
    return Report("report.html", context, settings, lambda: "".join(as_json(results, passes)))
