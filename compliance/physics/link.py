"""The terms of a link budget: antennas, spreading, noise, and the ionosphere.

The terms follow the 1979 report of Korea's Radio Research Laboratory, with its misprints mended.
"""

from collections.abc import Iterable

import numpy as np

from compliance.physics.antennas import LIGHT_M_S, wavelength_m
from compliance.physics.arrays import DEG, Floats, Values, decibels, floats, from_decibels

BOLTZMANN_J_K = 1.380649e-23
ROOM_K = 290.0  # T₀, to which a noise figure refers
# The mean radiating temperature of rain and cloud, and the sky behind them (P.618, section 3).
MEDIUM_K = 275.0
COSMIC_K = 2.7

_JANSKY_W_M2_HZ = 1e-26
# The ionosphere is taken as a thin shell at this height over a sphere.
_SHELL_HEIGHT_KM = 350.0
_EARTH_RADIUS_KM = 6371.0


def free_space_loss_db(distance_km: Values, frequency_ghz: Values) -> Floats:
    """The loss between isotropic antennas, 20 log(4π d / λ) (P.525)."""
    return 2 * decibels(4 * np.pi * floats(distance_km) * 1e3 / wavelength_m(frequency_ghz))


def dish_gain_dbi(diameter_m: float, frequency_ghz: float, efficiency: float) -> float:
    """The gain on the axis, η (π D / λ)²."""
    return float(decibels(efficiency * (np.pi * diameter_m / wavelength_m(frequency_ghz)) ** 2))


def dish_width_deg(diameter_m: float, frequency_ghz: float) -> float:
    """The full half-power width, 70 λ / D."""
    return float(70 * wavelength_m(frequency_ghz) / diameter_m)


def side_lobe_dbi(off_axis_deg: float) -> float:
    """The envelope of a large earth station, from 1° outward."""
    return max(32 - 25 * float(np.log10(off_axis_deg)), -10.0)


def large_station_g_over_t_db_k(frequency_ghz: float) -> float:
    """The G/T asked of a large earth station."""
    return 40.7 + 20 * float(np.log10(frequency_ghz / 4))


def sky_noise_k(absorbed_db: Values) -> Floats:
    """A medium radiates as much as it absorbs, and dims the cosmic background behind it."""
    transmittance = from_decibels(-floats(absorbed_db))
    return floats(MEDIUM_K * (1 - transmittance) + COSMIC_K * transmittance)


def amplifier_noise_k(noise_figure_db: float) -> float:
    """The noise temperature Te of a noise figure F = 1 + Te / T₀."""
    return float(ROOM_K * (from_decibels(noise_figure_db) - 1))


def receiver_noise_k(amplifier_k: float, feeder_loss_db: float) -> float:
    """The noise of feeder and amplifier in cascade, referred to the antenna's terminals."""
    feeder_loss = float(from_decibels(feeder_loss_db))
    return (feeder_loss - 1) * ROOM_K + feeder_loss * amplifier_k


def star_noise_k(flux_jy: float, gain_dbi: float, frequency_ghz: float) -> float:
    """The rise in noise from an unpolarized point source on the axis. One polarization takes half of its flux."""
    aperture_m2 = from_decibels(gain_dbi) * wavelength_m(frequency_ghz) ** 2 / (4 * np.pi)
    return float(flux_jy * _JANSKY_W_M2_HZ * aperture_m2 / (2 * BOLTZMANN_J_K))


def carrier_to_noise_db(isotropic_dbw: Values, g_over_t_db_k: Values, bandwidth_mhz: float) -> Floats:
    """C/N, from the power that an isotropic antenna would receive, and G/T."""
    noise_dbw_per_k = decibels(BOLTZMANN_J_K * bandwidth_mhz * 1e6)
    return floats(floats(isotropic_dbw) + g_over_t_db_k - noise_dbw_per_k)


def combined_db(ratios_db: Iterable[float]) -> float:
    """The C/N of several noises together. Noises add, so their ratios to one carrier add as reciprocals."""
    noise_over_carrier = from_decibels(-floats(list(ratios_db)))
    return float(-decibels(noise_over_carrier.sum()))


def slant_factor(elevation_deg: float) -> float:
    """The secant of the zenith angle where a path crosses the ionosphere."""
    sin_zenith = _EARTH_RADIUS_KM / (_EARTH_RADIUS_KM + _SHELL_HEIGHT_KM) * np.cos(elevation_deg * DEG)
    return float(1 / np.sqrt(1 - sin_zenith**2))


def ionospheric_range_m(electrons_m2: float, frequency_ghz: float) -> float:
    """The range error, 40.3 TEC / f² in SI units."""
    return 40.3 * electrons_m2 / (frequency_ghz * 1e9) ** 2


def faraday_rotation_deg(electrons_m2: float, field_t: float, frequency_ghz: float) -> float:
    """The turn of the polarization, 2.36e4 B TEC / f² radians in SI units. B is the field along the path."""
    return 2.36e4 * field_t * electrons_m2 / (frequency_ghz * 1e9) ** 2 / DEG


def mismatch_db(rotation_deg: float) -> float:
    """The loss of a linear polarization that arrives turned, −20 log cos; at most 60 dB."""
    field_share = max(abs(np.cos(rotation_deg * DEG)), 1e-3)
    return float(-2 * decibels(field_share)) + 0.0  # Adding 0 turns −0.0 into 0.0.


def doppler_hz(range_rate_m_s: float, frequency_ghz: float) -> float:
    """The shift in frequency, which is downward while the range grows."""
    return -range_rate_m_s * frequency_ghz * 1e9 / LIGHT_M_S


def ionospheric_doppler_hz(electrons_m2_s: float, frequency_ghz: float) -> float:
    """The shift from a changing TEC. More electrons shorten the phase path as much as they lengthen the group path."""
    phase_path_rate_m_s = -ionospheric_range_m(electrons_m2_s, frequency_ghz)
    return doppler_hz(phase_path_rate_m_s, frequency_ghz)
