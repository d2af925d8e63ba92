"""The stored values of an xlsx or ods workbook."""

import io
from collections.abc import Sequence

from compliance.readers.tables.sheets.sheet import Sheet


def fill_with_values(sheets: Sequence[Sheet], data: bytes) -> None:
    """Give each sheet its rows. A sheet that is a chart gets none."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    by_name = {sheet.name: sheet for sheet in sheets}
    if len(by_name) < len(sheets):
        raise ValueError("two sheets have the same name")
    for metadata in workbook.sheets_metadata:
        if metadata.typ == SheetTypeEnum.WorkSheet:
            by_name[metadata.name].rows = workbook.get_sheet_by_name(metadata.name).to_python(skip_empty_area=False)
