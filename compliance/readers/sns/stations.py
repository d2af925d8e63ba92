"""A group's test points, from its associated earth stations."""

from typing import NamedTuple

from pydantic import ValidationError

from compliance.models import input_limits
from compliance.models.criteria import Criteria
from compliance.models.filings import TestPoint
from compliance.models.imports import Omission, Remark, doubt
from compliance.notation.wording import east_west, plural, quoted
from compliance.physics.arrays import decibels
from compliance.readers.sns.antennas import is_seen
from compliance.readers.sns.joins import SUPPRESSED, Group
from compliance.readers.sns.tables import StationRow

_TEST_POINT = "P"
_OTHER_STATIONS = {"S": "a specific earth station", "T": "a typical earth station"}


class Points(NamedTuple):
    kept: tuple[TestPoint, ...]
    remarks: list[Remark]
    left_out: list[Omission]


def _test_point(row: StationRow) -> TestPoint | None:
    keys = {"name": row.stn_name, "latitude": row.lat_dec, "longitude": row.long_dec, "altitude_m": row.ant_alt}
    try:
        return TestPoint.model_validate(keys)
    except ValidationError:
        return None


def _described(row: StationRow) -> str:
    figures = {"lat_dec": row.lat_dec, "long_dec": row.long_dec, "ant_alt": row.ant_alt}
    given = ", ".join(f"{column} {value:g}" for column, value in figures.items() if value is not None)
    return f"station {quoted(row.stn_name)} ({given or 'no place'})"


def points_of(group: Group, satellite_deg: float) -> Points:
    kept: list[tuple[StationRow, TestPoint]] = []
    left_out = []
    for row in group.stations:
        if row.act_code == SUPPRESSED:
            left_out.append(Omission(_described(row), "it is suppressed"))
        elif row.stn_type in _OTHER_STATIONS:
            left_out.append(Omission(_described(row), f"it is {_OTHER_STATIONS[row.stn_type]}, and no test point"))
        elif row.stn_type != _TEST_POINT:
            left_out.append(Omission(_described(row), f"its type {quoted(row.stn_type)} is unknown", may_matter=True))
        elif (point := _test_point(row)) is None:
            left_out.append(Omission(_described(row), "a figure is missing or out of range", may_matter=True))
        elif len(kept) == input_limits.TEST_POINTS:
            left_out.append(Omission(_described(row), "a beam cannot hold more test points", may_matter=True))
        else:
            kept.append((row, point))

    # One hidden point fails a check. If all are hidden, they have been misread, and a check may refuse them.
    if not any(is_seen((point.latitude, point.longitude), satellite_deg) for _, point in kept):
        why = f"the satellite at {east_west(satellite_deg)} sees none of the group's test points"
        left_out += [Omission(_described(row), why, may_matter=True) for row, _ in kept]
        kept = []

    remarks = []
    if lost := sum(omission.may_matter for omission in left_out):
        remarks.append(doubt(f"It lacks {plural(lost, 'test point')} listed as left out. Add what is missing."))
    return Points(kept=tuple(point for _, point in kept), remarks=remarks, left_out=left_out)


def receiver_doubts(group: Group, region: int, criteria: Criteria) -> list[Remark]:
    """The database lacks what a filing's receiver needs, so the reference one is used. It must not be the better."""
    rule = criteria["BSS-CN"]
    rows = [row for row in group.stations if row.act_code != SUPPRESSED]
    dishes_m = [row.ant_diam for row in rows if row.ant_diam]
    merits_db_k = [
        row.gain - float(decibels(row.noise_t)) for row in rows if row.gain and row.noise_t and row.noise_t > 0
    ]
    dish_m, merit_db_k = rule["reference_dish_m"], rule.regional(region, "merit_db_k")
    if merits_db_k and min(merits_db_k) < merit_db_k:
        has = f"a G/T of {min(merits_db_k):.2f} dB/K, below the reference receiver's {merit_db_k:g}"
    elif dishes_m and min(dishes_m) < dish_m:
        has = f"a {min(dishes_m):g} m dish, smaller than the reference receiver's {dish_m:g} m"
    else:
        return []
    return [doubt(f"One of its earth stations has {has}. Give receiver.")]
