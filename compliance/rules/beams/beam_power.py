"""Rules on a beam's signal: not too strong, strong enough in the rain, and on the air when it is needed."""

import math

import numpy as np

from compliance.models.criteria import Rule
from compliance.models.findings import EQUAL
from compliance.notation.wording import beside, clock, east_west, listed, place, plural, rounded_up
from compliance.physics import footprint
from compliance.physics.arrays import Floats, wrap_deg
from compliance.rules.beams.outcomes import Outcome, cannot_tell
from compliance.rules.beams.study import BeamStudy

RECEPTION_NEEDS = ("area", "beam", "eirp", "channels")


def greatest_flux(study: BeamStudy, rule: Rule) -> Outcome | None:
    limit = rule["limit_dbw_m2"]
    if study.region == 2 or study.entry.status != "list":
        return None
    if not study.beam or study.entry.eirp_dbw is None:
        return cannot_tell(study.lacking("beam", "eirp"), limit)
    latitude, longitude, flux = footprint.strongest_point(study.beam)
    pfd = study.entry.eirp_dbw + flux
    message = (
        f"the greatest free-space pfd is {beside(pfd, limit)} dB(W/m²), "
        f"at {place(latitude, longitude)} (limit {limit:g})"
    )
    return Outcome(pfd, limit, message, f"lower the e.i.r.p. by {rounded_up(pfd - limit):.1f} dB")


def _weakest(study: BeamStudy, rule: Rule, limit: float, what: str) -> Outcome:
    if lacking := study.lacking(*RECEPTION_NEEDS):
        return cannot_tell(lacking, limit)
    if study.view.unseen:
        message = f"no signal reaches {listed(study.view.unseen, most=8)}, below the satellite's horizon"
        return Outcome(math.nan, limit, message, "move the satellite, or leave out what it cannot see", broken=True)
    from compliance.physics import propagation

    share = rule["worst_month_percent"]
    try:
        reception = study.reception(share)
    except propagation.OutOfRangeError as error:
        return Outcome(math.nan, limit, f"cannot be evaluated: {error}")
    doubt = ""
    if study.view.look.elevation_deg.min() < propagation.LOWEST_ELEVATION_DEG:
        low = study.view.label(int(study.view.look.elevation_deg.argmin()))
        doubt = f"P.618 holds from {propagation.LOWEST_ELEVATION_DEG:g}° to 90° of elevation, and {low} lies lower"
    elif not reception.known.all():
        doubt = f"the climate maps have no data at {reception.names[int(reception.known.argmin())]}"
    if not reception.known.any():
        return Outcome(math.nan, limit, f"cannot be evaluated: {doubt}")

    levels = reception.carrier_to_noise_db if what == "C/N" else reception.pfd_dbw_m2
    worst = int(np.nanargmin(levels))
    level, loss_db = float(levels[worst]), float(reception.attenuation.total_db[worst])
    edition = propagation.editions(618)[0]
    message = (
        f"{what} falls to {beside(level, limit)} {rule.unit} at "
        f"{reception.names[worst]} for {share:g} % of the worst month, "
        f"with {loss_db:.1f} dB of atmospheric loss by {edition} (at least {limit:g})"
    )
    remedy = f"raise the e.i.r.p. by {rounded_up(limit - level):.1f} dB"
    details = {
        "latitude": float(reception.latitude[worst]),
        "longitude": float(reception.longitude[worst]),
        "attenuation_db": loss_db,
        "points_studied": int(reception.known.sum()),
        "models": propagation.editions(),
    }
    if what == "C/N":
        details["dish_needed_m"] = dish_m = float(reception.dish_needed_m(limit)[worst])
        remedy += f", or receive with a {rounded_up(dish_m, 2):.2f} m dish"
    return Outcome(level, limit, message, remedy, details, doubt=doubt)


def edge_flux(study: BeamStudy, rule: Rule) -> Outcome:
    return _weakest(study, rule, rule.regional(study.region, "dbw_m2"), "the pfd")


def carrier_to_noise(study: BeamStudy, rule: Rule) -> Outcome:
    return _weakest(study, rule, rule["limit_db"], "C/N")


