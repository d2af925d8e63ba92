"""The other readings of the stations that are in doubt, laid out as stations so that every rule can judge them.

Doubts about different things hold together: a beam may be both stronger than was read and aimed elsewhere. So a
station has one reading for each combination of its doubts.
"""

from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from compliance.models.doubts import Doubt
from compliance.models.stations import Stations
from compliance.physics.arrays import Bools, Ints
from compliance.physics.separation import Pointing

_POINTING_NAMES = frozenset(field.name for field in fields(Pointing))


class _Combination(NamedTuple):
    doubts: tuple[Doubt, ...]
    rows: Ints  # the stations that have all of those doubts


@dataclass(frozen=True, eq=False, kw_only=True)
class OtherReadings:
    """Its arrays and its stations have one entry for each reading. Those of one station stand together."""

    stations: Stations
    station_row: Ints  # of the station that it is a reading of, in ascending order
    is_a_station: Bools
    has_unknown_rise: Bools  # in power, which may break a rule but cannot mend one
    combination: Ints  # an index into the combinations
    combinations: list[tuple[Doubt, ...]]

    def of_station(self, row: int) -> range:
        """The indices of one station's readings."""
        first, end = np.searchsorted(self.station_row, [row, row + 1]).tolist()
        return range(first, end)

    def doubts_of(self, index: int) -> tuple[Doubt, ...]:
        return self.combinations[int(self.combination[index])]


def _are_alternatives(one: Doubt, other: Doubt) -> bool:
    """Two doubts that change just the same values cannot hold together."""
    return one.reading.values().keys() == other.reading.values().keys()


def _combinations(stations: Stations) -> list[_Combination]:
    combinations: list[_Combination] = []
    for doubt in stations.doubts:
        is_doubted = np.isin(stations.table_row, doubt.rows)
        with_this_doubt = [_Combination((doubt,), np.flatnonzero(is_doubted))]
        for earlier in combinations:
            rows = earlier.rows[is_doubted[earlier.rows]]
            if len(rows) and not any(_are_alternatives(doubt, other) for other in earlier.doubts):
                with_this_doubt.append(_Combination((*earlier.doubts, doubt), rows))
        combinations += [combination for combination in with_this_doubt if len(combination.rows)]
    return combinations


def _changed_values(stations: Stations, combination: _Combination) -> dict[str, NDArray[Any]]:
    """By name, the values that some doubts give to their stations. Where two give the same one, the later counts."""
    table_rows = stations.table_row[combination.rows]
    changed = {}
    for doubt in combination.doubts:
        for name, values in doubt.reading.values().items():
            changed[name] = values[table_rows]
    return changed


def other_readings(stations: Stations) -> OtherReadings | None:
    """None if no station is in doubt."""
    combinations = _combinations(stations)
    if not combinations:
        return None
    station_row = np.concatenate([combination.rows for combination in combinations])
    combination_index = np.repeat(np.arange(len(combinations)), [len(each.rows) for each in combinations])

    # Taking rows copies the arrays, so the stations as they were read stay as they are.
    reread = replace(stations.take(station_row), doubts=())
    more_power_db = np.zeros(len(station_row))
    is_a_station = np.ones(len(station_row), bool)
    start = 0
    for combination in combinations:
        block = slice(start, start + len(combination.rows))
        start = block.stop
        is_a_station[block] = not any(doubt.reading.not_a_station for doubt in combination.doubts)
        for name, values in _changed_values(stations, combination).items():
            if name == "more_power_db":
                more_power_db[block] = values
            else:
                owner = reread.pointing if name in _POINTING_NAMES else reread
                getattr(owner, name)[block] = values

    reread = replace(
        reread,
        eirp_dbw=reread.eirp_dbw + more_power_db,
        antenna_power_dbw=reread.antenna_power_dbw + more_power_db,
        declared_density_dbw_mhz=reread.declared_density_dbw_mhz + more_power_db,
    )
    has_unknown_rise = np.isnan(more_power_db) | np.isnan(reread.atpc_db)
    by_station = np.argsort(station_row, kind="stable")
    return OtherReadings(
        stations=reread.take(by_station),
        station_row=station_row[by_station],
        is_a_station=is_a_station[by_station],
        has_unknown_rise=has_unknown_rise[by_station],
        combination=combination_index[by_station],
        combinations=[combination.doubts for combination in combinations],
    )
