"""The other readings of the stations that are in doubt, laid out as stations so that every rule can judge them.

Doubts about different things hold together: a beam may be both stronger than was read and aimed elsewhere. So a
station has one reading for each combination of its doubts. Past 255 of them, its power and its aim count as unknown.
"""

from collections import defaultdict
from dataclasses import dataclass, fields, replace
from typing import NamedTuple

import numpy as np

from compliance.models.doubts import ColumnPlace, Doubt, Reading
from compliance.models.stations import Stations
from compliance.physics.arrays import Bools, Ints
from compliance.physics.separation import Pointing

_POINTING_NAMES = frozenset(field.name for field in fields(Pointing))
_MOST_COMBINATIONS = 255  # which eight doubts about different things give


class _Combination(NamedTuple):
    doubts: tuple[Doubt, ...]
    rows: Ints  # the stations that have all of those doubts


@dataclass(frozen=True, eq=False, kw_only=True)
class Choices:
    """Which readings there are. Its arrays have an entry for each, and those of one station stand together."""

    station_row: Ints  # in ascending order
    combination: Ints  # an index into the combinations
    combinations: list[tuple[Doubt, ...]]

    def take(self, kept: Bools | slice) -> "Choices":
        return replace(self, station_row=self.station_row[kept], combination=self.combination[kept])

    def of_stations(self, first_row: int, end_row: int) -> slice:
        first, end = np.searchsorted(self.station_row, [first_row, end_row]).tolist()
        return slice(first, end)


@dataclass(frozen=True, eq=False, kw_only=True)
class OtherReadings(Choices):
    """The same with their values. ``stations`` has one for each reading."""

    stations: Stations
    is_a_station: Bools
    is_another_station: Bools  # in the same row
    has_unknown_rise: Bools  # in power, which may break a rule but cannot mend one

    def of_station(self, row: int) -> range:
        """The indices of one station's readings."""
        own = self.of_stations(row, row + 1)
        return range(own.start, own.stop)

    def doubts_of(self, index: int) -> tuple[Doubt, ...]:
        return self.combinations[int(self.combination[index])]


def _subject_of(doubt: Doubt) -> frozenset[str]:
    """What a doubt changes. Two that change just the same values are alternatives, and cannot hold together."""
    return frozenset(doubt.reading.values())


def _has_too_many(is_doubted: dict[Doubt, Bools], count: int) -> Bools:
    ways_to_read: dict[frozenset[str], Ints] = defaultdict(lambda: np.ones(count, np.int64))
    for doubt, rows in is_doubted.items():
        ways_to_read[_subject_of(doubt)] += rows
    combination_count = np.prod(list(ways_to_read.values()), axis=0, dtype=np.float64) - 1
    return np.asarray(combination_count > _MOST_COMBINATIONS)


def _every_combination(is_doubted: dict[Doubt, Bools]) -> list[_Combination]:
    combinations: list[_Combination] = []
    for doubt, has_it in is_doubted.items():
        subject = _subject_of(doubt)
        with_this_doubt = [_Combination((doubt,), np.flatnonzero(has_it))]
        for earlier in combinations:
            rows = earlier.rows[has_it[earlier.rows]]
            if len(rows) and all(_subject_of(other) != subject for other in earlier.doubts):
                with_this_doubt.append(_Combination((*earlier.doubts, doubt), rows))
        combinations += [combination for combination in with_this_doubt if len(combination.rows)]
    return combinations


def _in_place_of_combinations(
    stations: Stations, is_doubted: dict[Doubt, Bools], too_many: Bools
) -> list[_Combination]:
    """Each doubt alone, and each with all unknown that the others might change."""
    unknown = np.full(stations.table_row.max() + 1, np.nan)
    all_together = Doubt(
        rows=stations.table_row[too_many],
        column=ColumnPlace("the row", number=None),
        reason=lambda _: "has too many doubts to be judged in every combination of them",
        settle="rename or map the unread columns of power, width, frequency, antenna and aim, or ignore them in a map",
        reading=Reading(more_power_db=unknown, widest_mhz=unknown, azimuth_deg=unknown, elevation_deg=unknown),
    )
    combinations = [_Combination((all_together,), np.flatnonzero(too_many))]
    for doubt, has_it in is_doubted.items():
        rows = np.flatnonzero(has_it & too_many)
        if len(rows):
            combinations += [_Combination((doubt,), rows), _Combination((doubt, all_together), rows)]
    return combinations


def choices_of(stations: Stations) -> Choices | None:
    """None if no station is in doubt."""
    if not stations.doubts:
        return None
    is_doubted = {doubt: np.isin(stations.table_row, doubt.rows) for doubt in stations.doubts}
    too_many = _has_too_many(is_doubted, len(stations))
    combinations = _every_combination({doubt: has_it & ~too_many for doubt, has_it in is_doubted.items()})
    if too_many.any():
        combinations += _in_place_of_combinations(stations, is_doubted, too_many)
    if not combinations:
        return None

    station_row = np.concatenate([each.rows for each in combinations])
    index = np.repeat(np.arange(len(combinations), dtype=np.int32), [len(each.rows) for each in combinations])
    by_station = np.argsort(station_row, kind="stable")
    return Choices(
        station_row=station_row[by_station],
        combination=index[by_station],
        combinations=[each.doubts for each in combinations],
    )


def laid_out(stations: Stations, choices: Choices) -> OtherReadings:
    """Where two doubts of a combination give the same value, the later counts."""
    # Taking rows copies the arrays, so the stations as they were read stay as they are.
    reread = replace(stations.take(choices.station_row), doubts=())
    more_power_db = np.zeros(len(reread))
    is_a_station = np.ones(len(reread), bool)
    is_another_station = np.zeros(len(reread), bool)
    for index in np.unique(choices.combination).tolist():
        own = np.flatnonzero(choices.combination == index)
        for doubt in choices.combinations[index]:
            if doubt.reading.not_a_station:
                is_a_station[own] = False
            if doubt.reading.is_another_station:
                is_another_station[own] = True
            for name, values in doubt.reading.values().items():
                if name == "more_power_db":
                    column = more_power_db
                else:
                    column = getattr(reread.pointing if name in _POINTING_NAMES else reread, name)
                column[own] = values[reread.table_row[own]]

    return OtherReadings(
        station_row=choices.station_row,
        combination=choices.combination,
        combinations=choices.combinations,
        stations=replace(
            reread,
            eirp_dbw=reread.eirp_dbw + more_power_db,
            antenna_power_dbw=reread.antenna_power_dbw + more_power_db,
            declared_density_dbw_mhz=reread.declared_density_dbw_mhz + more_power_db,
        ),
        is_a_station=is_a_station,
        is_another_station=is_another_station,
        has_unknown_rise=np.isnan(more_power_db) | np.isnan(reread.atpc_db),
    )


def other_readings(stations: Stations) -> OtherReadings | None:
    """All of them at once, which is for a few stations. None if none is in doubt."""
    choices = choices_of(stations)
    return None if choices is None else laid_out(stations, choices)
