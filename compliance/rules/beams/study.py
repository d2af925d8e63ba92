"""What the beam rules and the reports share, each worked out once and only when asked for."""

from collections.abc import Callable
from dataclasses import replace
from enum import Flag, auto
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from compliance.models.criteria import Criteria
from compliance.models.filings import Receiver
from compliance.models.networks import FiledBeam, Network
from compliance.notation.emissions import emission_widths
from compliance.notation.wording import place
from compliance.physics.arrays import Floats, Ints, Values, floats
from compliance.physics.beams import HALF_POWER_DB, Beam, Ellipse, Tolerances
from compliance.physics.bounded import Bounded
from compliance.physics.earth import WGS84, Earth
from compliance.physics.fitting import Fit, fit_beam
from compliance.physics.footprint import spreading_loss_db
from compliance.physics.patterns import Pattern, PatternName, peak_gain_dbi
from compliance.physics.shaped.beam import ShapedBeam
from compliance.rules.beams.area_view import SEEN_FROM_DEG, AreaView
from compliance.rules.beams.outcomes import Outcome
from compliance.rules.beams.reception import Downlink, Reception, receive
from compliance.rules.beams.weak_spots import with_weak_spots

if TYPE_CHECKING:
    from compliance.physics.sun import Event

# A point binds the smallest beam if its gain is this near to half power.
_BINDS_WITHIN_DB = 0.02
# Binding points nearer to each other than this share of their distance from the axis are one stretch of coast.
_SAME_STRETCH = 0.3
_DEGREES_AN_HOUR = 15


class BeamNeeds(Flag):
    """The inputs that a beam rule may need."""

    AREA = auto()
    BEAM = auto()
    EIRP = auto()
    CHANNELS = auto()
    RECEPTION = AREA | BEAM | EIRP | CHANNELS


class Spectrum(NamedTuple):
    """Where a beam's emissions lie. Many beams of a Plan have the same."""

    centres_mhz: tuple[float, ...]
    width_mhz: float


def ellipse_text(ellipse: Ellipse) -> str:
    return (
        f"{place(ellipse.latitude, ellipse.longitude)}, {ellipse.major_deg:.2f}° × {ellipse.minor_deg:.2f}°, "
        f"orientation {ellipse.orientation_deg:.0f}°"
    )


def tolerances_of(criteria: Criteria, region: int) -> Tolerances:
    return Tolerances(
        pointing_deg=criteria["BSS-COVERAGE"]["pointing_error_deg"],
        rotation_deg=criteria["BSS-COVERAGE"]["rotation_error_deg"],
        least_width_deg=criteria["BSS-BEAMWIDTH"].regional(region, "deg"),
    )


