"""Rules on a beam's size, aim and position."""

import math

import numpy as np

from compliance.models.criteria import Rule
from compliance.models.findings import EQUAL
from compliance.notation.wording import beside, east_west, listed, rounded_up
from compliance.physics.arrays import wrap_deg
from compliance.physics.beams import HALF_POWER_DB
from compliance.physics.patterns import peak_gain_dbi
from compliance.rules.beams.outcomes import Outcome, cannot_tell
from compliance.rules.beams.study import BeamStudy, ellipse_text

# Longitudes count east or west from about the middle of a Region, so that 170°W is east of 146°E.
_REGION_MIDDLE_DEG = {1: 50.0, 2: -90.0}


def _smallest(study: BeamStudy) -> str | None:
    return f"file the beam {ellipse_text(study.fit.rounded)}" if study.fit else None


def coverage(study: BeamStudy, rule: Rule) -> Outcome:
    if lacking := study.lacking("area"):
        return cannot_tell(lacking, HALF_POWER_DB)
    view, gain_db = study.view, study.worst_gain_db
    outside: dict[int, tuple[str, float]] = {}
    for index in np.argsort(gain_db, kind="stable")[: int((gain_db < HALF_POWER_DB - EQUAL).sum())]:
        spot = int(view.corners[index])
        outside.setdefault(int(view.owner[spot]), (view.label(spot), float(HALF_POWER_DB - gain_db[index])))
    worst_db = float(gain_db.min()) if len(gain_db) else math.nan
    if not outside and not view.unseen:
        where = view.label(int(view.corners[gain_db.argmin()]))
        fitted = (
            f" of the fitted beam {ellipse_text(study.fit.rounded)}" if study.fit and not study.entry.ellipse else ""
        )
        return Outcome(
            worst_db,
            HALF_POWER_DB,
            f"the worst gain{fitted} is {beside(worst_db, HALF_POWER_DB, 2)} dB, at {where} (limit -3)",
        )

    by_db = [f"{label} by {beside(short_db, 0, 2)} dB" for label, short_db in outside.values()]
    faults = [f"outside the -3 dB contour under the tolerances: {listed(by_db, most=8)}"] * bool(outside)
    faults += [f"the satellite cannot see {listed(view.unseen, most=8)}"] * bool(view.unseen)
    if (share := study.share_covered) is not None:
        area = "service area" if any(part.area for part in view.area.parts.values()) else "area between the test points"
        faults.append(f"{min(math.floor(share * 1000) / 10, 99.9):.1f} % of the {area} is covered")
    remedy = _smallest(study)
    if view.unseen:
        remedy = "move the satellite, or leave out what it cannot see" + f" and {remedy}" * bool(outside)
    details = {
        "outside": [{"name": label, "by_db": short_db} for label, short_db in outside.values()],
        "unseen": view.unseen,
        "share_covered": share,
        "smallest_beam": study.fit.rounded._asdict() if study.fit else None,
    }
    # A gain within the limit would read as a pass, when what fails is out of sight.
    return Outcome(worst_db if outside else math.nan, HALF_POWER_DB, "; ".join(faults), remedy, details, broken=True)


def beamwidth(study: BeamStudy, rule: Rule) -> Outcome:
    limit = rule.regional(study.region, "deg")
    if not study.beam:
        return cannot_tell(study.lacking("beam"), limit)
    minor = study.beam.ellipse.minor_deg
    return Outcome(
        minor,
        limit,
        f"the minor width is {beside(minor, limit, 2)}° (at least {limit:g}°)",
        f"widen each axis to at least {limit:g}°",
    )


def elevation(study: BeamStudy, rule: Rule) -> Outcome:
    limit, view = rule["limit_deg"], study.view
    if lacking := study.lacking("area"):
        return cannot_tell(lacking, limit)
    spot = int(view.look.elevation_deg.argmin())
    lowest = float(view.look.elevation_deg[spot])
    unseen = f"; the satellite cannot see {listed(view.unseen, most=8)}" * bool(view.unseen)
    return Outcome(
        lowest,
        limit,
        f"the lowest elevation is {beside(lowest, limit)}°, at {view.label(spot)} (at least {limit:g}°){unseen}",
        (f"move the satellite toward {east_west(view.longitude[spot], 0)}, or trim the area"),
    )


