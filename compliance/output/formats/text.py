"""Results for people to read in a terminal."""

from collections.abc import Iterable, Iterator

from compliance.models.basis import Basis
from compliance.models.findings import Finding, StationRemedy
from compliance.notation.wording import STATUS_WORDS, listed, plural, safe_line
from compliance.output.formats.like_findings import Group, gathered
from compliance.results.run import Results

# A remedy stands under its finding's status, unless a long file name would push it further than this.
_MOST_REMEDY_INDENT = 30
_MOST_TILES_NAMED = 6
_MOST_FILES_NAMED = 3


def titled(finding: Finding) -> str:
    """The subject, with its name if it has another."""
    if finding.name and finding.name != finding.subject:
        return f"{finding.subject} ({finding.name})"
    return finding.subject


def in_full(finding: Finding) -> str:
    """The subject, the message and any remedy, in one line."""
    text = f"{titled(finding)}: {finding.message}"
    if finding.remedy:
        text += f"; remedy: {finding.remedy}"
    return text


def message_lines(results: Results, list_files: bool) -> Iterator[str]:
    """What reading had to say, for standard error."""
    if list_files:
        for assessment in results.assessments:
            yield safe_line(f"{assessment.file}  READ")
    for problem in results.skipped:
        yield problem.line_of("SKIPPED")
    yield from results.log.lines()


def subjects_phrase(results: Results) -> str:
    """What was checked, such as "10 stations and 1 beam"."""
    summary = results.summary
    counts = []
    if summary["stations"]:
        counts.append(plural(summary["stations"], "station"))
    if summary["beams"]:
        counts.append(plural(summary["beams"], "beam"))
    return listed(counts) if counts else "nothing"


def counts_phrase(results: Results) -> str:
    """What was checked and found, such as "checked 2 stations; findings: 1 fail, 5 pass; 1 input error"."""
    summary = results.summary
    clauses = [f"checked {subjects_phrase(results)}"]
    counts = [f"{summary[status]:,} {word.lower()}" for status, word in STATUS_WORDS.items() if summary[status]]
    if counts:
        clauses.append(f"findings: {', '.join(counts)}")
        if summary["no_rule_applies"]:
            clauses.append(f"no rule applies to {summary['no_rule_applies']:,} of them")
    else:
        clauses.append("no rule applied to anything")
    if summary["doubts"]:
        clauses.append(f"{plural(summary['doubts'], 'doubt')} about the input")
    if summary["errors"]:
        clauses.append(plural(summary["errors"], "input error"))
    return "; ".join(clauses)


def _confirmation_lines(results: Results) -> Iterator[str]:
    criteria = results.settings.criteria
    for code, confirmation in criteria.confirmations.items():
        yield safe_line(f"Confirmed by the administration: {code} ({confirmation})")
    # The edition in which a limit was read may well list other positions than those that were used.
    used = [criteria[code] for code in results.counts_by_rule]
    if any(rule.confirmation and "positions" in rule.uses for rule in used):
        caveat = "" if criteria["positions"].confirmation else "That does not confirm the relay positions. "
        yield safe_line(caveat + criteria.positions_note)


def unconfirmed_limits(results: Results) -> list[str]:
    """The rules of which some finding rests on an unconfirmed figure, with its table if it is not the rule's own."""
    names = []
    for code, bases in results.bases_by_rule.items():
        rule = results.settings.criteria[code]
        if not any(Basis.UNCONFIRMED in basis for basis in bases):
            continue
        if Basis.UNCONFIRMED in rule.basis_of(rule.figures):
            names.append(code)
        elif "positions" in rule.uses:
            names.append(f"{code} (only its positions)")
        else:
            names.append(f"{code} (only its band)")
    return names


def summary_lines(results: Results) -> Iterator[str]:
    """The verdict, after whatever qualifies it."""
    for override in results.settings.overrides:
        yield safe_line(f"Override: {override}")
    if results.settings.terrain is not None:
        used = listed(results.tiles, most=_MOST_TILES_NAMED) if results.tiles else "none"
        yield safe_line(f"Elevation tiles used: {used}")
    yield from _confirmation_lines(results)
    if unconfirmed := unconfirmed_limits(results):
        yield safe_line(f"Unconfirmed limits: {', '.join(unconfirmed)} (see `compliance rules`)")
    yield safe_line(f"{results.verdict.upper()}: {counts_phrase(results)}")


def _lines_of(item: Finding | StationRemedy) -> Iterator[str]:
    place = f"{item.file}:{item.line}"
    indent = " " * min(len(place), _MOST_REMEDY_INDENT)
    if isinstance(item, StationRemedy):
        yield safe_line(f"{indent}  to meet every rule: {item.message}")
        return
    yield safe_line(f"{place}  {STATUS_WORDS[item.status].upper()}  {item.rule}  {titled(item)}: {item.message}")
    if item.remedy:
        yield safe_line(f"{indent}  remedy: {item.remedy}")


def _with_each_doubt_once(items: Iterable[Finding | StationRemedy]) -> Iterator[Finding | StationRemedy]:
    """One doubt may bear on every rule of a station. The first finding spells it out, and the others refer to that."""
    station = None
    told: set[str] = set()
    for item in items:
        if isinstance(item, StationRemedy) or not item.details.get("doubts"):
            yield item
            continue
        if station != (item.line, item.key):
            station, told = (item.line, item.key), set()
        reasons = [doubt["message"] for doubt in item.details["doubts"]]
        message, remedy = item.message, item.remedy
        if told.issuperset(reasons):
            reference = ", for the reason above" if len(reasons) == 1 else ", for the reasons above"
            for joined in ("; and ".join(reasons), listed(reasons)):
                message = message.replace(f", since {joined}", reference)
            if remedy in told:
                remedy = None
        told.update(reasons, [item.remedy or ""])
        yield item._replace(message=message, remedy=remedy)


def _group_lines(group: Group) -> Iterator[str]:
    which = "first" if group.status == "not_evaluated" else "worst"
    yield safe_line(
        f"{STATUS_WORDS[group.status].upper()}  {group.rule}  {plural(group.count, group.noun)} in "
        f"{listed(group.files, most=_MOST_FILES_NAMED)}. These are the {which} {len(group.examples)}; --all lists each."
    )
    for finding in group.examples:
        yield safe_line(f"  {finding.file}:{finding.line}  {titled(finding)}: {finding.message}")
        if finding.remedy and not group.shared_remedy:
            yield safe_line(f"    remedy: {finding.remedy}")
    if group.shared_remedy:
        yield safe_line(f"  remedy for each: {group.shared_remedy}")


def as_text(results: Results, passes: bool) -> Iterator[str]:
    """With ``passes``, every finding is listed. Without, like findings that are not failures are grouped."""
    assessments, groups = (results.assessments, []) if passes else gathered(results)
    any_listed = False
    for assessment in assessments:
        for item in _with_each_doubt_once(assessment.iter_findings_and_remedies(passes)):
            any_listed = True
            yield from _lines_of(item)
    if any_listed:
        yield "\n"
    for group in groups:
        yield from _group_lines(group)
        yield "\n"
    yield from summary_lines(results)


def as_text_with_errors(results: Results, passes: bool) -> Iterator[str]:
    """The text for a file, whose reader does not see the doubts and errors that went to standard error."""
    for doubt in results.doubts:
        yield doubt.line_of("DOUBT")
    for error in results.errors:
        yield error.line_of("ERROR")
    yield from as_text(results, passes)
