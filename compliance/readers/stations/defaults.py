"""The assumed values of a column map."""

from typing import NamedTuple

import numpy as np

from compliance.models.column_maps import ColumnMap
from compliance.models.quantities import Kind, Quantity
from compliance.notation.units import Unit
from compliance.notation.wording import plural
from compliance.physics.arrays import Bools, wrap_deg
from compliance.readers.tables.cells import read_cell, says_non_directional, says_some_amount
from compliance.readers.tables.records import Records
from compliance.readers.tables.vocabulary import meaning_of

_FAR_END = ("rx_latitude", "rx_longitude")
# An assumption never displaces data: a row that has one of these sets of columns gets no default.
# Defaults are applied in this order, and each counts as data for those after it.
_DERIVED_FROM: dict[str, list[tuple[str, ...]]] = {
    "altitude_m": [("ground_m", "mast_m")],
    "ground_m": [("altitude_m",)],
    "mast_m": [("altitude_m",)],
    "rx_altitude_m": [("rx_ground_m", "rx_mast_m")],
    "rx_ground_m": [("rx_altitude_m",)],
    "rx_mast_m": [("rx_altitude_m",)],
    "bandwidth_mhz": [("emission",)],
    "emission": [("bandwidth_mhz",)],
    "feeder_loss_db": [("eirp_dbw", "power_dbw", "gain_dbi"), ("erp_dbw", "power_dbw", "gain_dbi")],
    "gain_dbi": [("eirp_dbw", "power_dbw"), ("erp_dbw", "power_dbw")],
    "power_dbw": [("eirp_dbw", "gain_dbi"), ("erp_dbw", "gain_dbi")],
    "eirp_dbw": [("power_dbw", "gain_dbi"), ("erp_dbw",)],
    "erp_dbw": [("power_dbw", "gain_dbi"), ("eirp_dbw",)],
    "azimuth_deg": [_FAR_END],
    "elevation_deg": [(*_FAR_END, "rx_altitude_m"), (*_FAR_END, "rx_ground_m", "rx_mast_m")],
}


class Default(NamedTuple):
    """An entry under a map's [defaults]."""

    name: str  # as the map spells it
    cell: str
    quantity: Quantity
    unit: Unit | None


def defaults_of(column_map: ColumnMap) -> list[Default]:
    """The map's defaults in the order to apply them, beginning with those that no other column can stand in for."""
    defaults = [
        Default(name=name, cell=cell, quantity=meaning.quantity, unit=meaning.unit)
        for name, cell in column_map.defaults.items()
        if (meaning := meaning_of(name))
    ]
    ordered = [default for default in defaults if default.quantity.key not in _DERIVED_FROM]
    for key in _DERIVED_FROM:
        ordered += [default for default in defaults if default.quantity.key == key]
    return ordered


def _rows_that_need(records: Records, key: str) -> Bools:
    """The good rows that neither give a quantity nor have the columns to derive it from."""
    rows = ~records.gives(key) & ~records.bad
    if key in records.without_default:
        rows &= ~records.without_default[key]
    for source_keys in _DERIVED_FROM.get(key, []):
        rows &= ~records.gives(*source_keys)
    return rows


def _fill(records: Records, rows: Bools, default: Default) -> None:
    quantity = default.quantity
    if quantity.kind is Kind.TEXT:
        records.texts[quantity.key] = np.where(rows, np.array(str(default.cell), object), records.text(quantity.key))
        return
    value = read_cell(default.cell, quantity, default.unit, mark=None)
    if quantity.hemispheres:
        value = float(wrap_deg(value))
    records.numbers[quantity.key] = np.where(rows, value, records.number(quantity.key))
    if says_non_directional(default.cell, quantity):
        records.non_directional |= rows
    if says_some_amount(default.cell, quantity):
        records.without_amount[quantity.key] = rows | records.without_amount.get(quantity.key, False)


def apply_defaults(records: Records, column_map: ColumnMap) -> None:
    """Fill blanks, and log each assumption with the number of rows that rest on it."""
    for default in defaults_of(column_map):
        rows = _rows_that_need(records, default.quantity.key)
        _fill(records, rows, default)
        records.from_defaults[default.quantity.key] = rows
        if rows.any():
            stations = plural(int(rows.sum()), "station")
            records.log.assume(records.file, f"{default.name} = {default.cell} is assumed for {stations}")
