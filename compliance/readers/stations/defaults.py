"""The assumed values of a column map."""

import numpy as np

from compliance.models.column_maps import ColumnMap
from compliance.models.quantities import meaning_of
from compliance.notation.wording import plural
from compliance.physics.arrays import Bools, wrap_deg
from compliance.readers.tables.cells import read_cell
from compliance.readers.tables.records import Records

_FAR_END = ("rx_latitude", "rx_longitude")
# An assumption never displaces data: a row that has one of these sets of columns gets no default.
_DERIVED_FROM: dict[str, list[tuple[str, ...]]] = {
    "altitude_m": [("ground_m", "mast_m")],
    "ground_m": [("altitude_m",)],
    "mast_m": [("altitude_m",)],
    "rx_altitude_m": [("rx_ground_m", "rx_mast_m")],
    "rx_ground_m": [("rx_altitude_m",)],
    "rx_mast_m": [("rx_altitude_m",)],
    "bandwidth_mhz": [("emission",)],
    "emission": [("bandwidth_mhz",)],
    "feeder_loss_db": [("eirp_dbw", "power_dbw", "gain_dbi")],
    "gain_dbi": [("eirp_dbw", "power_dbw")],
    "power_dbw": [("eirp_dbw", "gain_dbi")],
    "eirp_dbw": [("power_dbw", "gain_dbi")],
    "azimuth_deg": [_FAR_END],
    "elevation_deg": [(*_FAR_END, "rx_altitude_m"), (*_FAR_END, "rx_ground_m", "rx_mast_m")],
}


def _given(records: Records, key: str) -> Bools:
    filled: Bools = records.texts[key] != "" if key in records.texts else ~np.isnan(records.number(key))
    return filled


def apply_defaults(records: Records, column_map: ColumnMap) -> None:
    """Fill blanks, and log each assumption with the number of rows that rest on it."""
    order = list(_DERIVED_FROM)
    entries = [(meaning, name, cell) for name, cell in column_map.defaults.items() if (meaning := meaning_of(name))]
    entries.sort(key=lambda entry: order.index(key) if (key := entry[0].quantity.key) in order else -1)
    for meaning, name, cell in entries:
        quantity = meaning.quantity
        blank = ~_given(records, quantity.key) & ~records.bad
        for keys in _DERIVED_FROM.get(quantity.key, []):
            blank &= ~np.logical_and.reduce([_given(records, key) for key in keys])
        if quantity.kind == "text":
            records.texts[quantity.key] = np.where(blank, np.array(str(cell), object), records.text(quantity.key))
        else:
            value = read_cell(cell, quantity, meaning.unit, None)
            assumed = wrap_deg(value) if quantity.hemispheres else value
            records.numbers[quantity.key] = np.where(blank, assumed, records.number(quantity.key))
        if count := int(blank.sum()):
            records.log.assume(records.file, f"{name} = {cell} is assumed for {plural(count, 'station')}")
