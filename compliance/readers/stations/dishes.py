"""Whether each row's frequency, gain and diameter can belong to one antenna. If not, a unit is usually wrong."""

import numpy as np

from compliance.models.quantities import QUANTITIES
from compliance.physics import antennas
from compliance.physics.arrays import Bools, Floats, decibels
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


def _reject_dish_too_large(records: Records, gain_dbi: Floats, d_over_lambda: Floats) -> None:
    diameter_m = records.number("diameter_m")
    ideal_gain_dbi = _ideal_gain_dbi(d_over_lambda)
    too_inefficient = gain_dbi < ideal_gain_dbi + decibels(_LEAST_EFFICIENCY)
    has_no_main_lobe = gain_dbi <= antennas.first_side_lobe_dbi(d_over_lambda)
    records.reject(
        known(gain_dbi, d_over_lambda) & (too_inefficient | has_no_main_lobe),
        "diameter_m",
        lambda row: (
            f"of {diameter_m[row]:g} m contradicts the gain of {gain_dbi[row]:g} dBi: "
            f"such a dish has about {ideal_gain_dbi[row] - _USUAL_APERTURE_LOSS_DB:.0f} dBi"
        ),
    )


def _warn_of_dish_too_small(records: Records, gain_dbi: Floats, d_over_lambda: Floats) -> None:
    diameter_m = records.number("diameter_m")
    records.warn(
        known(gain_dbi, d_over_lambda) & (gain_dbi > _ideal_gain_dbi(d_over_lambda) + LEVELS_AGREE_DB),
        "diameter_m",
        lambda row: f"of {diameter_m[row]:g} m cannot give {gain_dbi[row]:g} dBi; its wider lobe is used",
    )


def check_dish(records: Records, gain_dbi: Floats) -> None:
    """Reject too large a diameter, which would narrow the main lobe and could earn a pass. Too small a one cannot."""
    if not records.has("diameter_m"):
        return
    d_over_lambda = records.number("diameter_m") / _wavelength_m(records)
    _reject_dish_too_large(records, gain_dbi, d_over_lambda)
    _warn_of_dish_too_small(records, gain_dbi, d_over_lambda)
