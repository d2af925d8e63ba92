"""Whether each row's frequency, gain, diameter and beamwidth can belong to one antenna.

Gain, diameter and beamwidth each give a main lobe. Where they disagree, the rules also judge the dish that each gives.
"""

import numpy as np

from compliance.models.doubts import Reading
from compliance.models.quantities import QUANTITIES
from compliance.physics import antennas
from compliance.physics.arrays import Bools, Floats, decibels, from_decibels
from compliance.readers.stations.known import known
from compliance.readers.stations.powers import LEVELS_AGREE_DB
from compliance.readers.tables.records import Records

# Below this, a figure in MHz is also a fixed-service frequency in GHz.
_ALSO_GHZ_BELOW_MHZ = 175
# A station that really is down there has an emission no wider than this.
_WIDEST_VHF_EMISSION_MHZ = 3
# More gain than this is taken for that of a dish.
_DISH_ABOVE_DBI = 20
_MICROWAVE_FROM_MHZ = 1000

_LEAST_EFFICIENCY = 0.1
_USUAL_APERTURE_LOSS_DB = 2.2  # an efficiency of 60 %
# Dishes have 50 to 70 %. These bounds add half a decibel, for a rounded gain and a nominal diameter.
_LEAST_LIKELY_EFFICIENCY = 0.44
_MOST_LIKELY_EFFICIENCY = 0.8

# A sector is no wider than this, short of being omnidirectional.
_WIDEST_SECTOR_DEG = 180.0
# Gain × width in azimuth × width in elevation, by Rec. ITU-R F.1336. No sector is thinner than the second figure.
_GAIN_BY_WIDTHS_DEG2 = 31000
_THINNEST_SECTOR_DEG = 1.0


def _wavelength_m(records: Records) -> Floats:
    return antennas.wavelength_m(records.number("frequency_mhz") / 1000)


def _may_be_in_ghz(records: Records, gain_dbi: Floats, widest_mhz: Floats) -> Bools:
    """The rows whose frequency could be in GHz, and whose antenna and emission do not show that it is in MHz."""
    frequency_mhz = records.number("frequency_mhz")
    fits_either_unit = known(frequency_mhz) & (frequency_mhz < _ALSO_GHZ_BELOW_MHZ)
    has_low_gain = known(gain_dbi) & (gain_dbi <= _DISH_ABOVE_DBI)
    is_no_dish = has_low_gain & ~records.gives("diameter_m")
    has_wide_emission = known(widest_mhz) & (widest_mhz > _WIDEST_VHF_EMISSION_MHZ)
    return fits_either_unit & (~is_no_dish | has_wide_emission)


def _needs_impossible_dish(records: Records, gain_dbi: Floats) -> Bools:
    """The rows below the microwave bands whose gain would take a dish larger than any."""
    frequency_mhz = records.number("frequency_mhz")
    needed_diameter_m = antennas.d_over_lambda_from_gain(gain_dbi) * _wavelength_m(records)
    return (
        known(frequency_mhz, gain_dbi)
        & (frequency_mhz < _MICROWAVE_FROM_MHZ)
        & (gain_dbi > _DISH_ABOVE_DBI)
        & (needed_diameter_m > QUANTITIES["diameter_m"].high)
    )


def reject_frequency_too_low_for_dish(records: Records, gain_dbi: Floats, widest_mhz: Floats) -> None:
    """Reject a frequency that only a wrong unit explains, such as 26 MHz for 26 GHz."""
    frequency_mhz = records.number("frequency_mhz")

    def reason(row: int) -> str:
        fault = f"of {frequency_mhz[row]:g} MHz is far too low for a dish; check the unit"
        if frequency_mhz[row] < 1:
            return fault
        return f"{fault}: did you mean {frequency_mhz[row]:g} GHz?"

    too_low = _may_be_in_ghz(records, gain_dbi, widest_mhz) | _needs_impossible_dish(records, gain_dbi)
    records.reject(too_low, "frequency_mhz", reason)


