"""Each row's bandwidth, as it states it or from its emission designators."""

from typing import NamedTuple

import numpy as np

from compliance.notation.numbers import parse_emissions
from compliance.notation.wording import quoted
from compliance.physics.arrays import Floats
from compliance.readers.stations.known import known
from compliance.readers.tables.records import Records

# A designator has three figures, so a stated bandwidth may lie 1 % beyond it.
_LEAST_SHARE_OF_EMISSION = 0.99
_MOST_SHARE_OF_EMISSION = 1.01
_MOST_SHARE_OF_FREQUENCY = 0.2


class Bandwidths(NamedTuple):
    """The narrowest and the widest of each row's emissions, which are NaN where it gives none."""

    narrowest_mhz: Floats
    widest_mhz: Floats


def _bandwidths_of_designators(records: Records) -> Bandwidths:
    """What the column of emissions says. A row whose cell holds anything but designators is rejected."""
    cells = records.text("emission").tolist()
    # A register has few different cells, so each is parsed once.
    position_of = {cell: position for position, cell in enumerate(set(cells))}
    narrowest_mhz = np.full(len(position_of), np.nan)
    widest_mhz = np.full(len(position_of), np.nan)
    faults = {}
    for cell, position in position_of.items():
        if not cell:
            continue
        try:
            widths_mhz = parse_emissions(cell)
        except ValueError as error:
            faults[cell] = str(error)
            continue
        # Registers write 00M0 for a bandwidth that they do not know.
        widths_mhz = [width_mhz for width_mhz in widths_mhz if width_mhz > 0]
        if widths_mhz:
            narrowest_mhz[position] = min(widths_mhz)
            widest_mhz[position] = max(widths_mhz)
    if faults:
        unreadable = np.array([cell in faults for cell in cells])
        records.reject(unreadable, "emission", lambda row: f"{quoted(cells[row])} {faults[cells[row]]}")
    positions = np.array([position_of[cell] for cell in cells], np.intp)
    return Bandwidths(narrowest_mhz=narrowest_mhz[positions], widest_mhz=widest_mhz[positions])


def _reject_bandwidth_unlike_emission(records: Records, designated: Bandwidths) -> None:
    stated_mhz = records.number("bandwidth_mhz")
    emissions = records.text("emission")
    too_narrow = stated_mhz < designated.narrowest_mhz * _LEAST_SHARE_OF_EMISSION
    too_wide = stated_mhz > designated.widest_mhz * _MOST_SHARE_OF_EMISSION
    records.reject(
        known(stated_mhz, designated.widest_mhz) & (too_narrow | too_wide),
        "bandwidth_mhz",
        lambda row: f"of {stated_mhz[row]:g} MHz contradicts the emission {quoted(emissions[row])}",
    )


def read_bandwidths(records: Records) -> Bandwidths:
    """The bandwidths of each row. Rows whose bandwidth is not that of their emission are rejected."""
    stated_mhz = records.number("bandwidth_mhz")
    if not records.has("emission"):
        return Bandwidths(narrowest_mhz=stated_mhz, widest_mhz=stated_mhz)
    designated = _bandwidths_of_designators(records)
    _reject_bandwidth_unlike_emission(records, designated)
    # Where a row gives only one of the two, fmin and fmax take that one.
    return Bandwidths(
        narrowest_mhz=np.fmin(designated.narrowest_mhz, stated_mhz),
        widest_mhz=np.fmax(designated.widest_mhz, stated_mhz),
    )


def reject_bandwidth_too_wide_for_frequency(records: Records, widest_mhz: Floats) -> None:
    """Reject a bandwidth that only a wrong unit explains."""
    frequency_mhz = records.number("frequency_mhz")
    records.reject(
        known(widest_mhz, frequency_mhz) & (widest_mhz > _MOST_SHARE_OF_FREQUENCY * frequency_mhz),
        "bandwidth_mhz" if records.has("bandwidth_mhz") else "emission",
        lambda row: f"of {widest_mhz[row]:g} MHz is over a fifth of the frequency; is it in kHz?",
    )