class BeamStudy:
    """One beam of a filing, under the criteria of a run."""

    def __init__(self, network: Network, filed: FiledBeam, criteria: Criteria) -> None:
        self.network = network
        self.filed = filed
        self.entry = filed.entry
        self.criteria = criteria
        self.region = network.region
        self.satellite_deg = network.orbital_longitude_deg
        self.tolerances = tolerances_of(criteria, self.region)

        # Each figure of the raster is a list for Regions 1, 2 and 3.
        raster = {key: float(by_region[self.region - 1]) for key, by_region in criteria["channels"].figures.items()}
        self.channels = sorted(set(self.entry.channels))
        self.centres_mhz: Floats = raster["first_centre_mhz"] + raster["spacing_mhz"] * (floats(self.channels) - 1)
        self.channel_width_mhz = raster["width_mhz"]
        self.sure_width_mhz = filed.emission_width_mhz or self.channel_width_mhz
        # The rules take the greatest width that the text may mean, and doubted_width.py tries the sure one too.
        self.emission_width_mhz = max([self.sure_width_mhz, *emission_widths(self.entry.emission or "").possible_mhz])
        self.spectrum = Spectrum(centres_mhz=tuple(self.centres_mhz.tolist()), width_mhz=self.emission_width_mhz)
        self._receptions: dict[float, Reception] = {}

    def refiled(self, filed: FiledBeam) -> "BeamStudy":
        """The study of a beam that takes this one's place in its network, and serves the same area."""
        study = BeamStudy(self.network, filed, self.criteria)
        study.view = self.view
        study.beams_as_filed = self.beams_as_filed
        if "fit" in vars(self):  # It has been worked out already.
            study.fit = self.fit
        return study

    def changed(self, **keys: Any) -> "BeamStudy":
        """The study with other values for some of the beam's keys. Those of its area cannot be among them."""
        return self.refiled(replace(self.filed, entry=self.entry.model_copy(update=keys)))

    def with_more_power(self, step_db: float) -> "BeamStudy":
        assert self.entry.eirp_dbw is not None
        study = self.changed(eirp_dbw=self.entry.eirp_dbw + step_db)
        study._receptions = {percent: points.raised_by(step_db) for percent, points in self._receptions.items()}
        return study

    def lacking(self, needs: BeamNeeds) -> list[str]:
        """Those of a rule's inputs that the filing does not give, in the words of the messages."""
        lacking = []
        if BeamNeeds.AREA in needs and self.view.is_empty:
            lacking.append("test_points or a service_area")
        if BeamNeeds.BEAM in needs and self.antenna is None:
            lacking.append("a service area that the satellite sees")
        if BeamNeeds.EIRP in needs and self.entry.eirp_dbw is None:
            lacking.append("eirp_dbw")
        if BeamNeeds.CHANNELS in needs and not self.channels:
            lacking.append("channels")
        return lacking

    @cached_property
    def beams_as_filed(self) -> "list[BeamStudy]":
        """The studies of all the beams of its filing, with this one as it was before any change."""
        return studies_of(self.network, self.criteria)

    @cached_property
    def view(self) -> AreaView:
        return AreaView(self.filed.area, self.satellite_deg)

    @cached_property
    def fit(self) -> Fit | None:
        """The smallest beam over what the satellite sees of the area; None when it sees nothing."""
        view, corners = self.view, self.view.corners
        if not len(corners):
            return None
        return fit_beam(WGS84, self.satellite_deg, view.latitude[corners], view.longitude[corners], self.tolerances)

    @cached_property
    def beam(self) -> Beam | None:
        """The elliptical beam as filed, or else as fitted and rounded. A shaped beam has none."""
        if self.filed.shaped is not None:
            return None
        filed = self.entry.ellipse
        if filed is not None:
            ellipse = Ellipse(
                latitude=filed.latitude,
                longitude=filed.longitude,
                major_deg=filed.major_deg,
                minor_deg=filed.minor_deg,
                orientation_deg=filed.orientation_deg % 180,
            )
            return self.beam_of(ellipse)
        if self.fit is not None:
            return self.beam_of(self.fit.rounded)
        return None

    @property
    def antenna(self) -> Beam | ShapedBeam | None:
        """The beam of either kind. There is none only if one has to be fitted, and none of the area is in sight."""
        return self.filed.shaped or self.beam

    @property
    def boresight(self) -> tuple[float, float] | None:
        """The longitude and the latitude."""
        if self.filed.shaped is not None:
            longitude, latitude = self.filed.shaped.boresight
            return float(longitude), float(latitude)
        if self.beam is not None:
            return self.beam.ellipse.longitude, self.beam.ellipse.latitude
        return None

    def beam_of(self, ellipse: Ellipse, earth: Earth = WGS84) -> Beam:
        """A beam with the filing's pattern and peak gain, or where it gives none, the usual ones."""
        usual_pattern: PatternName = "R2TSS" if self.region == 2 else "R13TSS"
        peak_dbi = self.entry.gain_dbi
        if peak_dbi is None:
            peak_dbi = peak_gain_dbi(ellipse.major_deg, ellipse.minor_deg)
        pattern = Pattern(
            name=self.entry.pattern or usual_pattern, peak_dbi=peak_dbi, least_width_deg=self.tolerances.least_width_deg
        )
        return Beam(ellipse=ellipse, satellite_deg=self.satellite_deg, pattern=pattern, earth=earth)

    def worst_gain_db(self, beam: Beam, points: Ints) -> Floats:
        """Relative to the peak, toward some of the view's points, under the pointing and rotation errors."""
        in_beam_plane = beam.project(self.view.latitude[points], self.view.longitude[points])
        return beam.worst_plane_gain_db(in_beam_plane, self.tolerances)

    @cached_property
    def binding_points(self) -> list[int]:
        """The view's points that touch the exact fit. Of neighbours along a coast, the one that touches best."""
        if self.fit is None:
            return []
        beam, corners = self.beam_of(self.fit.exact), self.view.corners
        gain_db = self.worst_gain_db(beam, corners)
        plane = beam.project(self.view.latitude[corners], self.view.longitude[corners])
        kept: list[int] = []
        for corner in np.argsort(gain_db, kind="stable").tolist():
            if gain_db[corner] >= HALF_POWER_DB + _BINDS_WITHIN_DB:
                break
            stretch = _SAME_STRETCH * np.linalg.norm(plane[corner])
            if all(np.linalg.norm(plane[corner] - plane[other]) > stretch for other in kept):
                kept.append(corner)
        return sorted(corners[kept].tolist())

    def pfd_dbw_m2(self, latitude_deg: Values, longitude_deg: Values) -> Bounded:
        """In free space, of one whole emission; NaN where the satellite is below the horizon."""
        assert self.antenna is not None and self.entry.eirp_dbw is not None
        look = WGS84.look(latitude_deg, longitude_deg, WGS84.satellite(self.satellite_deg))
        loss_db = np.where(look.elevation_deg >= SEEN_FROM_DEG, spreading_loss_db(look.range_km), np.nan)
        return self.antenna.gains_db(latitude_deg, longitude_deg).plus(self.entry.eirp_dbw - loss_db)

    @property
    def dish_m(self) -> float:
        """Of the filing's receiver, or else of the reference receiver."""
        receiver = self.entry.receiver
        if receiver is not None and receiver.diameter_m is not None:
            return receiver.diameter_m
        return self.criteria["BSS-CN"]["reference_dish_m"]

    @cached_property
    def downlink(self) -> Downlink:
        """On the highest channel, where the losses are greatest. It needs a beam, an e.i.r.p. and channels."""
        assert self.antenna is not None and self.entry.eirp_dbw is not None
        receiver = self.entry.receiver
        if receiver is None:
            reference_db_k = self.criteria["BSS-CN"].regional(self.region, "merit_db_k")  # the criteria's key for G/T
            receiver = Receiver.model_construct(g_over_t_db_k=reference_db_k)
        return Downlink(
            beam=self.antenna,
            peak_eirp_dbw=self.entry.eirp_dbw,
            frequency_ghz=float(self.centres_mhz.max()) / 1000,
            bandwidth_mhz=self.emission_width_mhz,
            polarization=self.entry.polarization or "circular",
            receiver=receiver,
            dish_m=self.dish_m,
        )

    def reception(self, worst_month_percent: float) -> Reception:
        """At the test points, over a sample of the area and at its weakest places. It needs ``BeamNeeds.RECEPTION``."""
        if worst_month_percent not in self._receptions:
            sample = with_weak_spots(self.view.sample(), self.downlink, self.view, worst_month_percent)
            self._receptions[worst_month_percent] = receive(self.downlink, sample, worst_month_percent)
        return self._receptions[worst_month_percent]

    @cached_property
    def utc_offset_h(self) -> float:
        """As filed, or else the mean solar time of the area's middle, or with no area, of the boresight."""
        if self.network.utc_offset_h is not None:
            return self.network.utc_offset_h
        if self.view.is_empty and self.boresight is not None:
            longitude, _ = self.boresight
            return longitude / _DEGREES_AN_HOUR
        return self.view.middle_deg / _DEGREES_AN_HOUR

    @cached_property
    def eclipses(self) -> "list[Event]":
        from compliance.physics.sun import eclipses

        return eclipses(int(self.criteria["BSS-ECLIPSE"]["reference_year"]), self.satellite_deg)


# The outcome of the rule with some code, for a beam as filed or as changed.
Trial = Callable[[BeamStudy, str], Outcome | None]


def studies_of(network: Network, criteria: Criteria) -> list[BeamStudy]:
    """They know each other, so that no beam is fitted again for the sake of another."""
    studies = [BeamStudy(network, filed, criteria) for filed in network.beams]
    for study in studies:
        study.beams_as_filed = studies
    return studies
