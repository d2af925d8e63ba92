"""A beam's free-space flux at a neighbour's places, in both polarizations, with no pointing error."""

import math
from typing import NamedTuple

import numpy as np

from compliance.physics.arrays import DEG, Floats
from compliance.physics.beams import HALF_POWER_DB, Beam
from compliance.physics.bounded import Bounded
from compliance.physics.earth import WGS84
from compliance.physics.footprint import spreading_loss_db
from compliance.physics.patterns import peak_gain_dbi
from compliance.physics.shaped.beam import ShapedBeam
from compliance.rules.beams.area_view import SEEN_FROM_DEG
from compliance.rules.beams.neighbour_places import Places, own_places, row_dots, spans_of
from compliance.rules.beams.shared_studies import once_a_pair, once_a_study
from compliance.rules.beams.study import BeamStudy


class Flux(NamedTuple):
    """Of one whole emission. Both gains are relative to the co-polar peak."""

    on_axis_dbw_m2: Floats  # what each place would get from the peak; NaN where the satellite is below the horizon
    gain_db: Bounded
    cross_polar_gain_db: Bounded

    @classmethod
    def end_to_end(cls, parts: list["Flux"]) -> "Flux":
        return cls(
            on_axis_dbw_m2=np.concatenate([part.on_axis_dbw_m2 for part in parts]),
            gain_db=Bounded.end_to_end([part.gain_db for part in parts]),
            cross_polar_gain_db=Bounded.end_to_end([part.cross_polar_gain_db for part in parts]),
        )

    def take(self, points: slice) -> "Flux":
        return Flux(self.on_axis_dbw_m2[points], self.gain_db.take(points), self.cross_polar_gain_db.take(points))

    @property
    def pfd_dbw_m2(self) -> Bounded:
        return self.gain_db.plus(self.on_axis_dbw_m2)


def _peak_dbi(beam: ShapedBeam) -> float:
    """As given, or else that of an elliptical beam whose contour nearest to half power has the same area."""
    if beam.peak_dbi is not None:
        return beam.peak_dbi
    contours = [contour for contour in beam.contours if contour.level_db < 0 and not contour.area.is_empty]
    if not contours:
        return math.inf
    contour = min(contours, key=lambda each: abs(each.level_db - HALF_POWER_DB))
    half_power_deg2 = contour.area.area * HALF_POWER_DB / contour.level_db
    width_deg = 2 * math.sqrt(half_power_deg2 / math.pi)
    return peak_gain_dbi(width_deg, width_deg)


def assumed_cross_polar_db(study: BeamStudy) -> float:
    """For a shaped beam with no diagram of it. Like the reference patterns, it is never under 0 dBi."""
    assert study.filed.shaped is not None
    # The gain is rounded down, since the contours are polygons inside the true curves.
    peak_dbi = _peak_dbi(study.filed.shaped)
    return max(study.criteria["BSS-MARGIN"]["assumed_cross_polar_db"], -float(np.floor(10 * peak_dbi)) / 10)


def _gains_db(study: BeamStudy, places: Places) -> tuple[Bounded, Bounded]:
    """Co-polar and cross-polar."""
    antenna = study.antenna
    assert antenna is not None
    if isinstance(antenna, Beam):
        plane = antenna.frame.project(places.ground)
        width_deg = antenna.width_deg(plane)
        widths_off = np.arctan(np.hypot(plane[:, 0], plane[:, 1])) / DEG / width_deg
        gain_db = Bounded.exactly(antenna.pattern.relative_db(widths_off, width_deg))
        return gain_db, Bounded.exactly(antenna.pattern.cross_polar_db(widths_off))

    gain_db = antenna.gains_db(places.latitude, places.longitude)
    if antenna.cross_polar is not None:
        return gain_db, antenna.cross_polar.gains_db(places.latitude, places.longitude)
    assumed_db = assumed_cross_polar_db(study)
    return gain_db, Bounded(*(np.minimum(bound_db, assumed_db) for bound_db in gain_db))


def _flux(study: BeamStudy, places: Places) -> Flux:
    """The pfd is that of ``BeamStudy.pfd_dbw_m2``, from vectors that a neighbour works out once for all beams."""
    assert study.entry.eirp_dbw is not None
    sight = WGS84.satellite(study.satellite_deg) - places.ground
    range_km = np.sqrt(row_dots(sight, sight))
    above_horizon = row_dots(sight, places.up) >= range_km * math.sin(SEEN_FROM_DEG * DEG)
    on_axis_dbw_m2 = np.where(above_horizon, study.entry.eirp_dbw - spreading_loss_db(range_km), np.nan)
    return Flux(on_axis_dbw_m2, *_gains_db(study, places))


@once_a_pair
def interfering_fluxes(study: BeamStudy, all_places: list[Places]) -> list[Flux]:
    """At the places of each of some neighbours."""
    flux = _flux(study, Places.end_to_end(all_places))
    return [flux.take(span) for span in spans_of(all_places)]


@once_a_study
def _at_own_places(victim: BeamStudy) -> Flux:
    return _flux(victim, own_places(victim))


def wanted_flux(victim: BeamStudy, places: Places) -> Flux:
    """A neighbour's own signal. It is worked out anew only at the places that interfering beams have added."""
    own = _at_own_places(victim)
    if places is own_places(victim):
        return own
    added = _flux(victim, places.take(slice(len(own.on_axis_dbw_m2), None)))
    return Flux.end_to_end([own, added])
