"""One rule's verdict on stations that can be read in more than one way.

every reading meets the rule, or lies outside it    pass
every reading breaks it                             fail (or warn), with the figures as they were read
anything else                                       not evaluated, naming the doubt and how to settle it
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from compliance.models.doubts import Doubt
from compliance.models.findings import (
    FAIL,
    NO_RULE_APPLIES,
    NOT_EVALUATED,
    PASS,
    WARN,
    Explanation,
    Verdicts,
)
from compliance.models.stations import Stations
from compliance.notation.wording import listed
from compliance.physics.arrays import Bools, Floats, Ints
from compliance.rules.stations.readings import OtherReadings

# A reading whose margin is within this of the one shown is not worth a remark.
_SAME_MARGIN = 0.05
_OUTCOME_WORDS = {PASS: "it passes", FAIL: "it fails", WARN: "it gets a warning"}


@dataclass(frozen=True, eq=False, kw_only=True)
class _Outcomes:
    """A rule's verdicts, spread out to one entry for each station or reading, whether the rule applies or not."""

    verdicts: Verdicts
    status: Ints  # NO_RULE_APPLIES where it does not
    value: Floats
    limit: Floats
    margin: Floats
    basis: Ints

    @classmethod
    def of(cls, verdicts: Verdicts, count: int) -> "_Outcomes":
        status = np.full(count, NO_RULE_APPLIES, np.int8)
        value, limit, margin = np.full((3, count), np.nan)
        status[verdicts.rows] = verdicts.status
        value[verdicts.rows] = verdicts.value
        limit[verdicts.rows] = verdicts.limit
        margin[verdicts.rows] = verdicts.margin
        basis = np.zeros(count, np.uint8)
        basis[verdicts.rows] = verdicts.basis
        return cls(verdicts=verdicts, status=status, value=value, limit=limit, margin=margin, basis=basis)

    @property
    def met(self) -> Bools:
        return np.isin(self.status, (PASS, NO_RULE_APPLIES))

    @property
    def broken(self) -> Bools:
        return np.isin(self.status, (FAIL, WARN))

    def explained(self, rows: list[int]) -> dict[int, Explanation]:
        """The words for those of the rows that the rule applies to."""
        applying = np.array(sorted({row for row in rows if self.status[row] != NO_RULE_APPLIES}), np.intp)
        explanations = self.verdicts.explain(np.searchsorted(self.verdicts.rows, applying))
        return dict(zip(applying.tolist(), explanations, strict=True))

    def in_words(self, row: int, explanation: Explanation | None) -> str:
        if explanation is None:
            return "the rule does not apply"
        if self.status[row] == NOT_EVALUATED:
            return f"it {explanation.message}"
        return f"{_OUTCOME_WORDS[self.status.item(row)]}: {explanation.message}"


def _how_to_settle(records: list[dict[str, Any]]) -> str:
    each_once = dict.fromkeys(record["remedy"] for record in records)
    return f"to settle the doubt, {'; and '.join(each_once)}"


