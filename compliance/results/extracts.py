"""The results of a few chosen stations or beams, cut out of those of a whole run.

The whole input is judged first. So a beam still meets its neighbours, a waiver is still used up by other rows, and
each finding is the very one that the whole check gives.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from compliance.models.findings import NOT_EVALUATED, Subject, Verdicts
from compliance.notation.wording import listed, quoted
from compliance.physics.arrays import Ints
from compliance.problems import Log, Problem, suggestion
from compliance.results.assessment import Assessment
from compliance.results.run import Extract, Results
from compliance.rules.stations.catalogue import adviser_of

_MOST_SEARCHED_FOR_A_LIKE_ID = 20_000  # the search is slow


def _rows_named(wanted: str, subjects_by_file: list[list[Subject]]) -> list[list[int]]:
    """For each file, the rows with that id. A row that has none goes by its key or its line, as in its findings."""
    by_key = [[row for row, subject in enumerate(subjects) if subject.key == wanted] for subjects in subjects_by_file]
    if any(by_key):
        return by_key
    return [[row for row, subject in enumerate(subjects) if subject.label == wanted] for subjects in subjects_by_file]


def _unknown(wanted: str, subjects_by_file: list[list[Subject]], log: Log) -> Problem:
    if not wanted:
        return Problem(file="", line=None, column=None, message="the id of a subject is empty")
    subjects = [subject for subjects in subjects_by_file for subject in subjects]
    message = f"no station or beam that was read has the id {quoted(wanted)}"
    ids = dict.fromkeys(subject.label for subject in subjects)
    so_named = dict.fromkeys(subject.label for subject in subjects if subject.name.casefold() == wanted.casefold())
    if log.errors:
        message += "; it may be in the input that could not be read"
    if so_named:
        message += f"; that is the name of {listed([quoted(label) for label in so_named], most=4)}"
    elif len(ids) <= _MOST_SEARCHED_FOR_A_LIKE_ID:
        message += suggestion(wanted, ids)
    return Problem(file="", line=None, column=None, message=message)


def _verdicts_of(rows: Ints, whole: Verdicts) -> Verdicts:
    """The verdicts on some rows, which are numbered anew from 0."""
    part = whole.take(np.flatnonzero(np.isin(whole.rows, rows)))
    part.rows = np.searchsorted(rows, part.rows)
    return part


def _assessment_of(rows: Ints, whole: Assessment) -> Assessment:
    part = Assessment(
        file=whole.file,
        count=len(rows),
        subjects=lambda own_rows: whole.subjects(rows[own_rows]),
        verdicts=[_verdicts_of(rows, verdicts) for verdicts in whole.verdicts],
        credited_rows=np.flatnonzero(np.isin(rows, whole.credited_rows)),
        undecided={new: whole.undecided[old] for new, old in enumerate(rows.tolist()) if old in whole.undecided},
        other_beams=whole.other_beams,
    )
    if whole.stations is None:
        part.beams = [whole.beams[row] for row in rows.tolist()]
    else:
        part.stations = whole.stations.of_others(whole.stations.stations.take(rows))
        part.adviser = adviser_of(part.stations)
    return part


def _own_doubts(part: Assessment) -> list[Problem]:
    """The doubts that leave these stations undecided, or one of their rules."""
    doubts = [doubt for of_a_row in part.undecided.values() for doubt in of_a_row]
    for verdicts in part.verdicts:
        for finding in part.described(verdicts, np.flatnonzero(verdicts.status == NOT_EVALUATED)):
            for doubt in finding.details.get("doubts", []):
                message = f"{doubt['message']}. To settle it, {doubt['remedy']}"
                doubts.append(Problem(part.file, doubt["line"], doubt["column"], message, doubt["column_number"]))
    return list(dict.fromkeys(doubts))


def _log_of(parts: list[Assessment], whole: Results) -> Log:
    """Only a doubt that is known to be about other stations is dropped.

    Every error and every other doubt stays, since what was not read may be a row of a chosen station, or a neighbour.
    """
    # An assessment lists those that are about certain stations. They are dropped, and worded anew for the chosen ones.
    of_known_stations = {doubt for assessment in whole.assessments for doubt in assessment.doubts}
    doubts = [doubt for doubt in whole.doubts if doubt not in of_known_stations]
    for part in parts:
        if part.stations is not None:
            doubts += _own_doubts(part)
    return replace(whole.log, doubts=doubts)


def extract_of(whole: Results, ids: Sequence[str]) -> Results:
    """The results of every station and beam with one of the ids. An unknown id is an error, and leaves no findings."""
    ids = list(dict.fromkeys(wanted.strip() for wanted in ids))
    subjects_by_file = [assessment.subjects(np.arange(assessment.count)) for assessment in whole.assessments]
    chosen_by_file: list[set[int]] = [set() for _ in whole.assessments]
    unknown = []
    for wanted in ids:
        rows_by_file = _rows_named(wanted, subjects_by_file)
        if not any(rows_by_file):
            unknown.append(_unknown(wanted, subjects_by_file, whole.log))
        for chosen, rows in zip(chosen_by_file, rows_by_file, strict=True):
            chosen.update(rows)
    if unknown:
        return replace(whole, assessments=[], log=replace(whole.log, errors=whole.errors + unknown))

    parts = [
        _assessment_of(np.array(sorted(chosen), np.intp), assessment)
        for assessment, chosen in zip(whole.assessments, chosen_by_file, strict=True)
        if chosen
    ]
    extract = Extract(subjects=ids, whole_verdict=whole.verdict, whole_summary=whole.summary)
    return replace(whole, assessments=parts, log=_log_of(parts, whole), extract=extract)
