"""Results as strict JSON, in ASCII so that no name can steer a terminal."""

import json
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from compliance import __version__
from compliance.models.findings import Finding, finite
from compliance.models.results import Results
from compliance.problems import Problem
from compliance.rules.criteria import Rule

if TYPE_CHECKING:
    from compliance.rules.beam_study import BeamStudy

encode = json.JSONEncoder(allow_nan=False, check_circular=False).encode


def finding_record(finding: Finding) -> dict[str, Any]:
    return finding._asdict()


def problem_record(problem: Problem) -> dict[str, Any]:
    return {key: getattr(problem, key) for key in ("file", "line", "column", "message", "column_number")}


def rule_record(rule: Rule) -> dict[str, Any]:
    keys = ("code", "title", "level", "unit", "statement", "source", "edition", "basis", "basis_note", "advice")
    return {key: getattr(rule, key) for key in keys} | {
        "figures": dict(rule.figures),
        "overridden": dict(rule.overridden),
    }


def beam_record(study: "BeamStudy") -> dict[str, Any]:
    view, beam = study.view, study.beam
    figures = study.at_spots(list(range(view.point_count)))
    return {
        "name": study.entry.name,
        "file": study.network.file,
        "line": study.filed.line,
        "ellipse": beam.ellipse._asdict() if beam else None,
        "fitted": study.entry.ellipse is None,
        "gain_dbi": beam.pattern.peak_dbi if beam else None,
        "test_points": [
            {"name": view.names[index], **{key: finite(float(values[index])) for key, values in figures.items()}}
            for index in range(view.point_count)
        ],
    }


def frame(results: Results) -> dict[str, Any]:
    """Everything but the findings, whose place is held."""
    criteria = results.settings.criteria
    return {
        "schema": 1,
        "version": __version__,
        "verdict": results.verdict,
        "summary": results.summary,
        "inputs": [{"path": path, "sha256": checksum} for path, checksum in results.checksums.items()],
        "findings": [],
        "beams": [beam_record(study) for assessment in results.assessments for study in assessment.beams],
        "errors": [*map(problem_record, results.errors)],
        "warnings": [*map(problem_record, results.warnings)],
        "assumptions": [{"file": note.file, "message": note.message} for note in results.log.assumptions],
        "skipped": [{"path": note.file, "reason": note.message} for note in results.skipped],
        "overrides": results.settings.overrides,
        "region": criteria.region,
        "positions_edition": criteria.positions_edition,
        "criteria": [
            rule_record(criteria[code]) | {"counts": counts} for code, counts in results.counts_by_rule.items()
        ],
    }


def list_lines(items: Iterable[Any], indent: str) -> Iterator[str]:
    """A JSON list with one item a line, which streams and makes readable diffs."""
    opener = "["
    for item in items:
        yield f"{opener}\n{indent}  {encode(item)}"
        opener = ","
    yield "[]" if opener == "[" else f"\n{indent}]"


def object_lines(record: dict[str, Any]) -> Iterator[str]:
    opener = "{"
    for key, value in record.items():
        yield f"{opener}\n  {encode(key)}: "
        yield from list_lines(value, "  ") if isinstance(value, list | Iterator) else [encode(value)]
        opener = ","
    yield "\n}\n"


def as_json(results: Results, passes: bool) -> Iterator[str]:
    return object_lines(frame(results) | {"findings": map(finding_record, results.iter_findings(passes))})
