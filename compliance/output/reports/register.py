"""The station part of a report: an overview of the register, a table of its worst stations, and their sheets."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from markupsafe import Markup

from compliance.geography.borders import CREDIT
from compliance.models.criteria import Criteria
from compliance.models.findings import Finding
from compliance.notation.wording import figure, plural, shortened
from compliance.output.figures.register import margin_histograms, register_map
from compliance.output.reports.parts import Judgement, Picture, Sheet, judgement, status_name, status_word
from compliance.output.reports.station_ranking import RankedStation, Ranking, chosen_for_sheets
from compliance.output.reports.station_sheet import station_sheet
from compliance.physics.arrays import Floats
from compliance.results.run import Results

_MOST_LISTED = 120


class Listed(NamedTuple):
    """A station's line in the table."""

    subject: str
    place: str  # the line, and if there are several files, the file
    frequency: str
    status: str
    word: str  # the status as it is printed
    rules: str
    worst: Judgement | None
    sheet: int | None  # the number of its sheet


@dataclass(kw_only=True)
class Register:
    pictures: list[Picture]
    listed: list[Listed]
    note: str
    sheets: list[Sheet]
    # The rest is for the table of the HTML report.
    ranking: Ranking
    spots_pt: Floats = field(default_factory=lambda: np.empty((0, 2)))  # of each station, on the map
    sheet_numbers: dict[int, int] = field(default_factory=dict)  # by rank


def _overview(ranking: Ranking, stations_map: Markup) -> list[Picture]:
    pictures = [Picture(stations_map, caption=f"Each station by its worst finding. {CREDIT}")]
    margins_db = ranking.margin_db[np.isfinite(ranking.margin_db)]
    margins_deg = ranking.margin_deg[np.isfinite(ranking.margin_deg)]
    if len(margins_db) or len(margins_deg):
        caption = (
            "Margins of the stations that have one. Hatched bars are over a limit; "
            "the end bars hold all that lies beyond them."
        )
        pictures.append(Picture(margin_histograms(margins_db, margins_deg), caption))
    return pictures


def leading_findings(findings: list[Finding], status: str) -> list[Finding]:
    """Those of a subject's worst status, from the least margin up. Of rules that all pass, only the closest.

    Other units do not compare with decibels, so they count only after power. Findings with no margin come last.
    """

    def order(finding: Finding) -> tuple[bool, bool, float]:
        return not finding.unit.startswith("dB"), finding.margin is None, finding.margin or 0

    leading = sorted((finding for finding in findings if finding.status == status), key=order)
    return leading[:1] if status == "pass" else leading


def place_in_table(file: str, line: int, *, with_file: bool) -> str:
    if not with_file:
        return str(line)
    _, _, file_name = file.rpartition("/")
    return f"{shortened(file_name, 24)}:{line}"


def _table_line(
    station: RankedStation, findings: list[Finding], criteria: Criteria, *, sheet: int | None, with_file: bool
) -> Listed:
    status = status_name(station.status)
    leading = leading_findings(findings, status)
    return Listed(
        subject=shortened(station.title, 60),
        place=place_in_table(station.assessment.file, station.subject.line, with_file=with_file),
        frequency=figure(station.study.stations.frequency_mhz[station.row], 1),
        status=status,
        word=status_word(status),
        rules=", ".join(finding.rule for finding in findings if finding in leading),
        worst=judgement(leading[0], criteria) if leading else None,
        sheet=sheet,
    )


def _note(ranking: Ranking, *, listed_count: int, sheet_count: int) -> str:
    """Says what the table and the sheets hold, and where to get the rest."""
    needing = ranking.needing_attention
    need = "needs" if needing == 1 else "need"
    note = f"{plural(needing, 'station')} of {ranking.total:,} {need} attention. "

    if listed_count == ranking.total:
        note += "The table lists all stations"
    elif listed_count == needing:
        note += "The table lists all of them"
    else:
        note += f"The table lists the worst {listed_count:,}"
    if sheet_count:
        follow = "follows" if sheet_count == 1 else "follow"
        note += f", and {plural(sheet_count, 'sheet')} {follow}"
    note += ". "

    if listed_count < ranking.total or sheet_count < needing:
        note += (
            "For every station, run: compliance check --all --format csv. "
            "The PDF's attachment holds each finding that is not a pass."
        )
    return note


def register(results: Results, passes: bool) -> Register | None:
    """None if the run has no stations. With ``passes``, those that need no attention are shown like the others."""
    station_files = [assessment for assessment in results.assessments if assessment.stations is not None]
    if not any(file.count for file in station_files):
        return None
    ranking = Ranking([file for file in station_files if file.count])
    criteria = results.settings.criteria
    max_sheets = results.settings.letterhead.max_sheets

    of_interest = ranking.total if passes else ranking.needing_attention
    if ranking.total <= _MOST_LISTED:
        listed = ranking.worst(ranking.total)
    else:
        listed = ranking.worst(min(of_interest, _MOST_LISTED))
    # Sheets go to stations in the table, unless more sheets are asked for than it has lines.
    candidates = ranking.worst(min(of_interest, max(len(listed), max_sheets)))
    on_sheets = chosen_for_sheets(candidates, most=max_sheets)
    sheet_numbers = {station.rank: number for number, station in enumerate(on_sheets, 1)}

    # Findings are worked out much faster for many stations at once than for each in turn.
    findings_by_file = {
        file: file.findings_by_row(np.array([station.row for station in listed if station.assessment is file], np.intp))
        for file in station_files
    }

    several_files = len(station_files) > 1
    stations_map, spots_pt = register_map(ranking.latitude_deg, ranking.longitude_deg, ranking.status)
    return Register(
        pictures=_overview(ranking, stations_map),
        listed=[
            _table_line(
                station,
                findings_by_file[station.assessment][station.row],
                criteria,
                sheet=sheet_numbers.get(station.rank),
                with_file=several_files,
            )
            for station in listed
        ],
        note=_note(ranking, listed_count=len(listed), sheet_count=len(on_sheets)),
        sheets=[station_sheet(station, criteria, number=sheet_numbers[station.rank]) for station in on_sheets],
        ranking=ranking,
        spots_pt=spots_pt,
        sheet_numbers=sheet_numbers,
    )
