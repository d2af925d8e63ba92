"""What a station rule is, and what it returns.

A rule is given the rows of some stations, and every array that it returns has one entry for each of them. It is
called on a file's stations for their statuses, and again on those that are shown for their words.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from compliance.models.criteria import Rule
from compliance.physics.arrays import Bools, Floats, Ints
from compliance.rules.stations.needs import Needs
from compliance.rules.stations.study import StationStudy


class Clearance(NamedTuple):
    """The least separation at which each beam meets a pointing rule at its present power. It is not for sectors."""

    needed_deg: Floats  # 0 where any will do, and NaN where the pattern or the power is not known
    # For a rule on the relay positions, with one column a position. None is for a rule on the whole arc.
    # It may have to trace gas and terrain, which only the search for a clear azimuth needs.
    by_position_deg: Callable[[], Floats] | None = None


def _no_details(n: int) -> dict[str, Any]:
    return {}


@dataclass(frozen=True, eq=False, kw_only=True)
class Measured:
    """A station for which neither ``met`` nor ``broken`` holds is not evaluated."""

    met: Bools  # whatever the inputs that are missing may be
    broken: Bools  # likewise
    # The figures to show, NaN where there is none. Where an input is missing, the value is the worst it can be.
    value: Floats
    limit: Floats
    margin: Floats
    # Every remedy starts with less power. So each station that breaks the rule needs a reduction that meets it.
    excess_db: Floats
    describe: Callable[[int], str]  # the message of the n-th station, if it was evaluated
    details: Callable[[int], dict[str, Any]] = _no_details
    clearance: Callable[[], Clearance] | None = None  # None where turning the antenna cannot help
    by_our_method: Bools | None = None  # where the value rests on a step that is in no ITU text


def _no_short_cut(study: StationStudy, rule: Rule, rows: Ints) -> Bools:
    return np.zeros(len(rows), bool)


class StationRule(NamedTuple):
    may_apply: Callable[[StationStudy, Rule, Ints], Bools]
    measure: Callable[[StationStudy, Rule, Ints], Measured]
    needs: Needs
    # A short cut for a rule that is slow to measure: some of the stations that ``measure`` would find to meet it.
    plainly_met: Callable[[StationStudy, Rule, Ints], Bools] = _no_short_cut
    in_shared_bands: bool = False  # its findings then say where the band is shared
    only_where_fully_shared: bool = False  # and not in the bands that are subject only to Nos. 21.3 and 21.5