def _ideal_gain_dbi(d_over_lambda: Floats) -> Floats:
    """The gain of a round aperture without loss, (π D/λ)²."""
    return 2 * decibels(np.pi * d_over_lambda)


def _reject_dish_too_large(records: Records, gain_dbi: Floats, d_over_lambda: Floats, is_dish: Bools) -> None:
    diameter_m = records.number("diameter_m")
    ideal_gain_dbi = _ideal_gain_dbi(d_over_lambda)
    too_inefficient = gain_dbi < ideal_gain_dbi + decibels(_LEAST_EFFICIENCY)
    has_no_main_lobe = gain_dbi <= antennas.first_side_lobe_dbi(d_over_lambda)
    records.reject(
        is_dish & known(gain_dbi, d_over_lambda) & (too_inefficient | has_no_main_lobe),
        "diameter_m",
        lambda row: (
            f"of {diameter_m[row]:g} m contradicts the gain of {gain_dbi[row]:g} dBi: "
            f"such a dish has about {ideal_gain_dbi[row] - _USUAL_APERTURE_LOSS_DB:.0f} dBi"
        ),
    )


def _warn_of_dish_too_small(records: Records, gain_dbi: Floats, d_over_lambda: Floats, is_dish: Bools) -> None:
    diameter_m = records.number("diameter_m")
    records.warn(
        is_dish & known(gain_dbi, d_over_lambda) & (gain_dbi > _ideal_gain_dbi(d_over_lambda) + LEVELS_AGREE_DB),
        "diameter_m",
        lambda row: f"of {diameter_m[row]:g} m cannot give {gain_dbi[row]:g} dBi; the lobes of both are judged",
    )


def _dish_of_gain(gain_dbi: Floats) -> Reading:
    """Readings made here are alternatives. Only the pattern takes their gain, and the e.i.r.p. stays as it was read."""
    return Reading(gain_dbi=gain_dbi, diameter_m=np.full(len(gain_dbi), np.nan))


def _doubt_unlikely_efficiency(records: Records, gain_dbi: Floats, d_over_lambda: Floats, is_dish: Bools) -> None:
    """Too small a diameter widens the main lobe, but also lowers the first side lobe, so either way can earn a pass."""
    diameter_m = records.number("diameter_m")
    efficiency = from_decibels(gain_dbi - _ideal_gain_dbi(d_over_lambda))
    too_large = is_dish & known(efficiency) & (efficiency < _LEAST_LIKELY_EFFICIENCY)
    too_small = is_dish & known(efficiency) & (efficiency > _MOST_LIKELY_EFFICIENCY)

    def reason(row: int) -> str:
        return f"is {diameter_m[row]:g} m, which at {gain_dbi[row]:.1f} dBi means {efficiency[row]:.0%} efficiency"

    settle = "correct the diameter or the gain, leave the diameter blank, or name the antenna's envelope as its pattern"
    records.doubt(too_large | too_small, "diameter_m", reason, settle=settle, reading=_dish_of_gain(gain_dbi))
    records.doubt(
        too_small,
        "diameter_m",
        lambda row: f"is {diameter_m[row]:g} m, which is too small for a gain of {gain_dbi[row]:.1f} dBi",
        settle=settle,
        reading=_dish_of_gain(antennas.gain_from_d_over_lambda_dbi(d_over_lambda)),
    )


def dish_of_beam(beamwidth_deg: Floats, gain_dbi: Floats, too_wide: Bools) -> Reading:
    """The smaller dish that has so wide a beam."""
    size_of_beam = antennas.d_over_lambda_from_width(np.where(too_wide, beamwidth_deg, np.nan))
    return _dish_of_gain(np.minimum(gain_dbi, antennas.gain_from_d_over_lambda_dbi(size_of_beam)))


def judged_d_over_lambda(records: Records, gain_dbi: Floats) -> Floats:
    """The size of each row's dish: by its diameter, or else by its gain."""
    d_over_lambda = records.number("diameter_m") / _wavelength_m(records)
    return np.where(known(d_over_lambda), d_over_lambda, antennas.d_over_lambda_from_gain(gain_dbi))


