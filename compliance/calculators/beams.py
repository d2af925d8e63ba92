"""Fits, footprints, Kang's method, and the comparison of orbital positions."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from compliance.calculators.items import Item
from compliance.models.findings import EQUAL
from compliance.notation.wording import east_west, listed
from compliance.physics import footprint, ground_ellipse
from compliance.physics.arrays import Floats, wrap_deg
from compliance.physics.beams import Ellipse, Tolerances
from compliance.physics.earth import Earth
from compliance.physics.fitting import fit_beam
from compliance.physics.ground_ellipse import GroundEllipse
from compliance.physics.patterns import peak_gain_dbi
from compliance.problems import InputError, Problem
from compliance.rules.beams import bss_cn, bss_eclipse
from compliance.rules.beams.study import BeamStudy

FILING_LEVELS_DB = (-2.0, -4.0, -6.0, -10.0, -20.0)
REPORT_LEVELS_DB = tuple(sorted((*FILING_LEVELS_DB, -3.0), reverse=True))
MOST_SLOTS = 721


@dataclass(frozen=True)
class Footprint:
    name: str
    ellipse: Ellipse
    contours: dict[float, Floats]


def _refuse(study: BeamStudy, message: str) -> InputError:
    return InputError(Problem(study.network.file, study.filed.line, "beams", f"{study.entry.name}: {message}"))


def _nothing_to_fit(study: BeamStudy) -> InputError:
    if not study.view.is_empty:
        return _refuse(
            study, f"the satellite at {east_west(study.satellite_deg)} cannot see {listed(study.view.unseen, most=8)}"
        )
    return _refuse(study, "there are no test_points and no service_area to fit a beam to")


def fit_record(study: BeamStudy) -> dict[str, Any]:
    if not study.fit:
        raise _nothing_to_fit(study)
    view = study.view
    return {
        "name": study.entry.name,
        **study.fit.exact._asdict(),
        "rounded": study.fit.rounded._asdict(),
        "gain_dbi": peak_gain_dbi(*study.fit.rounded[2:4]),
        "binding_points": [
            {"name": view.label(spot), "latitude": float(view.latitude[spot]), "longitude": float(view.longitude[spot])}
            for spot in study.binding_points
        ],
        "unseen": view.unseen,
        "converged": study.fit.converged,
        "tolerances": study.tolerances._asdict(),
    }


def footprint_of(study: BeamStudy, levels_db: Iterable[float], earth: Earth) -> Footprint:
    if not study.beam:
        raise _nothing_to_fit(study)
    beam = study.beam_of(study.beam.ellipse, earth)
    if earth.look(*beam.ellipse[:2], earth.satellite(study.satellite_deg)).elevation_deg <= 0:
        raise _refuse(study, f"on a {earth.name}, the satellite cannot see the boresight")
    contours = {}
    for level_db in sorted(set(levels_db), reverse=True):
        if not -beam.pattern.peak_dbi < level_db <= -0.001:
            raise _refuse(
                study,
                (
                    f"no contour at {level_db:g} dB: levels run from just under "
                    f"0 down to {-beam.pattern.peak_dbi:.1f} dB (0 dBi)"
                ),
            )
        contours[level_db] = footprint.contour(beam, level_db)
    return Footprint(study.entry.name, beam.ellipse, contours)


def from_ellipse(
    earth: Earth, satellite_deg: float, ground: GroundEllipse, tolerances: Tolerances
) -> tuple[list[Item], dict[str, Ellipse]]:
    """Kang's figures; and the exact fit, bare and as a filing would have it."""
    if ground.semi_minor_km > ground.semi_major_km:
        raise InputError("the minor semi-axis is above the major; swap them and turn the azimuth by 90°")
    longitude, latitude = ground_ellipse.ground_ring(earth, ground).T
    if earth.look(latitude, longitude, earth.satellite(satellite_deg)).elevation_deg.min() <= 0:
        raise InputError(f"the satellite at {east_west(satellite_deg)} cannot see all of the ellipse")
    kang = ground_ellipse.project(earth, satellite_deg, ground)
    items = [
        Item("range_km", "Slant range", kang.range_km, "km", 1),
        Item("elevation_deg", "Elevation", kang.elevation_deg, "°"),
        Item("satellite_azimuth_deg", "Azimuth of the satellite", kang.satellite_azimuth_deg, "°"),
        Item("semi_major_km", "Projected semi-major axis", kang.semi_major_km, "km", 1),
        Item("semi_minor_km", "Projected semi-minor axis", kang.semi_minor_km, "km", 1),
        Item("boresight_shift_km", "Shift of the boresight", kang.boresight_shift_km, "km", 1, "toward the satellite"),
    ]
    return items, {
        "tangent_plane": Ellipse(kang.latitude, kang.longitude, kang.major_deg, kang.minor_deg, kang.orientation_deg),
        "exact": fit_beam(earth, satellite_deg, latitude, longitude, Tolerances(0, 0, 0)).exact,
        "filing": fit_beam(earth, satellite_deg, latitude, longitude, tolerances).rounded,
    }


def slot_positions(west_deg: float, east_deg: float, step_deg: float) -> list[float]:
    """Eastward, across 180° if need be."""
    span_deg = (east_deg - west_deg) % 360 or 360 * (east_deg != west_deg)
    if (count := int(span_deg / step_deg + EQUAL) + 1) > MOST_SLOTS:
        raise InputError(f"that makes {count:,} positions; the most is {MOST_SLOTS}, so take a larger --step")
    positions: list[float] = (np.round(wrap_deg(west_deg + step_deg * np.arange(count)), 9) + 0.0).tolist()
    return positions


def slot_record(study: BeamStudy, satellite_deg: float) -> dict[str, Any]:
    """The smallest beam from another position, at the filed e.i.r.p."""
    if study.view.is_empty:
        raise _nothing_to_fit(study)
    entry = study.entry.model_copy(update={"ellipse": None, "gain_dbi": None})
    criteria = study.criteria
    moved = BeamStudy(
        replace(study.network, orbital_longitude_deg=satellite_deg), replace(study.filed, entry=entry), criteria
    )
    # A beam for part of the area would look small and good, so none is given.
    fit = None if moved.view.unseen else moved.fit
    eclipse = bss_eclipse.check(moved, criteria["BSS-ECLIPSE"])
    noise = bss_cn.check(moved, criteria["BSS-CN"]) if fit else None
    worst_db = noise.value if noise and not noise.doubt else None
    if noise is None:
        note = f"cannot see {listed(moved.view.unseen, most=3)}"
    else:
        note = (
            "" if worst_db is not None else f"C/N {'not evaluated: ' + noise.doubt if noise.doubt else noise.message}"
        )
    return {
        "longitude_deg": satellite_deg,
        "beam": fit.rounded._asdict() if fit else None,
        "gain_dbi": peak_gain_dbi(*fit.rounded[2:4]) if fit else None,
        "lowest_elevation_deg": float(moved.view.look.elevation_deg.min()),
        "earliest_eclipse": eclipse.details["earliest_start"],
        "eclipse_margin_min": eclipse.value,
        "worst_cn_db": worst_db,
        "note": note,
    }