class DoubtedVerdicts:
    """Joins a rule's verdicts on the stations as they were read with those on their other readings."""

    def __init__(self, stations: Stations, readings: OtherReadings, *, as_read: Verdicts, otherwise: Verdicts) -> None:
        self._stations = stations
        self._readings = readings
        self._as_read = _Outcomes.of(as_read, len(stations))
        self._otherwise = _Outcomes.of(otherwise, len(readings.stations))

    @cached_property
    def _disagrees(self) -> Bools:
        """Of each reading, whether it ends otherwise than its station does as read."""
        as_read, otherwise, readings = self._as_read, self._otherwise, self._readings
        met_as_read = as_read.met[readings.station_row]
        broken_as_read = as_read.broken[readings.station_row]
        # More power cannot mend a broken rule, so a rise of unknown size leaves no doubt about a failure.
        only_stronger = readings.has_unknown_rise & (otherwise.status == NOT_EVALUATED)
        still_broken = otherwise.broken | only_stronger | readings.is_another_station
        disagrees: Bools = (otherwise.status != NOT_EVALUATED) & ~readings.is_another_station
        disagrees[met_as_read] = ~otherwise.met[met_as_read]
        disagrees[broken_as_read] = ~still_broken[broken_as_read]
        return disagrees

    @cached_property
    def _deciding(self) -> Bools:
        """Of each reading, whether it disagrees with its station, and on as few doubts as any that does."""
        readings = self._readings
        doubt_count = np.array([len(doubts) for doubts in readings.combinations])[readings.combination]
        fewest = np.full(len(self._stations), doubt_count.max())
        np.minimum.at(fewest, readings.station_row[self._disagrees], doubt_count[self._disagrees])
        on_fewest_doubts: Bools = doubt_count == fewest[readings.station_row]
        return self._disagrees & on_fewest_doubts

    def _deciding_readings(self, row: int) -> list[int]:
        """Those of one station, with the worst status first."""
        deciding = [index for index in self._readings.of_station(row) if self._deciding[index]]
        return sorted(deciding, key=lambda index: self._otherwise.status[index])

    def _doubts_of(self, indices: list[int]) -> list[Doubt]:
        doubts = [doubt for index in indices for doubt in self._readings.doubts_of(index)]
        return list({doubt.wording: doubt for doubt in doubts}.values())

    def rows_left_undecided(self) -> dict[Doubt, list[int]]:
        """For each doubt that keeps this rule from a verdict, the stations on which it does."""
        readings = self._readings
        rows_by_doubt: dict[Doubt, list[int]] = {}
        for combination in np.unique(readings.combination[self._deciding]).tolist():
            rows = readings.station_row[self._deciding & (readings.combination == combination)]
            for doubt in readings.combinations[combination]:
                rows_by_doubt.setdefault(doubt, []).extend(rows.tolist())
        return rows_by_doubt

    @cached_property
    def _worst(self) -> tuple[Floats, Floats]:
        """Of each station, the worst value and the least margin of any reading. NaN where some reading has no bound."""
        otherwise, station_row = self._otherwise, self._readings.station_row
        value, margin = self._as_read.value.copy(), self._as_read.margin.copy()
        worse_of = np.fmin if otherwise.verdicts.rule.at_least else np.fmax
        worse_of.at(value, station_row, otherwise.value)
        np.fmin.at(margin, station_row, otherwise.margin)
        unbounded = station_row[otherwise.status == NOT_EVALUATED]
        value[unbounded] = np.nan
        margin[unbounded] = np.nan
        return value, margin

    def _first_of_each_station(self, chosen: Bools) -> Bools:
        indices = np.flatnonzero(chosen)
        _, firsts = np.unique(self._readings.station_row[indices], return_index=True)
        first = np.zeros(len(chosen), bool)
        first[indices[firsts]] = True
        return first

    def telling_readings(self) -> Bools:
        """The readings that this rule's findings rest on. Leaving out the others would change nothing."""
        as_read, otherwise, station_row = self._as_read, self._otherwise, self._readings.station_row
        worst_value, least_margin = self._worst
        has_worst_value = (otherwise.value == worst_value[station_row]) & (
            otherwise.value != as_read.value[station_row]
        )
        has_least_margin = (otherwise.margin == least_margin[station_row]) & (
            otherwise.margin != as_read.margin[station_row]
        )
        return (
            self._deciding
            | self._first_of_each_station(has_worst_value)
            | self._first_of_each_station(has_least_margin)
            | self._first_of_each_station(otherwise.status == NOT_EVALUATED)
        )

    def _harsher_reading(self, row: int) -> int | None:
        """Of a station whose readings agree, the one with the least margin, if that is less than the one shown."""
        otherwise = self._otherwise
        indices = self._readings.of_station(row)
        for index in indices:
            if otherwise.status[index] == NOT_EVALUATED:
                return index
        with_margin = [index for index in indices if not np.isnan(otherwise.margin[index])]
        worst = min(with_margin, key=lambda index: otherwise.margin[index], default=None)
        if worst is not None and otherwise.margin[worst] < self._as_read.margin[row] - _SAME_MARGIN:
            return worst
        return None

    def _records(self, doubts: list[Doubt], row: int) -> list[dict[str, Any]]:
        table_row = self._stations.table_row.item(row)
        return [
            {
                "line": self._stations.line_of(doubt, row),
                "column": doubt.column.header,
                "column_number": doubt.column.number,
                "message": doubt.describe(table_row),
                "remedy": doubt.settle,
            }
            for doubt in doubts
        ]

    def _undecided(
        self, row: int, deciding: list[int], as_read: Explanation | None, otherwise: Explanation | None
    ) -> Explanation:
        records = self._records(self._doubts_of(deciding), row)
        doubted = "; and ".join(record["message"] for record in records)
        as_read_words = self._as_read.in_words(row, as_read)
        if self._readings.is_a_station[deciding[0]]:
            otherwise_words = self._otherwise.in_words(deciding[0], otherwise)
        else:
            otherwise_words = "the row is not checked"
        remedy = _how_to_settle(records)
        lacks_input_as_read = self._as_read.status[row] == NOT_EVALUATED
        if as_read is not None and lacks_input_as_read:
            remedy = f"{as_read.remedy}; or {remedy}"
        return Explanation(
            message=f"in doubt, since {doubted}. As read, {as_read_words}. Read otherwise, {otherwise_words}",
            remedy=remedy,
            details={"doubts": records, "as_read": as_read_words, "read_otherwise": otherwise_words},
        )

    def _with_harsher_reading(self, row: int, as_read: Explanation, harsher: int) -> Explanation:
        records = self._records(self._doubts_of([harsher]), row)
        doubted = listed([record["message"] for record in records])
        margin = self._otherwise.margin.item(harsher)
        if np.isnan(margin):
            remark = "it may be worse by an unknown amount"
        else:
            unit = "°" if self._otherwise.verdicts.rule.unit == "deg" else " dB"
            remark = f"the margin may be as little as {margin:z.2f}{unit}"
        remedy = as_read.remedy
        if remedy:
            remedy += f"; that is enough only as read, so also, {_how_to_settle(records)}"
        return Explanation(
            message=f"{as_read.message}; {remark}, since {doubted}",
            remedy=remedy,
            details=(as_read.details or {})
            | {"doubts": records, "as_read": self._as_read.in_words(row, as_read), "read_otherwise": remark},
        )

    def _explain(self, rows: list[int]) -> list[Explanation]:
        deciding = {row: self._deciding_readings(row) for row in rows}
        as_read = self._as_read.explained(rows)
        otherwise = self._otherwise.explained([indices[0] for indices in deciding.values() if indices])
        explanations = []
        for row in rows:
            if deciding[row]:
                words = self._undecided(row, deciding[row], as_read.get(row), otherwise.get(deciding[row][0]))
            elif self._as_read.status[row] != NOT_EVALUATED and (harsher := self._harsher_reading(row)) is not None:
                words = self._with_harsher_reading(row, as_read[row], harsher)
            else:
                words = as_read[row]
            explanations.append(words)
        return explanations

    def verdicts(self) -> Verdicts:
        as_read, otherwise, readings = self._as_read, self._otherwise, self._readings
        undecided = np.zeros(len(self._stations), bool)
        undecided[readings.station_row[self._disagrees]] = True
        status = np.where(undecided, np.int8(NOT_EVALUATED), as_read.status)

        # Where the rule applies only in another reading, the limit to show is that reading's.
        limit_otherwise = np.full(len(self._stations), np.nan)
        np.fmin.at(limit_otherwise, readings.station_row, otherwise.limit)
        limit = np.where(as_read.status == NO_RULE_APPLIES, limit_otherwise, as_read.limit)

        # An undecided finding also rests on the readings that it names.
        basis = as_read.basis.copy()
        np.bitwise_or.at(basis, readings.station_row[self._deciding], otherwise.basis[self._deciding])

        rows = np.flatnonzero(status != NO_RULE_APPLIES)
        worst_value, least_margin = self._worst
        return Verdicts(
            rule=as_read.verdicts.rule,
            rows=rows,
            status=status[rows],
            value=np.where(undecided, np.nan, as_read.value)[rows],
            limit=limit[rows],
            margin=np.where(undecided, np.nan, as_read.margin)[rows],
            basis=basis[rows],
            explain=lambda indices: self._explain(rows[indices].tolist()),
            worst_value=worst_value[rows],
            least_margin=least_margin[rows],
        )
