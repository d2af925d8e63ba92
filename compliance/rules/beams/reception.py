"""What a home receiver gets from a beam, through the weather of the worst month."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from compliance.models.filings import Receiver
from compliance.physics import link, propagation
from compliance.physics.arrays import Bools, Floats, decibels
from compliance.physics.earth import WGS84, Look
from compliance.physics.footprint import spreading_loss_db

if TYPE_CHECKING:
    from compliance.rules.beams.study import BeamStudy


@dataclass(frozen=True)
class Reception:
    """One entry a point. Where ``known`` is false, the figures that need the atmosphere are NaN."""

    latitude: Floats
    longitude: Floats
    names: list[str]
    look: Look
    known: Bools
    frequency_ghz: float
    annual_percent: float
    dish_m: float
    eirp_dbw: Floats
    free_space_db: Floats
    attenuation: propagation.Attenuation
    g_over_t_db_k: Floats
    pfd_dbw_m2: Floats
    carrier_to_noise_db: Floats

    def dish_needed_m(self, required_db: float) -> Floats:
        """At the same efficiency and noise."""
        return np.asarray(self.dish_m * 10 ** ((required_db - self.carrier_to_noise_db) / 20))


def _g_over_t_db_k(receiver: Receiver, frequency_ghz: float, absorbed_db: Floats) -> Floats:
    if receiver.g_over_t_db_k is not None:
        return np.full_like(absorbed_db, receiver.g_over_t_db_k)
    assert receiver.diameter_m and receiver.noise_figure_db is not None
    own_k = link.receiver_noise_k(link.amplifier_noise_k(receiver.noise_figure_db), receiver.feeder_loss_db)
    system_k = link.sky_noise_k(absorbed_db) + receiver.ground_noise_k + own_k
    return link.dish_gain_dbi(receiver.diameter_m, frequency_ghz, receiver.efficiency) - decibels(system_k)


def receive(
    study: "BeamStudy",
    worst_month_percent: float,
    latitude: Floats,
    longitude: Floats,
    height_km: Floats,
    names: list[str],
) -> Reception:
    """On the highest channel, where the losses are greatest, with no pointing error."""
    beam, entry, rule = study.beam, study.entry, study.criteria["BSS-CN"]
    assert beam and entry.eirp_dbw is not None
    receiver = entry.receiver or Receiver.model_construct(g_over_t_db_k=rule.regional(study.region, "merit_db_k"))
    dish_m, frequency_ghz = (receiver.diameter_m or rule["reference_dish_m"], float(study.centres_mhz.max()) / 1000)
    look = WGS84.look(latitude, longitude, beam.frame.origin)
    percent = propagation.annual_percent(100 - worst_month_percent)
    # Points below the model's range are worked out at its edge and then masked, which keeps one shape.
    attenuation = propagation.slant_path(
        latitude,
        longitude,
        np.maximum(look.elevation_deg, propagation.LOWEST_ELEVATION_DEG),
        frequency_ghz=frequency_ghz,
        percent=percent,
        diameter_m=dish_m,
        efficiency=receiver.efficiency,
        tilt_deg=propagation.TILTS_DEG[entry.polarization or "circular"],
        height_km=height_km,
    )
    known = attenuation.known & (look.elevation_deg >= propagation.LOWEST_ELEVATION_DEG)
    eirp_dbw = entry.eirp_dbw + beam.gain_db(latitude, longitude)
    faded_dbw = np.where(known, eirp_dbw - attenuation.total_db, np.nan)
    free_space_db = link.free_space_loss_db(look.range_km, frequency_ghz)
    g_over_t_db_k = _g_over_t_db_k(receiver, frequency_ghz, attenuation.absorbed_db)
    return Reception(
        latitude,
        longitude,
        names,
        look,
        known,
        frequency_ghz,
        percent,
        dish_m,
        eirp_dbw,
        free_space_db,
        attenuation,
        g_over_t_db_k,
        faded_dbw - spreading_loss_db(look.range_km),
        link.carrier_to_noise_db(faded_dbw - free_space_db, g_over_t_db_k, study.channel_width_mhz),
    )
