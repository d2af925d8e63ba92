"""Running the rules on the other readings of a file's stations, of which there may be many millions."""

from collections import defaultdict
from collections.abc import Callable

import numpy as np

from compliance.models.criteria import Rule
from compliance.models.doubts import Doubt
from compliance.models.findings import Verdicts
from compliance.models.stations import Stations
from compliance.notation.wording import plural
from compliance.physics.arrays import Ints
from compliance.problems import Log, Problem
from compliance.rules.stations.doubted import DoubtedVerdicts
from compliance.rules.stations.readings import Choices, choices_of, laid_out
from compliance.rules.stations.study import StationStudy

# Gives one rule's verdicts on some rows of a study.
Judge = Callable[[StationStudy, Rule, Ints], Verdicts]

# This bounds the memory, at about 700 bytes a reading.
_READINGS_AT_A_TIME = 200_000


def _joined(study: StationStudy, choices: Choices, as_read: list[Verdicts], judge: Judge) -> list[DoubtedVerdicts]:
    readings = laid_out(study.stations, choices)
    study_of_readings = study.of_others(readings.stations)
    rows = np.flatnonzero(readings.is_a_station)
    return [
        DoubtedVerdicts(
            study.stations, readings, as_read=verdicts, otherwise=judge(study_of_readings, verdicts.rule, rows)
        )
        for verdicts in as_read
    ]


def _telling_choices(study: StationStudy, choices: Choices, as_read: list[Verdicts], judge: Judge) -> Choices:
    """The few readings that give the same findings as all of them do."""
    telling = np.zeros(len(choices.station_row), bool)
    for start in range(0, len(telling), _READINGS_AT_A_TIME):
        block = slice(start, start + _READINGS_AT_A_TIME)
        for doubted in _joined(study, choices.take(block), as_read, judge):
            telling[block] |= doubted.telling_readings()
    return choices.take(telling)


def _summed_up(stations: Stations, doubt: Doubt, rows: set[int]) -> Problem:
    """A doubt that leaves some stations undecided, at the cell of the first."""
    first = min(rows)
    reason = doubt.describe(stations.table_row.item(first))
    return Problem(
        file=stations.file,
        line=stations.line_of(doubt, first),
        column=doubt.column.header,
        column_number=doubt.column.number,
        message=f"{reason}. This leaves {plural(len(rows), 'station')} undecided. To settle it, {doubt.settle}",
    )


def in_every_reading(study: StationStudy, as_read: list[Verdicts], judge: Judge, log: Log) -> list[Verdicts]:
    """Each rule's verdicts over all the readings. The doubts that keep one from a verdict go to the log."""
    choices = choices_of(study.stations)
    if choices is not None and len(choices.station_row) > _READINGS_AT_A_TIME:
        choices = _telling_choices(study, choices, as_read, judge)
    if choices is None or not len(choices.station_row):
        return as_read

    joined = _joined(study, choices, as_read, judge)
    undecided_rows: dict[Doubt, set[int]] = defaultdict(set)
    first_so_worded = {doubt.wording: doubt for doubt in reversed(study.stations.doubts)}
    for doubted in joined:
        for doubt, rows in doubted.rows_left_undecided().items():
            undecided_rows[first_so_worded.get(doubt.wording, doubt)].update(rows)
    problems = [_summed_up(study.stations, doubt, rows) for doubt, rows in undecided_rows.items()]
    log.doubts += sorted(problems, key=lambda problem: (problem.line or 0, problem.column_number or 0))
    return [doubted.verdicts() for doubted in joined]
