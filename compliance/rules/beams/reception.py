"""What a home receiver gets from a beam, through the weather of the worst month.

pfd = e.i.r.p. toward the point − atmospheric loss (P.618) − 10 log(4π d²)
C/N = e.i.r.p. toward the point − atmospheric loss − free-space loss + G/T − 10 log(k B)
"""

from dataclasses import dataclass, replace

import numpy as np

from compliance.models.filings import Receiver
from compliance.physics import link, polarization, propagation
from compliance.physics.arrays import Bools, Floats, decibels
from compliance.physics.beams import Beam
from compliance.physics.bounded import Bounded
from compliance.physics.earth import WGS84, Look
from compliance.physics.footprint import spreading_loss_db
from compliance.physics.look import skew_deg
from compliance.physics.shaped.beam import ShapedBeam
from compliance.rules.beams.area_view import Sample


@dataclass(frozen=True, kw_only=True)
class Downlink:
    """One channel of a beam, and its receiver."""

    beam: Beam | ShapedBeam
    peak_eirp_dbw: float
    frequency_ghz: float
    bandwidth_mhz: float
    polarization: str
    receiver: Receiver
    dish_m: float

    def tilt_deg(self, latitude_deg: Floats, longitude_deg: Floats) -> Floats:
        """Of the polarization from the horizontal, as it arrives at each place."""
        satellite = WGS84.satellite(self.beam.satellite_deg)
        return polarization.tilt_deg(self.polarization, skew_deg(WGS84, latitude_deg, longitude_deg, satellite))


@dataclass(frozen=True, eq=False, kw_only=True)
class Reception:
    """The arrays have an entry for each point. Where ``known`` is false, the pfd and the C/N are NaN.

    For a shaped beam, the levels are those of the gain that is interpolated between its contours.
    """

    points: Sample
    look: Look
    known: Bools
    frequency_ghz: float
    annual_percent: float
    dish_m: float
    gain_db: Bounded  # relative to the peak
    eirp_dbw: Floats
    free_space_db: Floats
    attenuation: propagation.Attenuation
    g_over_t_db_k: Floats
    pfd_dbw_m2: Floats
    carrier_to_noise_db: Floats

    @property
    def latitude(self) -> Floats:
        return self.points.latitude

    @property
    def longitude(self) -> Floats:
        return self.points.longitude

    @property
    def names(self) -> list[str]:
        return self.points.names

    @property
    def least_gain_db(self) -> Floats:
        return self.gain_db.least

    def bounded(self, levels: Floats) -> Bounded:
        """The pfd or the C/N, with the least and the most that the contours allow."""
        gain_db = self.gain_db
        return Bounded(
            least=levels + (gain_db.least - gain_db.shown), shown=levels, most=levels + (gain_db.most - gain_db.shown)
        )

    def raised_by(self, step_db: float) -> "Reception":
        return replace(
            self,
            eirp_dbw=self.eirp_dbw + step_db,
            pfd_dbw_m2=self.pfd_dbw_m2 + step_db,
            carrier_to_noise_db=self.carrier_to_noise_db + step_db,
        )

    def weakest(self, levels: Floats) -> int:
        """The point with the lowest of some levels, among those that are known."""
        known = np.flatnonzero(self.known)
        return int(known[levels[known].argmin()])

    def dish_needed_m(self, required_db: float) -> Floats:
        """For a C/N, at the same efficiency and noise. The gain goes with 20 log of the diameter."""
        return np.asarray(self.dish_m * 10 ** ((required_db - self.carrier_to_noise_db) / 20))


def _g_over_t_db_k(downlink: Downlink, absorbed_db: Floats) -> Floats:
    """A stated G/T already allows for rain noise. A receiver given by its parts gets the sky's noise added."""
    receiver = downlink.receiver
    if receiver.g_over_t_db_k is not None:
        return np.full_like(absorbed_db, receiver.g_over_t_db_k)
    assert receiver.noise_figure_db is not None
    amplifier_k = link.amplifier_noise_k(receiver.noise_figure_db)
    receiver_k = link.receiver_noise_k(amplifier_k, receiver.feeder_loss_db)
    system_k = link.sky_noise_k(absorbed_db) + receiver.ground_noise_k + receiver_k
    gain_dbi = link.dish_gain_dbi(downlink.dish_m, downlink.frequency_ghz, receiver.efficiency)
    return gain_dbi - decibels(system_k)


def receive(downlink: Downlink, points: Sample, worst_month_percent: float) -> Reception:
    """What the points get for that share of the worst month, with no pointing error."""
    look = WGS84.look(points.latitude, points.longitude, WGS84.satellite(downlink.beam.satellite_deg))
    annual_percent = propagation.annual_percent(100 - worst_month_percent)
    # Points below the model's range are worked out at its edge, and then marked as not known.
    attenuation = propagation.slant_path(
        points.latitude,
        points.longitude,
        np.maximum(look.elevation_deg, propagation.LOWEST_ELEVATION_DEG),
        frequency_ghz=downlink.frequency_ghz,
        percent=annual_percent,
        diameter_m=downlink.dish_m,
        efficiency=downlink.receiver.efficiency,
        tilt_deg=downlink.tilt_deg(points.latitude, points.longitude),
        height_km=points.height_km,
    )
    return received(downlink, points, look, attenuation, annual_percent)


def received(
    downlink: Downlink, points: Sample, look: Look, attenuation: propagation.Attenuation, annual_percent: float
) -> Reception:
    """What the points get through some attenuation."""
    known = attenuation.known & (look.elevation_deg >= propagation.LOWEST_ELEVATION_DEG)

    gain_db = downlink.beam.gains_db(points.latitude, points.longitude)
    eirp_dbw = downlink.peak_eirp_dbw + gain_db.shown
    faded_dbw = np.where(known, eirp_dbw - attenuation.total_db, np.nan)
    free_space_db = link.free_space_loss_db(look.range_km, downlink.frequency_ghz)
    g_over_t_db_k = _g_over_t_db_k(downlink, attenuation.absorbed_db)
    return Reception(
        points=points,
        look=look,
        known=known,
        frequency_ghz=downlink.frequency_ghz,
        annual_percent=annual_percent,
        dish_m=downlink.dish_m,
        gain_db=gain_db,
        eirp_dbw=eirp_dbw,
        free_space_db=free_space_db,
        attenuation=attenuation,
        g_over_t_db_k=g_over_t_db_k,
        pfd_dbw_m2=faded_dbw - spreading_loss_db(look.range_km),
        carrier_to_noise_db=link.carrier_to_noise_db(faded_dbw - free_space_db, g_over_t_db_k, downlink.bandwidth_mhz),
    )
