"""The files that ``init`` writes."""

import io
from datetime import datetime
from pathlib import Path
from typing import Any

from compliance.models.quantities import QUANTITIES, Kind, Quantity

_FOLDER = Path(__file__).parents[1] / "data" / "starters"
_EXAMPLE = {
    "id": "EX-1",
    "name": "Example: replace this row",
    "latitude": 46.05,
    "longitude": 14.51,
    "altitude_m": 330,
    "azimuth_deg": 20,
    "elevation_deg": 0.5,
    "frequency_mhz": 25564,
    "bandwidth_mhz": 28,
    "eirp_dbw": 36,
    "gain_dbi": 41,
}
# A fixed date makes the workbook the same, byte for byte, whenever it is written.
_CREATED = datetime(2000, 1, 1)
# Rows count from 0, and widths are in characters.
_HEADER_ROW = 0
_EXAMPLE_ROW = 1
_LAST_ROW_WITH_HINTS = 9999
_NAME_WIDTH = 26
_LEAST_WIDTH = 12


def starters() -> dict[str, bytes]:
    """The content of each starter file, by its name."""
    files = {path.name: path.read_bytes() for path in sorted(_FOLDER.iterdir())}
    files["stations.xlsx"] = _workbook()
    return files


def _workbook() -> bytes:
    """A sheet to fill in with stations, and a sheet that explains its columns."""
    import xlsxwriter

    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as workbook:
        workbook.set_properties({"created": _CREATED})
        header_style = workbook.add_format({"bold": True, "bg_color": "#eceff3", "bottom": 1})
        text_style = workbook.add_format({"num_format": "@"})
        stations = workbook.add_worksheet("Stations")
        notes = workbook.add_worksheet("Notes")

        notes.write_row(_HEADER_ROW, 0, ["Column", "Unit", "Range", "Note"], header_style)
        notes.set_column("A:C", 24)
        notes.set_column("D:D", 90)
        for index, quantity in enumerate(_quantities_in_order()):
            _add_column(stations, index, quantity, header_style=header_style, text_style=text_style)
            notes.write_row(_HEADER_ROW + 1 + index, 0, _note_row(quantity))
        # The header, the id and the name stay in view.
        stations.freeze_panes("C2")
    return buffer.getvalue()


def _quantities_in_order() -> list[Quantity]:
    """The columns that the example fills come first."""
    filled = [quantity for key, quantity in QUANTITIES.items() if key in _EXAMPLE]
    blank = [quantity for key, quantity in QUANTITIES.items() if key not in _EXAMPLE]
    return filled + blank


def _unit_symbol(quantity: Quantity) -> str | None:
    """The first of a quantity's units is the one that its column's name implies. Text has none."""
    units = list(quantity.units.values())
    return units[0].symbol if units else None


def _add_column(sheet: Any, column: int, quantity: Quantity, *, header_style: Any, text_style: Any) -> None:
    width = _NAME_WIDTH if quantity.key == "name" else max(len(quantity.key) + 3, _LEAST_WIDTH)
    # As text, an id of 007 keeps its zeros, and a coordinate of 46-13.4 does not turn into a date.
    if quantity.kind is Kind.TEXT or quantity.hemispheres:
        sheet.set_column(column, column, width, text_style)
    else:
        sheet.set_column(column, column, width)
    sheet.write(_HEADER_ROW, column, quantity.key, header_style)
    sheet.write(_EXAMPLE_ROW, column, _EXAMPLE.get(quantity.key))

    # A validation that accepts anything still shows its hint beside the selected cell.
    unit = _unit_symbol(quantity)
    hint = f"{unit}. {quantity.note}" if unit else quantity.note
    validation = {"validate": "any", "input_title": quantity.key, "input_message": hint}
    sheet.data_validation(_HEADER_ROW, column, _LAST_ROW_WITH_HINTS, column, validation)


def _note_row(quantity: Quantity) -> list[str | None]:
    unit = _unit_symbol(quantity)
    allowed_range = f"{quantity.low:g} to {quantity.high:g}" if unit else None
    return [quantity.key, unit, allowed_range, quantity.note]
