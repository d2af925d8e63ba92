"""What a beam harms when it breaks a rule, and at what power. A waiver holds for that and no more."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np
import shapely

from compliance.models.criteria import Rule
from compliance.models.findings import EQUAL
from compliance.models.terms import Harm, NetworkIdentity, Power, Resampled, Terms
from compliance.notation.wording import listed
from compliance.physics import footprint, polygons, propagation
from compliance.physics.arrays import Floats
from compliance.physics.beams import HALF_POWER_DB
from compliance.physics.earth import WGS84
from compliance.physics.patterns import peak_gain_dbi
from compliance.physics.shaped.beam import ShapedBeam
from compliance.rules.beams import (
    bss_band,
    bss_contours,
    bss_eclipse,
    bss_orbit,
    bss_test_points,
    shaped_coverage,
)
from compliance.rules.beams.area_view import Sample
from compliance.rules.beams.harmed_places import (
    area_km2,
    harm_around,
    harmed_outlines,
    harmed_sample,
    harmed_shapes,
    harmed_test_points,
    unseen_places,
)
from compliance.rules.beams.neighbour_harms import neighbour_harms, resampled_over_the_mask
from compliance.rules.beams.study import BeamStudy

_ON_RECEPTION = ("BSS-PFD-EDGE", "BSS-CN")
_ON_NEIGHBOURS = ("BSS-NEIGHBOUR", "BSS-MARGIN")


def _over_the_limit(margin_by_name: dict[str, float]) -> list[Harm]:
    return [Harm(to=name, margin=margin) for name, margin in margin_by_name.items() if margin < -EQUAL]


def _coverage(study: BeamStudy, rule: Rule) -> list[Harm]:
    """What the satellite cannot see, and what it sees outside the contour."""
    if study.filed.shaped is not None:
        return shaped_coverage.harms(study, rule)
    view = study.view
    harms = unseen_places(view)
    if study.beam is None or not view.visible.any():
        return harms
    margin_db = np.full(len(view.visible), np.nan)
    margin_db[view.visible] = study.worst_gain_db(study.beam, np.flatnonzero(view.visible)) - HALF_POWER_DB
    harms += harmed_test_points(view, margin_db)

    assured_ring = footprint.assured_contour(study.beam, study.tolerances)
    covered = shapely.Polygon() if assured_ring is None else polygons.ring_shape(assured_ring)
    for name, harm in harmed_outlines(view, margin_db).items():
        outside_km2 = sum(area_km2(piece.difference(covered)) for piece in polygons.pieces(view.seen_parts[name]))
        harms.append(harm._replace(area_km2=outside_km2))
    return harms


def _elevation(study: BeamStudy, rule: Rule) -> list[Harm]:
    view = study.view
    margin_deg = view.look.elevation_deg - rule["limit_deg"]
    return harmed_test_points(view, margin_deg) + list(harmed_outlines(view, margin_deg).values())


def _reception_margins_db(study: BeamStudy, rule: Rule) -> tuple[Sample, Floats]:
    """The places that are studied, and the margin at each. It is −∞ beyond the models or the contours."""
    try:
        reception = study.reception(rule["worst_month_percent"])
    except propagation.OutOfRangeError:
        sample = study.view.sample()
        return sample, np.full(len(sample.names), -np.inf)
    if rule.code == "BSS-CN":
        margin_db = reception.bounded(reception.carrier_to_noise_db).least - rule["limit_db"]
    else:
        margin_db = reception.bounded(reception.pfd_dbw_m2).least - rule.regional(study.region, "dbw_m2")
    margin_db[~reception.known] = -np.inf
    return reception.points, margin_db


def _resampled_reception(study: BeamStudy, rule: Rule, step_db: float) -> list[Resampled]:
    """For each shape that would be too weak if the beam had so much more e.i.r.p."""
    view = study.view
    if not view.visible.any():
        return []
    sample, margin_db = _reception_margins_db(study, rule)
    margin_db = np.where(np.isfinite(margin_db), margin_db + step_db, np.nan)
    # The coarse sample comes first, and the weakest places that were searched for follow it.
    coarse = harmed_shapes(view, sample, margin_db[: len(view.sample().names)])
    fine = harmed_shapes(view, sample, margin_db)
    return [Resampled(coarse[name], fine[name]) for name in coarse]


def _reception(study: BeamStudy, rule: Rule) -> list[Harm]:
    """The places that get no signal or too weak a one. Those beyond the models or contours have no margin."""
    view = study.view
    harms = unseen_places(view)
    if not view.visible.any():
        return harms
    sample, margin_db = _reception_margins_db(study, rule)
    unseen_test_points = np.flatnonzero(~view.visible[: view.test_point_count])
    margin_db[unseen_test_points] = np.nan

    # Apart, so that a place that was not studied does not hide the margin of the rest of its shape.
    studied = np.isfinite(margin_db)
    harms += harmed_sample(view, sample, np.where(studied, margin_db, np.nan))
    not_studied = harmed_sample(view, sample, np.where(studied, np.nan, margin_db))
    return harms + [harm._replace(to=f"{harm.to} (not studied)") for harm in not_studied]


def _ground_within(study: BeamStudy, level_db: float) -> list[Harm]:
    assert study.beam is not None
    longitude, latitude = footprint.contour(study.beam, level_db).T
    return [harm_around("the ground", latitude, longitude)]


def _ground_that_may_get_too_much(study: BeamStudy, beam: ShapedBeam, rule: Rule) -> list[Harm]:
    _, strongest = beam.strongest_points()
    landmarks = beam.landmarks(polygons.ring_shape(footprint.horizon(WGS84, study.satellite_deg)))
    too_much = study.pfd_dbw_m2(landmarks[:, 1], landmarks[:, 0]).most > rule["limit_dbw_m2"]
    longitude, latitude = np.vstack([landmarks[too_much], [strongest.longitude, strongest.latitude]]).T
    return [harm_around("the ground", latitude, longitude)]


def _greatest_pfd(study: BeamStudy, rule: Rule) -> list[Harm]:
    """The ground that gets more than the limit, with the range taken as that of the strongest point."""
    if study.filed.shaped is not None:
        return _ground_that_may_get_too_much(study, study.filed.shaped, rule)
    assert study.beam is not None and study.entry.eirp_dbw is not None
    strongest = footprint.strongest_point(study.beam)
    margin_db = rule["limit_dbw_m2"] - study.entry.eirp_dbw - strongest.pfd_dbw_m2
    gain_db = float(study.beam.gain_db(strongest.latitude, strongest.longitude))
    return _ground_within(study, gain_db + margin_db)


def _oversize(study: BeamStudy, rule: Rule) -> list[Harm]:
    return _ground_within(study, HALF_POWER_DB)


def _boresight(study: BeamStudy, rule: Rule) -> list[Harm]:
    """Aimed elsewhere, the same fault falls on other people."""
    if study.boresight is None:
        return []
    longitude, latitude = study.boresight
    return [harm_around("the ground at the boresight", np.array([latitude]), np.array([longitude]))]


def _beamwidth(study: BeamStudy, rule: Rule) -> list[Harm]:
    assert study.beam is not None
    ellipse, limit_deg = study.beam.ellipse, rule.regional(study.region, "deg")
    widths = _over_the_limit(
        {"the minor width": ellipse.minor_deg - limit_deg, "the major width": ellipse.major_deg - limit_deg}
    )
    return widths + _boresight(study, rule)


def _gain(study: BeamStudy, rule: Rule) -> list[Harm]:
    assert study.beam is not None and study.entry.gain_dbi is not None
    excess_db = study.entry.gain_dbi - peak_gain_dbi(study.beam.ellipse.major_deg, study.beam.ellipse.minor_deg)
    tolerance_db = rule["tolerance_db"]
    return _over_the_limit(
        {"a gain declared too high": tolerance_db - excess_db, "a gain declared too low": tolerance_db + excess_db}
    )


def _eclipse(study: BeamStudy, rule: Rule) -> list[Harm]:
    night = bss_eclipse.night_of(study, rule)
    return _over_the_limit(
        {"the end of the programme": night.after_close_min, "the start of the programme": night.before_opening_min}
    )


# The value of BSS-RATIO says all of its harm. That of BSS-BAND and BSS-ORBIT lies in their channels too.
_HARMS: dict[str, Callable[[BeamStudy, Rule], list[Harm]]] = {
    "BSS-COVERAGE": _coverage,
    "BSS-BEAMWIDTH": _beamwidth,
    "BSS-HORIZON": _elevation,
    "BSS-BAND": _boresight,
    "BSS-ORBIT": _boresight,
    "BSS-PFD-MAX": _greatest_pfd,
    "BSS-PFD-EDGE": _reception,
    "BSS-CN": _reception,
    "BSS-ELEVATION": _elevation,
    "BSS-GAIN": _gain,
    "BSS-OVERSIZE": _oversize,
    "BSS-ECLIPSE": _eclipse,
    "BSS-CONTOURS": bss_contours.harms,
    "BSS-TEST-POINTS": bss_test_points.harms,
}


def _channels(study: BeamStudy, rule: Rule, harms: list[Harm]) -> list[int]:
    """Those on which the beam breaks the rule."""
    if rule.code == "BSS-ORBIT":
        return bss_orbit.restricted_channels(study, rule)
    if rule.code in _ON_NEIGHBOURS:
        return sorted({channel for harm in harms for channel in harm.channels or ()})
    if rule.code == "BSS-BAND":
        return bss_band.channels_outside(study, rule)
    return study.channels


def _resampled(study: BeamStudy, rule: Rule, others: list[BeamStudy]) -> Callable[[float], list[Resampled]] | None:
    """For the rules that earlier releases judged on a coarse sample of an area. Those knew only elliptical beams."""
    if study.beam is None:
        return None
    if rule.code == "BSS-NEIGHBOUR":
        return cache(partial(resampled_over_the_mask, study, others))
    if rule.code in _ON_RECEPTION:
        return cache(partial(_resampled_reception, study, rule))
    return None


def beam_terms(study: BeamStudy, rule: Rule, others: list[BeamStudy]) -> Terms:
    """For a beam whose finding is a failure or a warning. ``others`` are the beams of the run's other networks."""
    harms: list[Harm] = []
    unsettled = None
    if rule.code in _HARMS:
        harms = _HARMS[rule.code](study, rule)
    elif rule.code in _ON_NEIGHBOURS:
        harms, lacking = neighbour_harms(study, rule, others)
        if lacking:
            unsettled = f"another neighbour may be harmed too. To settle it, give {listed(lacking, most=4)}"
    network = study.network
    return Terms(
        identity=NetworkIdentity(
            administration=network.administration,
            name=network.name,
            orbital_longitude_deg=network.orbital_longitude_deg,
            region=network.region,
        ),
        power=Power(eirp_dbw=study.entry.eirp_dbw, least_eirp_dbw=study.entry.eirp_dbw),
        # Where the signal is too weak, more power is the remedy.
        power_keys=("least_eirp_dbw",) if rule.code in _ON_RECEPTION else ("eirp_dbw",),
        harms=tuple(harms),
        channels=tuple(_channels(study, rule, harms)),
        unsettled=unsettled,
        resampled=_resampled(study, rule, others),
    )
