"""Beams whose area lies outside the stated Region, in whole or in part.

The findings are those of the stated Region. The other Region's rules are tried here, and a beam that passes only
because of the Region that was stated does not pass the run.
"""

from dataclasses import replace

from compliance.models.criteria import Criteria
from compliance.models.findings import EQUAL, NO_RULE_APPLIES, PASS, WAIVED, Finding, Verdicts
from compliance.models.networks import FiledBeam, Network
from compliance.models.progress import no_progress
from compliance.models.settings import Settings
from compliance.notation.wording import quoted
from compliance.problems import Log, Problem
from compliance.results.assessment import Assessment, assess_beams
from compliance.rules.beams.neighbours import is_one_network
from compliance.rules.beams.study import BeamStudy, studies_of

# A Region with less of an area than this is only touched by it.
_LEAST_SHARE = 0.1
# The channels belong to one Region's Plan, so another's band counts only if it has this much of the area.
_LEAST_SHARE_FOR_BAND = 0.5
# The rules that have a figure of their own for some Region, or that apply only in some.
_REGIONAL_RULES = (
    "BSS-BEAMWIDTH",
    "BSS-BAND",
    "BSS-ORBIT",
    "BSS-PFD-MAX",
    "BSS-PFD-EDGE",
    "BSS-CN",
    "BSS-NEIGHBOUR",
    "BSS-MARGIN",
)


def status_of(verdicts: Verdicts, row: int) -> int:
    found = verdicts.status[verdicts.rows == row]
    return int(found[0]) if len(found) else NO_RULE_APPLIES


def _rules_met(assessment: Assessment, row: int, settings: Settings) -> set[str]:
    """The regional rules that a beam meets as stated, or has a waiver for, and that would otherwise fail the run."""
    return {
        verdicts.rule.code
        for verdicts in assessment.verdicts
        if verdicts.rule.code in _REGIONAL_RULES
        and settings.fails_the_run(verdicts.rule.code)
        and status_of(verdicts, row) in (PASS, WAIVED, NO_RULE_APPLIES)
    }


def _waived_margins(assessment: Assessment, row: int) -> dict[str, float | None]:
    """By rule, the margin that a beam's waiver has accepted. It has none where part of the area is unseen."""
    findings = assessment.findings_between(row, row + 1, passes=False)
    return {each.rule: each.margin for each in findings if each.status == "waived"}


def _is_no_worse(finding: Finding, waived_margins: dict[str, float | None]) -> bool:
    if finding.rule not in waived_margins:
        return False
    waived_margin = waived_margins[finding.rule]
    if finding.margin is None or waived_margin is None:
        return finding.margin is None and waived_margin is None
    return finding.margin >= waived_margin - EQUAL


def _only(codes: set[str], criteria: Criteria) -> Criteria:
    return replace(criteria, left_out=frozenset(criteria.rule_codes) - codes)


def _not_passed(network: Network, beams: list[FiledBeam], others: list[BeamStudy], criteria: Criteria) -> list[Finding]:
    if not criteria.rules:
        return []
    studies = [study for study in studies_of(network, criteria) if any(study.filed is filed for filed in beams)]
    return list(assess_beams(network.file, studies, others, criteria, no_progress).iter_findings(passes=False))


def _objections(
    study: BeamStudy,
    region: int,
    codes: set[str],
    waived_margins: dict[str, float | None],
    networks: list[Network],
    other_beams: list[BeamStudy],
) -> list[str]:
    """The words of each finding that would not be a pass if the beam were filed for another Region."""
    # The network keeps its other beams, since BSS-MARGIN sums over them.
    refiled = replace(study.network, region=region)
    objections = [
        f"{finding.rule} is not met: {finding.message}"
        for finding in _not_passed(refiled, [study.filed], other_beams, _only(codes, study.criteria))
        if not _is_no_worse(finding, waived_margins)
    ]
    if study.region == 2:
        # The mask protects no beam of Region 2, so the other networks have not been held to it.
        victim = BeamStudy(refiled, study.filed, study.criteria)
        toward_it = _only(codes & {"BSS-NEIGHBOUR", "BSS-MARGIN"}, study.criteria)
        for other in networks:
            if other is study.network:
                continue
            filed_apart = [
                beam for beam in other_beams if beam.network is not other and is_one_network(beam.network, other)
            ]
            for finding in _not_passed(other, other.beams, [victim, *filed_apart], toward_it):
                objections.append(
                    f"beam {quoted(finding.subject)} of {other.file} does not meet {finding.rule} toward it"
                )
    return objections


def _report(study: BeamStudy, region: int, objections: list[str], log: Log) -> None:
    beam, network = study.filed, study.network
    opening = f"beam {quoted(beam.entry.name)} is filed for Region {network.region}, but"
    there = f"Region {region}, where {'; and '.join(objections)}"
    if beam.wholly_elsewhere:
        message = f"{opening} it lies in {there}. File it with region = {region}, or correct its coordinates"
        log.errors.append(Problem(network.file, beam.line, column="region", message=message))
    else:
        settle = f"correct the Region, meet these limits too, or give what lies in Region {region} a filing of its own"
        log.doubt(network.file, f"{opening} it serves {there}. To settle it, {settle}", line=beam.line)


def try_other_regions(assessment: Assessment, networks: list[Network], settings: Settings, log: Log) -> None:
    """``networks`` are all those of the run. Waivers have to be applied first, since they hold only as stated."""
    for row, study in enumerate(assessment.beams):
        for region, share in study.filed.other_regions.items():
            if share < _LEAST_SHARE:
                log.assume(
                    assessment.file,
                    f"a small part of the area of beam {quoted(study.entry.name)} lies in Region {region}, "
                    "whose rules are not applied to it",
                )
                continue
            codes = _rules_met(assessment, row, settings)
            if share < _LEAST_SHARE_FOR_BAND and not study.filed.wholly_elsewhere:
                codes.discard("BSS-BAND")
            waived_margins = _waived_margins(assessment, row)
            if objections := _objections(study, region, codes, waived_margins, networks, assessment.other_beams):
                _report(study, region, objections, log)