def _doubt_beam_wider_than_lobe(records: Records, gain_dbi: Floats, d_over_lambda: Floats, is_dish: Bools) -> None:
    """A beam that is narrower than the lobe is no doubt, since the wider lobe is the one that is judged."""
    stated_deg = records.number("beamwidth_deg")
    judged_size = judged_d_over_lambda(records, gain_dbi)
    too_wide = is_dish & known(gain_dbi) & antennas.is_wider_than_lobe(stated_deg, judged_size)
    lobe_deg = antennas.lobe_width_deg(judged_size)

    def reason(row: int) -> str:
        giver = "gain" if np.isnan(d_over_lambda[row]) else "diameter"
        return f"is {stated_deg[row]:g}°, but the {giver} means a lobe {lobe_deg[row]:.2f}° wide"

    records.doubt(
        too_wide,
        "beamwidth_deg",
        reason,
        settle="correct the beamwidth, the gain or the diameter, or name the antenna's envelope as its pattern",
        reading=dish_of_beam(stated_deg, gain_dbi, too_wide),
    )


def _doubt_sector_with_gain_of_dish(records: Records, gain_dbi: Floats, is_sector: Bools) -> None:
    """Registers write 360 for a width that they do not know, and some give the range over which a dish can turn."""
    stated_deg = records.number("beamwidth_deg")
    widest_deg = _GAIN_BY_WIDTHS_DEG2 / from_decibels(gain_dbi) / _THINNEST_SECTOR_DEG
    records.doubt(
        is_sector & known(gain_dbi) & (gain_dbi > antennas.MOST_SECTOR_GAIN_DBI) & (stated_deg > widest_deg),
        "beamwidth_deg",
        lambda row: f"is {stated_deg[row]:g}°, which is too wide for a gain of {gain_dbi[row]:.1f} dBi",
        settle="correct the beamwidth or the gain, or leave the beamwidth blank",
        reading=Reading(beamwidth_deg=np.full(len(records), np.nan)),
    )


def _doubt_low_gain_of_unknown_width(records: Records, gain_dbi: Floats) -> None:
    """A blank pattern is a dish's, but so little gain is as likely to be a sector's."""
    has_low_gain = known(gain_dbi) & (gain_dbi <= _DISH_ABOVE_DBI)
    if not has_low_gain.any():
        return
    gives_width = records.gives("beamwidth_deg") & (records.number("beamwidth_deg") > 0)
    gives_shape = gives_width | records.gives("diameter_m") | records.gives("pattern") | records.non_directional
    records.doubt(
        has_low_gain & ~gives_shape,
        "gain_dbi",
        lambda row: f"is {gain_dbi[row]:.1f} dBi, which may be that of a sector up to {_WIDEST_SECTOR_DEG:g}° wide",
        settle="give the antenna's beamwidth, diameter or pattern",
        reading=Reading(beamwidth_deg=np.full(len(records), _WIDEST_SECTOR_DEG)),
    )


def check_dish(records: Records, gain_dbi: Floats) -> None:
    """Reject a diameter that no dish of the row's gain can have, and doubt the figures that fit ill together."""
    _doubt_low_gain_of_unknown_width(records, gain_dbi)
    if not records.has("diameter_m") and not records.has("beamwidth_deg"):
        return
    d_over_lambda = records.number("diameter_m") / _wavelength_m(records)
    is_sector = antennas.is_sector(records.number("beamwidth_deg"), gain_dbi)
    is_dish = ~is_sector & ~antennas.is_omnidirectional(records.non_directional, gain_dbi)
    _reject_dish_too_large(records, gain_dbi, d_over_lambda, is_dish)
    _warn_of_dish_too_small(records, gain_dbi, d_over_lambda, is_dish)
    _doubt_unlikely_efficiency(records, gain_dbi, d_over_lambda, is_dish)
    _doubt_beam_wider_than_lobe(records, gain_dbi, d_over_lambda, is_dish)
    _doubt_sector_with_gain_of_dish(records, gain_dbi, is_sector)
