"""What the beam rules and the reports share, each worked out once and only when asked for."""

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import shapely

from compliance.models.criteria import Criteria
from compliance.models.networks import FiledBeam, Network
from compliance.notation.wording import place
from compliance.physics import footprint, polygons
from compliance.physics.arrays import Floats, Values, floats, wrap_deg
from compliance.physics.beams import HALF_POWER_DB, Beam, Ellipse, Tolerances
from compliance.physics.earth import WGS84, Earth
from compliance.physics.fitting import Fit, fit_beam
from compliance.physics.patterns import Pattern, PatternName, peak_gain_dbi
from compliance.rules.beams.area_view import AreaView

if TYPE_CHECKING:
    from compliance.physics.sun import Event
    from compliance.rules.beams.reception import Reception

_BINDS_WITHIN_DB = 0.02


def ellipse_text(ellipse: Ellipse) -> str:
    return (
        f"{place(ellipse.latitude, ellipse.longitude)}, {ellipse.major_deg:.2f}° × {ellipse.minor_deg:.2f}°, "
        f"orientation {ellipse.orientation_deg:.0f}°"
    )


def tolerances_of(criteria: Criteria, region: int) -> Tolerances:
    coverage = criteria["BSS-COVERAGE"]
    least_deg = criteria["BSS-BEAMWIDTH"].regional(region, "deg")
    return Tolerances(coverage["pointing_error_deg"], coverage["rotation_error_deg"], least_deg)


