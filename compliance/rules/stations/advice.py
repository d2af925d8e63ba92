"""The figures of a station's one remedy: how much less power meets every rule, and which azimuths are clear.

Less power never breaks a station rule, but a turn can. So an azimuth is advised only if it clears every pointing rule
of the run, in every reading of the station.
"""

from dataclasses import dataclass

import numpy as np

from compliance.models.findings import EQUAL
from compliance.physics.arrays import Bools, Columns, Floats, Ints
from compliance.rules.stations.clear_azimuths import clear_azimuths
from compliance.rules.stations.study import StationStudy
from compliance.rules.stations.trials import Tests, Trial, trials_of

# These bound the memory. A doubted station may have 255 other readings.
_STATIONS_AT_A_TIME = 10_000
_DOUBTED_AT_A_TIME = 1000


@dataclass(frozen=True, eq=False, kw_only=True)
class Advice(Columns):
    """An excess is how much less power the strictest of some rules asks for. Rules go by their place in the run."""

    excess_db: Floats
    limited_by: Ints
    excess_when_turned_db: Floats  # over the rules that do not depend on the direction; 0 if they are met
    when_turned_limited_by: Ints
    anticlockwise_deg: Floats  # NaN where there is no azimuth to advise
    clockwise_deg: Floats
    azimuth_looked_for: Bools
    none_is_clear: Bools
    not_evaluated: Bools  # with one column a rule


def _excess_db(trials: list[Trial], shape: tuple[int, int]) -> Floats:
    """One row a station and one column a rule. It is 0 where no reading breaks the rule."""
    excess_db = np.zeros(shape)
    for trial in trials:
        broken = trial.measured.broken
        np.maximum.at(excess_db[:, trial.rule_number], trial.station[broken], trial.measured.excess_db[broken])
    return excess_db


def _strictest(excess_db: Floats) -> Ints:
    """Of rules that ask for the same tenth of a decibel, the first."""
    tenths: Floats = np.ceil(excess_db * 10 - EQUAL)
    return np.asarray(tenths.argmax(axis=1), np.int8)


def _advice(study: StationStudy, tests: Tests, rows: Ints) -> Advice:
    trials = trials_of(study, tests, rows)
    shape = (len(rows), len(tests))
    as_aimed_db = _excess_db(trials, shape)
    when_turned_db = _excess_db([trial for trial in trials if not trial.is_pointing_rule], shape)
    not_evaluated = np.zeros(shape, bool)
    for trial in trials:
        undecided = ~trial.measured.met & ~trial.measured.broken
        not_evaluated[trial.station[undecided], trial.rule_number] = True
    clear = clear_azimuths(study, tests, rows, trials)
    return Advice(
        excess_db=as_aimed_db.max(axis=1),
        limited_by=_strictest(as_aimed_db),
        excess_when_turned_db=when_turned_db.max(axis=1),
        when_turned_limited_by=_strictest(when_turned_db),
        anticlockwise_deg=clear.anticlockwise_deg,
        clockwise_deg=clear.clockwise_deg,
        azimuth_looked_for=clear.looked_for,
        none_is_clear=clear.none_is_clear,
        not_evaluated=not_evaluated,
    )


class RememberedAdvice:
    """A station's advice is worked out once, when it is first asked for."""

    def __init__(self, study: StationStudy, tests: Tests) -> None:
        self._study = study
        self._tests = tests
        count = len(study.stations)
        self._waiting = np.ones(count, bool)
        self._all = Advice(
            excess_db=np.zeros(count),
            limited_by=np.zeros(count, np.int8),
            excess_when_turned_db=np.zeros(count),
            when_turned_limited_by=np.zeros(count, np.int8),
            anticlockwise_deg=np.zeros(count),
            clockwise_deg=np.zeros(count),
            azimuth_looked_for=np.zeros(count, bool),
            none_is_clear=np.zeros(count, bool),
            not_evaluated=np.zeros((count, len(tests)), bool),
        )

    def of(self, rows: Ints) -> Advice:
        new_rows = rows[self._waiting[rows]]
        at_a_time = _DOUBTED_AT_A_TIME if self._study.stations.doubts else _STATIONS_AT_A_TIME
        for start in range(0, len(new_rows), at_a_time):
            block = new_rows[start : start + at_a_time]
            self._all.put(block, _advice(self._study, self._tests, block))
            self._waiting[block] = False
        return self._all.take(rows)
