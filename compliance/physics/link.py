"""The terms of a link budget: antennas, spreading, noise, and the ionosphere."""

from collections.abc import Iterable

import numpy as np

from compliance.physics.antennas import LIGHT_M_S, wavelength_m
from compliance.physics.arrays import DEG, Floats, Values, decibels, floats, from_decibels

BOLTZMANN_J_K = 1.380649e-23
ROOM_K = 290.0
# The mean radiating temperature of rain and cloud, and the sky behind them (P.618, section 3).
MEDIUM_K, COSMIC_K = 275.0, 2.7
_SHELL_KM, _EARTH_KM = 350.0, 6371.0


def free_space_loss_db(distance_km: Values, frequency_ghz: Values) -> Floats:
    """Between isotropic antennas (P.525)."""
    return 2 * decibels(4 * np.pi * floats(distance_km) * 1e3 / wavelength_m(frequency_ghz))


def dish_gain_dbi(diameter_m: float, frequency_ghz: float, efficiency: float) -> float:
    return float(decibels(efficiency * (np.pi * diameter_m / wavelength_m(frequency_ghz)) ** 2))


def dish_width_deg(diameter_m: float, frequency_ghz: float) -> float:
    return float(70 * wavelength_m(frequency_ghz) / diameter_m)


def side_lobe_dbi(off_axis_deg: float) -> float:
    """The envelope of a large earth station, from 1° outward."""
    return max(32 - 25 * float(np.log10(off_axis_deg)), -10.0)


def large_station_g_over_t_db_k(frequency_ghz: float) -> float:
    """The G/T asked of a large earth station."""
    return 40.7 + 20 * float(np.log10(frequency_ghz / 4))


def sky_noise_k(absorbed_db: Values) -> Floats:
    passed = from_decibels(-floats(absorbed_db))
    return floats(MEDIUM_K * (1 - passed) + COSMIC_K * passed)


def amplifier_noise_k(noise_figure_db: float) -> float:
    return float(ROOM_K * (from_decibels(noise_figure_db) - 1))


def receiver_noise_k(amplifier_k: float, feeder_loss_db: float) -> float:
    """Feeder and amplifier in cascade, referred to the antenna's terminals."""
    loss = float(from_decibels(feeder_loss_db))
    return (loss - 1) * ROOM_K + loss * amplifier_k


def star_noise_k(flux_jy: float, gain_dbi: float, frequency_ghz: float) -> float:
    """The rise from an unpolarized point source on the axis."""
    aperture_m2 = from_decibels(gain_dbi) * wavelength_m(frequency_ghz) ** 2 / (4 * np.pi)
    return float(flux_jy * 1e-26 * aperture_m2 / (2 * BOLTZMANN_J_K))


def carrier_to_noise_db(isotropic_dbw: Values, g_over_t_db_k: Values, bandwidth_mhz: float) -> Floats:
    """From the power that an isotropic antenna would receive, and G/T."""
    return floats(floats(isotropic_dbw) + g_over_t_db_k - decibels(BOLTZMANN_J_K * bandwidth_mhz * 1e6))


def combined_db(ratios_db: Iterable[float]) -> float:
    """Noises add, so their ratios to one carrier add as reciprocals."""
    return float(-decibels(from_decibels(-floats(list(ratios_db))).sum()))


def slant_factor(elevation_deg: float) -> float:
    """The secant of the zenith angle where a path crosses the ionosphere."""
    return float(1 / np.sqrt(1 - (_EARTH_KM / (_EARTH_KM + _SHELL_KM) * np.cos(elevation_deg * DEG)) ** 2))


def ionospheric_range_m(electrons_m2: float, frequency_ghz: float) -> float:
    return 40.3 * electrons_m2 / (frequency_ghz * 1e9) ** 2


def faraday_rotation_deg(electrons_m2: float, field_t: float, frequency_ghz: float) -> float:
    return 2.36e4 * field_t * electrons_m2 / (frequency_ghz * 1e9) ** 2 / DEG


def mismatch_db(rotation_deg: float) -> float:
    """The loss of a linear polarization that arrives turned; at most 60 dB."""
    return float(-2 * decibels(max(abs(np.cos(rotation_deg * DEG)), 1e-3))) + 0.0


def doppler_hz(range_rate_m_s: float, frequency_ghz: float) -> float:
    return -range_rate_m_s * frequency_ghz * 1e9 / LIGHT_M_S


def ionospheric_doppler_hz(electrons_m2_s: float, frequency_ghz: float) -> float:
    """More electrons shorten the phase path by as much as they lengthen the group path."""
    return doppler_hz(-ionospheric_range_m(electrons_m2_s, frequency_ghz), frequency_ghz)
