"""The files that ``init`` writes."""

import io
from datetime import datetime
from pathlib import Path

from compliance.models.quantities import QUANTITIES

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


def _workbook() -> bytes:
    import xlsxwriter

    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as workbook:
        workbook.set_properties({"created": datetime(2000, 1, 1)})
        head = workbook.add_format({"bold": True, "bg_color": "#eceff3", "bottom": 1})
        # As text, 007 keeps its zeros and 46-13.4 does not turn into a date.
        text = workbook.add_format({"num_format": "@"})
        stations, notes = workbook.add_worksheet("Stations"), workbook.add_worksheet("Notes")
        notes.write_row(0, 0, ["Column", "Unit", "Range", "Note"], head)
        notes.set_column(0, 2, 24)
        notes.set_column(3, 3, 90)
        keys = sorted(QUANTITIES, key=lambda key: key not in _EXAMPLE)
        for column, quantity in enumerate(map(QUANTITIES.__getitem__, keys)):
            unit = next((own.symbol for own in quantity.units.values()), "")
            as_text = quantity.kind == "text" or quantity.hemispheres
            stations.set_column(
                column,
                column,
                26 if quantity.key == "name" else max(len(quantity.key) + 3, 12),
                text if as_text else None,
            )
            stations.write(0, column, quantity.key, head)
            stations.write(1, column, _EXAMPLE.get(quantity.key))
            hint = f"{unit}. {quantity.note}".lstrip(". ")
            stations.data_validation(
                0, column, 9999, column, {"validate": "any", "input_title": quantity.key, "input_message": hint}
            )
            notes.write_row(
                column + 1,
                0,
                [quantity.key, unit, f"{quantity.low:g} to {quantity.high:g}" * bool(unit), quantity.note],
            )
        stations.freeze_panes(1, 2)
    return buffer.getvalue()


def starters() -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in sorted(_FOLDER.iterdir())} | {"stations.xlsx": _workbook()}