class BeamStudy:
    def __init__(self, network: Network, filed: FiledBeam, criteria: Criteria) -> None:
        self.network, self.filed, self.entry, self.criteria = network, filed, filed.entry, criteria
        self.region, self.satellite_deg = network.region, network.orbital_longitude_deg
        self.tolerances = tolerances_of(criteria, self.region)
        raster = {key: float(values[self.region - 1]) for key, values in criteria["channels"].figures.items()}
        self.channels = sorted(set(self.entry.channels))
        self.centres_mhz: Floats = raster["first_centre_mhz"] + raster["spacing_mhz"] * (floats(self.channels) - 1)
        self.channel_width_mhz = raster["width_mhz"]
        self._receptions: dict[float, Reception] = {}

    @cached_property
    def view(self) -> AreaView:
        return AreaView(self.filed.area, self.satellite_deg)

    @cached_property
    def fit(self) -> Fit | None:
        """The smallest beam over what the satellite sees of the area; None when it sees nothing."""
        view, spots = self.view, self.view.corners
        if not len(spots):
            return None
        return fit_beam(WGS84, self.satellite_deg, view.latitude[spots], view.longitude[spots], self.tolerances)

    def beam_of(self, ellipse: Ellipse, earth: Earth = WGS84) -> Beam:
        name: PatternName = self.entry.pattern or ("R2TSS" if self.region == 2 else "R13TSS")
        peak_dbi = self.entry.gain_dbi or peak_gain_dbi(ellipse.major_deg, ellipse.minor_deg)
        return Beam(ellipse, self.satellite_deg, Pattern(name, peak_dbi, self.tolerances.least_width_deg), earth)

    @cached_property
    def beam(self) -> Beam | None:
        """As filed, or else as fitted and rounded."""
        if own := self.entry.ellipse:
            return self.beam_of(
                Ellipse(own.latitude, own.longitude, own.major_deg, own.minor_deg, own.orientation_deg % 180)
            )
        return self.beam_of(self.fit.rounded) if self.fit else None

    def _worst_gain_db(self, beam: Beam) -> Floats:
        spots = self.view.corners
        return beam.worst_plane_gain_db(
            beam.project(self.view.latitude[spots], self.view.longitude[spots]), self.tolerances
        )

    @cached_property
    def worst_gain_db(self) -> Floats:
        """At each of the view's corners, under the tolerances."""
        return self._worst_gain_db(self.beam) if self.beam else np.empty(0)

    @cached_property
    def binding_spots(self) -> list[int]:
        """The spots that touch the exact fit. Of neighbours along a coast, the one that touches best."""
        if not self.fit:
            return []
        beam, spots = self.beam_of(self.fit.exact), self.view.corners
        gain_db = self._worst_gain_db(beam)
        plane = beam.project(self.view.latitude[spots], self.view.longitude[spots])
        kept: list[int] = []
        for index in np.argsort(gain_db, kind="stable")[: int((gain_db < HALF_POWER_DB + _BINDS_WITHIN_DB).sum())]:
            if all(np.linalg.norm(plane[index] - plane[other]) > 0.3 * np.linalg.norm(plane[index]) for other in kept):
                kept.append(int(index))
        return sorted(spots[kept].tolist())

    @cached_property
    def share_covered(self) -> float | None:
        """Of the area's surface, under the tolerances. With only test points, of the polygon around them."""
        view = self.view
        lands = [piece for shape in view.area.parts.values() for piece in polygons.pieces(shape) if piece.area]
        if not lands and view.point_count:
            east = view.middle_deg + wrap_deg(view.longitude - view.middle_deg)
            hull = shapely.MultiPoint(np.stack([east, view.latitude], axis=1)).convex_hull
            lands = [polygons.split_at_180(hull)] if hull.area > 1e-9 else []
        if not lands:
            return None
        ring = footprint.assured_contour(self.beam, self.tolerances) if self.beam else None
        whole = shapely.union_all(lands)
        return (
            0.0
            if ring is None
            else polygons.true_area(whole.intersection(polygons.ring_shape(ring))) / polygons.true_area(whole)
        )

    def pfd_dbw_m2(self, latitude_deg: Values, longitude_deg: Values) -> Floats:
        """In free space, in one channel; NaN where the satellite is below the horizon."""
        assert self.beam and self.entry.eirp_dbw is not None
        look = WGS84.look(latitude_deg, longitude_deg, self.beam.frame.origin)
        pfd = (
            self.entry.eirp_dbw
            + self.beam.gain_db(latitude_deg, longitude_deg)
            - footprint.spreading_loss_db(look.range_km)
        )
        return np.where(look.elevation_deg >= 0, pfd, np.nan)

    def at_spots(self, spots: list[int]) -> dict[str, Floats]:
        """The geometry and the free-space signal at some of the view's spots; NaN where there is none."""
        view, beam = self.view, self.beam
        latitude, longitude, seen = view.latitude[spots], view.longitude[spots], view.visible[spots]
        gain_db = worst_db = eirp_dbw = pfd = np.full(len(spots), np.nan)
        if beam and spots:
            gain_db = np.where(seen, beam.gain_db(latitude, longitude), np.nan)
            worst_db = np.where(
                seen, beam.worst_plane_gain_db(beam.project(latitude, longitude), self.tolerances), np.nan
            )
            if self.entry.eirp_dbw is not None:
                eirp_dbw, pfd = self.entry.eirp_dbw + gain_db, self.pfd_dbw_m2(latitude, longitude)
        return {
            "latitude": latitude,
            "longitude": longitude,
            "elevation_deg": view.look.elevation_deg[spots],
            "azimuth_deg": view.look.azimuth_deg[spots],
            "range_km": view.look.range_km[spots],
            "relative_gain_db": gain_db,
            "worst_gain_db": worst_db,
            "eirp_dbw": eirp_dbw,
            "pfd_dbw_m2": pfd,
        }

    def lacking(self, *needs: str) -> list[str]:
        """Those of a rule's inputs (area, beam, eirp, channels) that the filing does not give."""
        gaps = {
            "area": "" if "area" not in needs or self.view else "test_points or a service_area",
            "beam": "" if "beam" not in needs or self.beam else "a service area that the satellite sees",
            "eirp": "eirp_dbw" * (self.entry.eirp_dbw is None),
            "channels": "channels" * (not self.channels),
        }
        return [gaps[need] for need in needs if gaps[need]]

    def reception(self, worst_month_percent: float) -> "Reception":
        """At the test points and over a sample of the area. Needs an area, a beam, e.i.r.p. and channels."""
        from compliance.rules.beams.reception import receive

        if worst_month_percent not in self._receptions:
            self._receptions[worst_month_percent] = receive(self, worst_month_percent, *self.view.sample())
        return self._receptions[worst_month_percent]

    @cached_property
    def utc_offset_h(self) -> float:
        """As filed, or else the mean solar time of the area's middle."""
        if self.network.utc_offset_h is not None:
            return self.network.utc_offset_h
        return (self.view.middle_deg if self.view or not self.beam else self.beam.ellipse.longitude) / 15

    @cached_property
    def eclipses(self) -> "list[Event]":
        from compliance.physics.sun import eclipses

        return eclipses(int(self.criteria["BSS-ECLIPSE"]["reference_year"]), self.satellite_deg)


def studies_of(network: Network, criteria: Criteria) -> list[BeamStudy]:
    return [BeamStudy(network, filed, criteria) for filed in network.beams]
