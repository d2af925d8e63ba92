"""The remedies in words: that of each finding, and the one answer for each station. advice.py has their figures."""

import math
from functools import cached_property, lru_cache
from itertools import compress
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from compliance.models.criteria import Rule
from compliance.models.findings import EQUAL, StationRemedy, Subject
from compliance.notation.wording import figure, listed, rounded_up
from compliance.physics.arrays import Ints
from compliance.rules.stations.measured import Measured, StationRule
from compliance.rules.stations.study import StationStudy

if TYPE_CHECKING:
    from compliance.rules.stations.advice import Advice, RememberedAdvice

# The searches for a separation end at 180° when no angle is enough.
_NO_ANGLE_IS_ENOUGH_DEG = 179.9
_NO_AZIMUTH = "; no azimuth complies at this power"
# A register gives its powers to a tenth of a decibel, so the words for a few cases serve most of its stations.
_LIKE_CASES = 4096


class Remedy(NamedTuple):
    """Of one finding."""

    text: str
    details: dict[str, Any]


def _greatest_eirp_dbw(eirp_dbw: float, excess_db: float) -> float | None:
    """Rounded down to 0.1 dB."""
    if math.isnan(eirp_dbw):
        return None
    return math.floor((eirp_dbw - excess_db) * 10 + EQUAL) / 10


class _LessPower(NamedTuple):
    reduction_db: float
    greatest_eirp_dbw: float | None
    words: str


@lru_cache(maxsize=_LIKE_CASES)
def _less_power_for_all(excess_db: float, limited_by: str, eirp_dbw: float, atpc_db: float) -> _LessPower:
    """What meets all the rules of a station."""
    reduction_db = rounded_up(excess_db)
    greatest_eirp_dbw = _greatest_eirp_dbw(eirp_dbw, excess_db)
    words = f"lower the power by {reduction_db:.1f} dB for {limited_by}"
    if greatest_eirp_dbw is not None:
        words += f", to an e.i.r.p. of at most {figure(greatest_eirp_dbw, 1)} dBW"
        if atpc_db > 0:
            words += " in clear sky"
    return _LessPower(reduction_db, greatest_eirp_dbw, words)


@lru_cache(maxsize=_LIKE_CASES)
def _less_power_for_one(excess_db: float) -> Remedy:
    """What meets one rule. Its details are shared, and so are not to be changed."""
    reduction_db = rounded_up(excess_db)
    return Remedy(f"lower the power by {reduction_db:.1f} dB", {"power_reduction_db": reduction_db})


def _clear_azimuths_deg(advice: "Advice", n: int) -> list[float] | None:
    if math.isnan(advice.clockwise_deg.item(n)):
        return None
    return [advice.anticlockwise_deg.item(n), advice.clockwise_deg.item(n)]


def _turn(advice: "Advice", n: int) -> Remedy:
    """How the remedy of a pointing rule goes on, after the power."""
    azimuths_deg = _clear_azimuths_deg(advice, n)
    if azimuths_deg is None:
        return Remedy(_NO_AZIMUTH if advice.none_is_clear[n] else "", {})
    first_deg, last_deg = azimuths_deg
    text = f", or keep the azimuth outside {first_deg:.1f}°–{last_deg:.1f}°"
    return Remedy(text, {"keep_out_azimuth_deg": azimuths_deg})


def _turn_words(azimuths_deg: list[float], reduction_db: float, limited_by: str) -> str:
    each_once = dict.fromkeys(f"{azimuth_deg:.1f}°" for azimuth_deg in azimuths_deg)
    words = f"; or turn the antenna to an azimuth of {' or '.join(each_once)}"
    if reduction_db:
        words += f", and lower the power by {reduction_db:.1f} dB for {limited_by}"
    return words


class Adviser:
    """Gives the remedies of a file's stations. ``tests`` are all the station rules of the run."""

    def __init__(self, study: StationStudy, tests: list[tuple[Rule, StationRule]]) -> None:
        self._study = study
        self._tests = tests
        self._codes = [rule.code for rule, _ in tests]

    @cached_property
    def _advice(self) -> "RememberedAdvice":
        # A check that finds nothing starts sooner without this.
        from compliance.rules.stations.advice import RememberedAdvice

        return RememberedAdvice(self._study, self._tests)

    def prepare(self, rows: Ints) -> None:
        if len(rows):
            self._advice.of(rows)

    def turns(self, rows: Ints) -> list[Remedy]:
        advice = self._advice.of(rows)
        return [_turn(advice, n) for n in range(len(rows))]

    def _remedy(self, row: int, subject: Subject, advice: "Advice", n: int) -> StationRemedy:
        """The power comes first, since a link can seldom be turned."""
        stations = self._study.stations
        limited_by = self._codes[advice.limited_by.item(n)]
        reduction_db, greatest_eirp_dbw, words = _less_power_for_all(
            advice.excess_db.item(n), limited_by, stations.eirp_dbw.item(row), stations.atpc_db.item(row)
        )

        azimuths_deg = _clear_azimuths_deg(advice, n)
        when_turned_db = None
        if azimuths_deg is not None:
            when_turned_db = rounded_up(advice.excess_when_turned_db.item(n))
            # A turn is not worth naming if the power has to come down as far with it as without.
            if when_turned_db < reduction_db:
                words += _turn_words(azimuths_deg, when_turned_db, self._codes[advice.when_turned_limited_by[n]])
        elif advice.none_is_clear[n]:
            words += _NO_AZIMUTH
        elif advice.azimuth_looked_for[n]:
            words += "; no azimuth is known to be clear"

        not_evaluated = list(compress(self._codes, advice.not_evaluated[n].tolist()))
        if not_evaluated:
            words += f"; {listed(not_evaluated)} could not be evaluated, and may ask for more"
        return StationRemedy(
            subject=subject.label,
            file=stations.file,
            line=subject.line,
            key=subject.key,
            power_reduction_db=reduction_db,
            greatest_eirp_dbw=greatest_eirp_dbw,
            limited_by=limited_by,
            clear_azimuths_deg=azimuths_deg,
            power_reduction_when_turned_db=when_turned_db,
            not_evaluated=not_evaluated,
            message=words,
        )

    def remedies(self, rows: Ints) -> list[StationRemedy]:
        """For stations that break some rule."""
        if not len(rows):
            return []
        advice, subjects = self._advice.of(rows), self._study.subjects(rows)
        return [self._remedy(row, subjects[n], advice, n) for n, row in enumerate(rows.tolist())]


def remedies_of_rule(rows: Ints, measured: Measured, adviser: Adviser | None) -> list[Remedy]:
    """For stations that all break the rule which was measured. The power is what that rule alone asks for."""
    less_power = [_less_power_for_one(excess_db) for excess_db in measured.excess_db.tolist()]
    if measured.clearance is None or adviser is None:
        return less_power

    needed_deg = measured.clearance().needed_deg
    has_angle = ~np.isnan(needed_deg) & (needed_deg < _NO_ANGLE_IS_ENOUGH_DEG)
    both = []
    for n, (power, turn) in enumerate(zip(less_power, adviser.turns(rows), strict=True)):
        angle = {"needed_separation_deg": needed_deg.item(n)} if has_angle[n] else {}
        both.append(Remedy(power.text + turn.text, power.details | angle | turn.details))
    return both
