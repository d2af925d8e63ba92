"""BSS-ECLIPSE: planning advice after Kang, that eclipses fall in the nightly break in broadcasting.

By the local clock, over all the eclipses of a year, with the programme on the air from 06:00 to 24:00:

    min(earliest start − 24:00, 06:00 of the next day − latest end) ≥ 0 min
"""

from typing import NamedTuple

from compliance.models.criteria import Rule
from compliance.notation.wording import beside, clock, east_west, rounded_up
from compliance.physics.arrays import wrap_deg
from compliance.rules.beams.outcomes import Outcome
from compliance.rules.beams.study import BeamStudy

# The Earth's shadow comes this much later for each degree that the satellite moves west.
_MINUTES_A_DEGREE = 4
# An advised move goes a little further than needed, since that rate is not exact.
_SPARE_DEG = 0.02
# The break has to be this much longer than the eclipses' span before any position can be advised.
_LEAST_SLACK_MIN = 1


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
        remedy=_remedy(study, after_close_min=after_close_min, before_opening_min=before_opening_min),
        details={"earliest_start": earliest_start, "latest_end": latest_end, "utc_offset_h": study.utc_offset_h},
    )


def _remedy(study: BeamStudy, *, after_close_min: float, before_opening_min: float) -> str:
    batteries = "carry batteries for the full power"
    if after_close_min + before_opening_min <= _LEAST_SLACK_MIN:
        return batteries
    overlap_min = -min(after_close_min, before_opening_min)
    move_deg = rounded_up(overlap_min / _MINUTES_A_DEGREE + _SPARE_DEG)
    starts_too_early = after_close_min < before_opening_min
    if starts_too_early:
        direction, position_deg = "west", study.satellite_deg - move_deg
    else:
        direction, position_deg = "east", study.satellite_deg + move_deg
    return f"move the satellite {direction} to {east_west(float(wrap_deg(position_deg)))}, or {batteries}"
