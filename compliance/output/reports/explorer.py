"""The rows that the HTML report lets a reader search, sort, filter and save: one for each station and beam.

Everything is judged and worded here. templates/explorer.js only chooses and arranges the rows, and reads these keys.
"""

import base64
import gzip
import io
import json
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from compliance.models.criteria import Criteria
from compliance.models.findings import NO_RULE_APPLIES, Finding, Subject, finite
from compliance.notation.wording import figure, plural, printable
from compliance.output.reports.parts import Sheet, status_name, status_word
from compliance.output.reports.register import Register, leading_findings, place_in_table
from compliance.output.reports.station_particulars import particulars
from compliance.output.reports.station_ranking import RankedStation, Ranking
from compliance.output.reports.station_sheet import sheet_without_pictures
from compliance.results.assessment import Assessment
from compliance.results.run import Results

# Past this many stations, a browser would be slow to open the page.
MOST_STATIONS = 50_000
_WORST_FIRST = [status_name(status) for status in range(NO_RULE_APPLIES + 1)]
_COORDINATE_DIGITS = 6

_Row = dict[str, Any]


class _WrittenRow(NamedTuple):
    """As text, a row takes a fraction of the memory."""

    status: str
    json: str


class Explorer(NamedTuple):
    title: str
    noun: str  # what a row is
    note: str
    data: str  # JSON, compressed and in base 64, so that no text of a user's can end the element that holds it


def _written(row: _Row) -> _WrittenRow:
    return _WrittenRow(row["status"], json.dumps(row, separators=(",", ":"), allow_nan=False))


def _finding_records(findings: list[Finding], sheet: Sheet) -> list[dict[str, Any]]:
    return [
        {
            "rule": shown.rule,
            "status": shown.status,
            "basis": shown.basis,
            "advice": shown.advice,
            "message": printable(shown.message),
            "remedy": printable(shown.remedy),
            "value": shown.value,
            "limit": shown.limit,
            "margin": shown.margin,
            "unit": shown.unit,
            "margin_value": None if finding.margin is None else round(finding.margin, 6),
            # The difference of two levels is in decibels, whatever their unit.
            "margin_unit": "dB" if shown.unit.startswith("dB") else shown.unit,
        }
        for finding, shown in zip(findings, sheet.judgements, strict=True)
    ]


def _row(file: str, subject: Subject, findings: list[Finding], sheet: Sheet, *, with_file: bool) -> _Row:
    """What stations and beams have in common."""
    leading = leading_findings(findings, sheet.status)
    not_passed = [finding for finding in findings if finding.status != "pass"]
    return {
        "title": printable(sheet.title),
        "subject": printable(subject.label),
        "name": printable(subject.name),
        "file": printable(file),
        "line": subject.line,
        "place": printable(place_in_table(file, subject.line, with_file=with_file)),
        "status": sheet.status,
        "rules": ", ".join(finding.rule for finding in not_passed or leading),
        "leading_rule": leading[0].rule if leading else None,
        "findings": _finding_records(findings, sheet),
        "remedy": printable(sheet.remedy),
        "doubts": [[note.place, printable(note.message)] for note in sheet.doubts],
        "entries": [[each.label, printable(each.value), each.unit, printable(each.note)] for each in sheet.entries],
    }


def _frequency(frequency_mhz: float) -> _Row:
    return {"mhz": finite(round(frequency_mhz, 6)), "frequency": figure(frequency_mhz, 1)}


def _station_rows(
    assessment: Assessment, stations: list[RankedStation], register: Register, criteria: Criteria, *, with_file: bool
) -> Iterator[tuple[int, _WrittenRow]]:
    """For some stations of one file, each row with its rank. They are worked out together, which is much faster."""
    stations = sorted(stations, key=lambda station: station.row)
    rows = np.array([station.row for station in stations], np.intp)
    study = stations[0].study
    findings_by_row, remedy_by_row = assessment.findings_by_row(rows), assessment.remedy_by_row(rows)
    pointing = study.stations.pointing
    for station, subject, entries in zip(stations, assessment.subjects(rows), particulars(study, rows), strict=True):
        findings, remedy = findings_by_row[station.row], remedy_by_row.get(station.row)
        sheet = sheet_without_pictures(
            station, criteria, subject=subject, entries=entries, findings=findings, remedy=remedy
        )
        row = _row(assessment.file, subject, findings, sheet, with_file=with_file)
        row |= _frequency(study.stations.frequency_mhz.item(station.row))
        row["latitude"] = round(pointing.latitude_deg.item(station.row), _COORDINATE_DIGITS)
        row["longitude"] = round(pointing.longitude_deg.item(station.row), _COORDINATE_DIGITS)
        row["spot"] = register.spots_pt[station.index].round(2).tolist()
        row["is_undecided"] = station.row in assessment.undecided
        if station.rank in register.sheet_numbers:
            row["sheet"] = f"station-{register.sheet_numbers[station.rank]}"
        yield station.rank, _written(row)


