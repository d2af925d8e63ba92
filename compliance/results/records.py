"""Findings, problems, rules and beams as plain dictionaries, with the keys of the JSON results."""

from typing import TYPE_CHECKING, Any

from compliance.models.criteria import Rule
from compliance.models.findings import Finding, finite
from compliance.problems import Problem

if TYPE_CHECKING:
    from compliance.rules.beams.study import BeamStudy

Record = dict[str, Any]


def finding_record(finding: Finding) -> Record:
    return finding._asdict()


def problem_record(problem: Problem) -> Record:
    return {
        "file": problem.file,
        "line": problem.line,
        "column": problem.column,
        "message": problem.message,
        "column_number": problem.column_number,
    }


def rule_record(rule: Rule) -> Record:
    return {
        "code": rule.code,
        "title": rule.title,
        "level": rule.level,
        "unit": rule.unit,
        "statement": rule.statement,
        "source": rule.source,
        "edition": rule.edition,
        "basis": rule.basis,
        "basis_note": rule.notes,
        "confirmed": rule.confirmation._asdict() if rule.confirmation else None,
        "advice": rule.advice,
        "figures": dict(rule.figures),
        "overridden": dict(rule.overridden),
    }


def _test_point_records(study: "BeamStudy") -> list[Record]:
    from compliance.rules.beams.point_figures import figures_at

    view = study.view
    figures = figures_at(study, list(range(view.test_point_count)))
    records = []
    for point in range(view.test_point_count):
        record: Record = {"name": view.names[point]}
        for key, values in figures._asdict().items():
            record[key] = finite(float(values[point]))
        records.append(record)
    return records


def _contours_record(study: "BeamStudy") -> Record | None:
    shaped, drawing = study.filed.shaped, study.filed.drawing
    if shaped is None or drawing is None:
        return None
    longitude, latitude = shaped.boresight
    return {
        "file": drawing.file,
        "beam": drawing.beam,
        "levels_db": drawing.levels_db,
        "latitude": latitude,
        "longitude": longitude,
    }


def beam_record(study: "BeamStudy") -> Record:
    beam, shaped = study.beam, study.filed.shaped
    elliptical_dbi = beam.pattern.peak_dbi if beam else None
    return {
        "name": study.entry.name,
        "file": study.network.file,
        "line": study.filed.line,
        "ellipse": beam.ellipse._asdict() if beam else None,
        "fitted": study.entry.ellipse is None and shaped is None,
        "contours": _contours_record(study),
        "gain_dbi": shaped.peak_dbi if shaped else elliptical_dbi,
        "test_points": _test_point_records(study),
    }
