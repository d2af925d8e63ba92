"""BSS-ECLIPSE: planning advice after Kang, that eclipses fall in the nightly break in broadcasting.

By the local clock, over all the eclipses of a year, with the programme on the air from 06:00 to 24:00:

    min(earliest start − 24:00, 06:00 of the next day − latest end) ≥ 0 min
"""

from typing import NamedTuple

from compliance.models.criteria import Rule
from compliance.notation.wording import beside, clock
from compliance.physics.arrays import Bools, Floats
from compliance.rules.beams.outcomes import Outcome
from compliance.rules.beams.study import BeamStudy

# The Earth's shadow comes this much later for each degree that the satellite moves west.
_MINUTES_A_DEGREE = 4
# An advised move goes a little further than needed, since that rate is not exact.
_SPARE_DEG = 0.02


class Night(NamedTuple):
    """The eclipses of a year against the nightly break. A negative room is an overlap with the programme."""

    earliest_start_h: float
    latest_end_h: float
    after_close_min: float
    before_opening_min: float


def night_of(study: BeamStudy, rule: Rule) -> Night:
    from compliance.physics.sun import night_hours

    earliest_start_h, latest_end_h = night_hours(study.eclipses, study.utc_offset_h)
    on_air_h, off_air_h = rule.band("on_air_h")

    # Of the breaks of successive nights, the one whose middle is nearest to that of the eclipses.
    break_middle_h = (off_air_h + on_air_h + 24) / 2
    eclipse_middle_h = (earliest_start_h + latest_end_h) / 2
    whole_days_h = 24 * round((eclipse_middle_h - break_middle_h) / 24)
    after_close_min = (earliest_start_h - off_air_h - whole_days_h) * 60
    before_opening_min = (on_air_h + 24 + whole_days_h - latest_end_h) * 60
    return Night(earliest_start_h, latest_end_h, after_close_min, before_opening_min)


def check(study: BeamStudy, rule: Rule) -> Outcome:
    earliest_start_h, latest_end_h, after_close_min, before_opening_min = night_of(study, rule)
    on_air_h, off_air_h = rule.band("on_air_h")
    room_min = min(after_close_min, before_opening_min)

    time_kept = "mean solar time" if study.network.utc_offset_h is None else "local time"
    relation = "clear of" if room_min >= 0 else "into"
    closing = "24:00" if off_air_h == 24 else clock(off_air_h)
    earliest_start, latest_end = clock(earliest_start_h), clock(latest_end_h)
    return Outcome(
        value=room_min,
        limit=0,
        message=(
            f"eclipses run from {earliest_start} at the earliest to {latest_end} at the latest, {time_kept}: "
            f"{beside(abs(room_min), 0, 0)} min {relation} {clock(on_air_h)}–{closing}"
        ),
        details={"earliest_start": earliest_start, "latest_end": latest_end, "utc_offset_h": study.utc_offset_h},
    )


def is_clear(study: BeamStudy, rule: Rule, positions_deg: Floats) -> Bools:
    """Whether the eclipses would fall in the break, from each of some other positions."""
    night = night_of(study, rule)
    slack_min = night.after_close_min + night.before_opening_min
    # The eclipses may go west until they end with the break. Measured from there, the positions repeat each turn.
    westmost_deg = study.satellite_deg - night.before_opening_min / _MINUTES_A_DEGREE
    east_of_it_deg = (positions_deg - westmost_deg) % 360
    return (east_of_it_deg >= _SPARE_DEG) & (east_of_it_deg <= slack_min / _MINUTES_A_DEGREE - _SPARE_DEG)