def _kept_count(ranking: Ranking) -> int:
    if ranking.total <= MOST_STATIONS:
        return ranking.total
    return min(ranking.needing_attention, MOST_STATIONS)


def _all_station_rows(results: Results, register: Register) -> list[_WrittenRow]:
    """From the worst to the best."""
    kept = register.ranking.worst(_kept_count(register.ranking))
    with_file = len(results.assessments) > 1
    row_by_rank: dict[int, _WrittenRow] = {}
    for assessment in results.assessments:
        if of_file := [station for station in kept if station.assessment is assessment]:
            row_by_rank.update(
                _station_rows(assessment, of_file, register, results.settings.criteria, with_file=with_file)
            )
    return [row_by_rank[rank] for rank in range(len(kept))]


def _beam_rows(results: Results, sheets: list[Sheet]) -> list[_WrittenRow]:
    """``sheets`` are those of all the beams, in the order of the input."""
    beams = [(assessment, row) for assessment in results.assessments for row in range(len(assessment.beams))]
    rows = []
    for number, ((assessment, beam), sheet) in enumerate(zip(beams, sheets, strict=True), 1):
        study = assessment.beams[beam]
        (subject,) = assessment.subjects(np.array([beam]))
        subject = subject._replace(name=study.network.name)
        findings = assessment.findings_between(beam, beam + 1)
        row = _row(assessment.file, subject, findings, sheet, with_file=len(results.assessments) > 1)
        row |= _frequency(float(study.centres_mhz.min()) if study.channels else np.nan)
        rows.append(_written(row | {"sheet": f"beam-{number}"}))
    return rows


def _stations_sentence(ranking: Ranking) -> str:
    needing = ranking.needing_attention
    need = "needs" if needing == 1 else "need"
    if ranking.total <= MOST_STATIONS:
        return f"{plural(needing, 'station')} of {ranking.total:,} {need} attention."
    kept = f"only the {needing:,} that {need} attention"
    if needing > MOST_STATIONS:
        kept = f"only the worst {MOST_STATIONS:,} of the {needing:,} that need attention"
    elif needing == 0:
        kept = "only those that need attention. None needs attention"
    return (
        f"There are {ranking.total:,} stations, which is over {MOST_STATIONS:,}, so this table and its CSV hold "
        f"{kept}. For every station, run: compliance check --all --format csv."
    )


def _note(results: Results, register: Register | None) -> str:
    sentences = [] if register is None else [_stations_sentence(register.ranking)]
    if results.errors:
        sentences.append("Input that could not be read is not in this table; the first page lists it.")
    if results.doubts:
        sentences.append("Some input is in doubt, which may bear on rows that pass; the first page lists it.")
    if results.settings.strict:
        sentences.append("A warning that fails this strict run is found under Fail too.")
    if results.summary["beams"]:
        sentences.append("The frequency of a beam is that of its lowest channel.")
    return " ".join([*sentences, "Open a row for its findings, remedy and particulars."])


def _packed(about: dict[str, Any], rows: list[_WrittenRow]) -> str:
    """One JSON list, of what holds for all the rows and then each row."""
    packed = io.BytesIO()
    with gzip.GzipFile(fileobj=packed, mode="wb", compresslevel=6, mtime=0) as stream:
        stream.write(f"[{json.dumps(about)}".encode())
        for row in rows:
            stream.write(f",{row.json}".encode())
        stream.write(b"]")
    return base64.b64encode(packed.getvalue()).decode()


def explorer(results: Results, register: Register | None, beam_sheets: list[Sheet]) -> Explorer:
    rows = [] if register is None else _all_station_rows(results, register)
    is_whole = len(rows) == results.summary["stations"]
    rows += _beam_rows(results, beam_sheets)
    rows.sort(key=lambda row: _WORST_FIRST.index(row.status))
    nouns = [noun for noun in ("station", "beam") if results.summary[f"{noun}s"]]
    about = {
        "statuses": _WORST_FIRST,
        "words": {name: status_word(name) for name in _WORST_FIRST},
        "warnings_that_fail": [code for code in results.counts_by_rule if results.settings.fails_the_run(code)],
        "rules": list(results.counts_by_rule),
        "is_whole": is_whole,
    }
    return Explorer(
        title=f"Every {' and '.join(nouns)}" if is_whole else "Stations that need attention",
        noun=" or ".join(nouns),
        note=_note(results, register),
        data=_packed(about, rows),
    )