def band(study: BeamStudy, rule: Rule) -> Outcome:
    if lacking := study.lacking("channels"):
        return cannot_tell(lacking, 0)
    low, high = rule.band(f"region_{study.region}_band_mhz")
    room_mhz = np.minimum(study.centres_mhz - low, high - study.centres_mhz) - study.channel_width_mhz / 2
    worst, edges = int(room_mhz.argmin()), f"{low:,.0f}–{high:,.0f} MHz (Region {study.region})"
    beyond = [str(channel) for channel, room in zip(study.channels, room_mhz, strict=True) if room < -EQUAL]
    side = "outside" if beyond else "inside"
    message = (
        f"channel {study.channels[worst]} {'reaches' if beyond else 'stays'} "
        f"{abs(room_mhz[worst]):.2f} MHz {side} {edges}"
    )
    return Outcome(
        float(room_mhz[worst]), 0, message, f"drop channel{'s' * (len(beyond) > 1)} {listed(beyond, most=12)}"
    )


def orbit(study: BeamStudy, rule: Rule) -> Outcome | None:
    if study.region == 3:
        return None
    middle = _REGION_MIDDLE_DEG[study.region]
    east = middle + float(wrap_deg(study.satellite_deg - middle))
    at = f"the satellite is at {east_west(study.satellite_deg)}"
    if study.region == 2:
        limit = rule["region_2_west_deg"]
        return Outcome(
            -east, limit, f"{at} (no further west than {limit:g}°W)", f"move it to {limit:g}°W or east of that"
        )
    low, high = rule.band("region_1_band_mhz")
    inside = np.maximum(low - study.centres_mhz, study.centres_mhz - high) < study.channel_width_mhz / 2 - EQUAL
    limit = rule["region_1_east_deg"]
    if study.channels and not inside.any():
        return None
    if not study.channels and east > limit + EQUAL:
        return cannot_tell(["channels"], limit)
    remedy = f"move it to {limit:g}°E or west of that, or use only channels above {high:,.0f} MHz"
    return Outcome(east, limit, f"{at} (no further east than {limit:g}°E in {low:,.0f}–{high:,.0f} MHz)", remedy)


def gain(study: BeamStudy, rule: Rule) -> Outcome | None:
    declared, limit = study.entry.gain_dbi, rule["tolerance_db"]
    if declared is None:
        return None
    if not study.beam:
        return cannot_tell(study.lacking("beam"), limit)
    expected = peak_gain_dbi(*study.beam.ellipse[2:4])
    gap = abs(declared - expected)
    message = (
        f"the declared {declared:g} dBi is {beside(gap, limit, 2)} dB from the "
        f"{expected:.2f} dBi of a beam this size (limit {limit:g})"
    )
    return Outcome(gap, limit, message, f"declare {expected:.2f} dBi, or check the widths")


def oversize(study: BeamStudy, rule: Rule) -> Outcome:
    limit = rule["limit_ratio"]
    if not study.beam or not study.fit:
        return cannot_tell(study.lacking("area") or ["a service area that the satellite sees"], limit)
    ratio = study.beam.ellipse.area_deg2 / study.fit.exact.area_deg2
    message = f"the beam is {beside(ratio, limit, 2)} times the size of the smallest that covers (limit {limit:g})"
    return Outcome(ratio, limit, message, _smallest(study))


def axis_ratio(study: BeamStudy, rule: Rule) -> Outcome:
    limit = rule["limit_ratio"]
    if not study.beam:
        return cannot_tell(study.lacking("beam"), limit)
    major, minor = study.beam.ellipse[2:4]
    remedy = f"widen the minor axis to {rounded_up(major / max(limit, 1), 2):.2f}°, or share the area between two beams"
    return Outcome(
        major / minor,
        limit,
        f"the major axis is {beside(major / minor, limit, 2)} times the minor (limit {limit:g})",
        remedy,
    )
