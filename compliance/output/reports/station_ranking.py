"""The stations of all the files of a run, from the worst to the best."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from compliance.models.findings import FAIL, NO_RULE_APPLIES, NOT_EVALUATED, PASS, WAIVED, WARN, Finding, Subject
from compliance.physics.arrays import Floats, Ints
from compliance.results.assessment import Assessment
from compliance.rules.stations.study import StationStudy

# Unlike in the verdict, a warning comes before what could not be judged.
_STATUS_ORDER = (FAIL, WARN, NOT_EVALUATED, WAIVED, PASS, NO_RULE_APPLIES)


@dataclass(frozen=True, kw_only=True)
class RankedStation:
    rank: int  # from 0, which is the worst station of the run
    index: int  # in the arrays of the ranking
    file_number: int
    assessment: Assessment  # of its file
    row: int  # in that file
    status: int  # the worst of its findings

    @property
    def study(self) -> StationStudy:
        return _study_of(self.assessment)

    @cached_property
    def subject(self) -> Subject:
        (subject,) = self.assessment.subjects(np.array([self.row]))
        return subject

    @cached_property
    def findings(self) -> list[Finding]:
        return self.assessment.findings_between(self.row, self.row + 1)

    @property
    def title(self) -> str:
        return title_of(self.subject)


def title_of(subject: Subject) -> str:
    if subject.name:
        return f"{subject.label} ({subject.name})"
    return subject.label


def _study_of(assessment: Assessment) -> StationStudy:
    assert assessment.stations is not None
    return assessment.stations


def _shown_status(assessment: Assessment) -> Ints:
    """The worst of each station. One that is undecided as a whole is not evaluated, whatever its findings say."""
    status = assessment.worst_status()
    undecided = np.array(list(assessment.undecided), np.intp)
    status[undecided] = np.minimum(status[undecided], NOT_EVALUATED)
    return status


def _least_margins(assessment: Assessment, *, in_degrees: bool) -> Floats:
    """Of each station, over the rules of pointing or else over those of power. NaN where it has no margin."""
    least = np.full(assessment.count, np.nan)
    for verdicts in assessment.verdicts:
        is_pointing_rule = verdicts.rule.unit == "deg"
        if is_pointing_rule == in_degrees:
            # Where only one of the two is a number, fmin takes that one.
            least[verdicts.rows] = np.fmin(least[verdicts.rows], verdicts.margin)
    return least


def _negative_part(margins: Floats) -> Floats:
    """The margin of each station that is over its limit; 0 for one that is within it, or has no margin."""
    over_limit = ~np.isnan(margins) & (margins < 0)
    return np.where(over_limit, margins, 0.0)


class Ranking:
    """Its arrays have an entry for each station, file after file. Only the few that are shown become objects."""

    def __init__(self, files: list[Assessment]) -> None:
        self._files = files
        self._file_number = np.repeat(np.arange(len(files)), [file.count for file in files])
        self._row = np.concatenate([np.arange(file.count) for file in files])
        pointings = [_study_of(file).stations.pointing for file in files]
        self.latitude_deg: Floats = np.concatenate([pointing.latitude_deg for pointing in pointings])
        self.longitude_deg: Floats = np.concatenate([pointing.longitude_deg for pointing in pointings])
        self.status: Ints = np.concatenate([_shown_status(file) for file in files])
        self.margin_db: Floats = np.concatenate([_least_margins(file, in_degrees=False) for file in files])
        self.margin_deg: Floats = np.concatenate([_least_margins(file, in_degrees=True) for file in files])
        self.total = len(self.status)
        # Those with a finding that is not a pass. They rank before all others.
        self.needing_attention = int(np.count_nonzero(self.status < PASS))

    @cached_property
    def _worst_first(self) -> Ints:
        by_status = np.zeros(self.total, int)
        for place, status in enumerate(_STATUS_ORDER):
            by_status[self.status == status] = place
        most_over_in_power = _negative_part(self.margin_db)
        most_over_in_pointing = _negative_part(self.margin_deg)
        # A station with no margin in power comes after those that have one.
        has_no_margin = np.isnan(self.margin_db)
        least_room_in_power = np.where(has_no_margin, 0, self.margin_db)
        keys = [by_status, most_over_in_power, most_over_in_pointing, has_no_margin, least_room_in_power]
        # lexsort goes by its last key first.
        return np.lexsort(keys[::-1])

    def worst(self, count: int) -> list[RankedStation]:
        """The worst stations, in order."""
        stations = []
        for rank, index in enumerate(self._worst_first[:count]):
            file_number = int(self._file_number[index])
            station = RankedStation(
                rank=rank,
                index=int(index),
                file_number=file_number,
                assessment=self._files[file_number],
                row=int(self._row[index]),
                status=int(self.status[index]),
            )
            stations.append(station)
        return stations


def chosen_for_sheets(candidates: list[RankedStation], most: int) -> list[RankedStation]:
    """The worst of some ranked stations, in their order.

    A station with many emissions has many like rows, which should not take every sheet.
    So within a status, the further rows of a station wait until every other station has had its turn.
    """
    seen: set[tuple[int, str]] = set()
    first_rows = []
    further_rows = []
    for station in candidates:
        identity = (station.file_number, station.subject.key)
        if identity in seen:
            further_rows.append(station)
        else:
            first_rows.append(station)
            seen.add(identity)
    queue = sorted(first_rows + further_rows, key=lambda station: _STATUS_ORDER.index(station.status))
    return sorted(queue[:most], key=lambda station: station.rank)