def eclipse(study: BeamStudy, rule: Rule) -> Outcome:
    from compliance.physics.sun import night_hours

    start_h, end_h = night_hours(study.eclipses, study.utc_offset_h)
    on_h, off_h = rule.band("on_air_h")
    # Measure from the nearest break between closing down and going on the air again.
    days = 24 * round(((start_h + end_h) - (off_h + on_h + 24)) / 48)
    after_min, before_min = (start_h - off_h - days) * 60, (on_h + 24 + days - end_h) * 60
    room_min = min(after_min, before_min)
    local = "local time" if study.network.utc_offset_h is not None else "mean solar time"
    message = (
        f"eclipses run from {clock(start_h)} at the earliest to {clock(end_h)} at the latest, {local}: "
        f"{beside(abs(room_min), 0, 0)} min {'clear of' if room_min >= 0 else 'into'} {on_h:02g}:00–{off_h:02g}:00"
    )
    # The shadow comes four minutes later for each degree west.
    shift_deg = rounded_up(-room_min / 4 + 0.02) * (-1 if after_min < before_min else 1)
    remedy = (
        f"move the satellite {'west' if shift_deg < 0 else 'east'} to "
        f"{east_west(float(wrap_deg(study.satellite_deg + shift_deg)))}, or "
    )
    details = {"earliest_start": clock(start_h), "latest_end": clock(end_h), "utc_offset_h": study.utc_offset_h}
    return Outcome(
        room_min, 0, message, remedy * (after_min + before_min > 1) + "carry batteries for the full power", details
    )


def _mask_dbw_m2(rule: Rule, angle_deg: float) -> float | None:
    for piece, upper in enumerate(rule.figures["up_to_deg"]):
        if angle_deg < upper - EQUAL:
            constant, log, square = (
                rule.figures[key][piece] for key in ("constant_dbw_m2", "log_factor_db", "square_factor_db")
            )
            return float(constant + log * math.log10(max(angle_deg, 1e-9)) + square * angle_deg**2)
    return None


def _protected_points(other: BeamStudy) -> tuple[Floats, Floats, list[str]]:
    """A neighbour's test points, or where it has none, a sample of its service area."""
    view = other.view
    if view.point_count:
        return view.latitude[: view.point_count], view.longitude[: view.point_count], view.names
    latitude, longitude, _, names = view.sample()
    return latitude, longitude, names


def neighbour(study: BeamStudy, rule: Rule, others: list[BeamStudy]) -> Outcome | None:
    worst: Outcome | None = None
    unknown: list[str] = []
    affected: set[str] = set()
    for other in others:
        spacing_deg = abs(float(wrap_deg(other.satellite_deg - study.satellite_deg)))
        angle_deg = max(spacing_deg - 2 * rule["station_keeping_deg"], 0)
        limit = _mask_dbw_m2(rule, angle_deg)
        same = other.network.administration.strip().casefold() == study.network.administration.strip().casefold()
        if limit is None or same or 2 in (study.region, other.region):
            continue
        apart_mhz = np.abs(study.centres_mhz[:, None] - other.centres_mhz)
        if apart_mhz.size and apart_mhz.min() >= (study.channel_width_mhz + other.channel_width_mhz) / 2 - EQUAL:
            continue
        theirs = f"{other.network.administration} {other.entry.name}"
        lacking = study.lacking("beam", "eirp", "channels") + [
            f"{gap} of {theirs}" for gap in other.lacking("area", "channels")
        ]
        unknown += lacking
        if lacking:
            continue
        latitude, longitude, names = _protected_points(other)
        pfd = study.pfd_dbw_m2(latitude, longitude)
        if not np.isfinite(pfd).any():
            continue
        level = float(np.nanmax(pfd))
        affected |= {other.network.administration} if level > limit + EQUAL else set()
        if worst is None or limit - level < worst.limit - worst.value:
            message = (
                f"{beside(level, limit)} dB(W/m²) at {names[int(np.nanargmax(pfd))]} "
                f"of {theirs}, {spacing_deg:g}° away "
                f"(limit {limit:.1f} at θ = {angle_deg:.2f}°); the other way to comply, "
                "by protection margin, is not tested"
            )
            worst = Outcome(level, limit, message)
    unknown = list(dict.fromkeys(unknown))
    if worst is None:
        return cannot_tell(unknown) if unknown else None
    remedy = (
        f"seek the agreement of {listed(sorted(affected))}, or lower the e.i.r.p. "
        f"by {rounded_up(worst.value - worst.limit):.1f} dB"
    )
    doubt = f"{listed(unknown, most=4)} missing ({plural(len(unknown), 'input')})" if unknown else ""
    return Outcome(worst.value, worst.limit, worst.message, remedy, {"affected": sorted(affected)}, doubt=doubt)
