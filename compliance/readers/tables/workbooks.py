"""The table in a workbook: xlsx, ods, xls, XML 2003 or an HTML page."""

from compliance.problems import Log, file_error
from compliance.readers.files.sources import Source
from compliance.readers.tables.table import Table, Wanted


def read_workbook(source: Source, wanted: Wanted, log: Log | None = None) -> Table:
    """The table in a workbook. Raises InputError if several sheets hold one and none is chosen.

    The log is told which sheet was read, and which others may matter. Without a log, such a sheet is an error.
    """
    # A check of a text table does not pay for these.
    from compliance.readers.tables.sheets.choice import choose_sheet
    from compliance.readers.tables.sheets.load import load_sheets
    from compliance.readers.tables.sheets.sheet_table import table_of

    file = source.name
    own_log = Log() if log is None else log
    sheets = load_sheets(source, own_log)
    if not sheets:
        raise file_error(file, "it holds no table; if it is a web page that Excel saved, save the workbook as xlsx")
    sheet = choose_sheet(file, sheets, wanted, own_log)
    if log is None and own_log.doubts:
        raise file_error(file, own_log.doubts[0].message)
    return table_of(file, sheet, wanted)
