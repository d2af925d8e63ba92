"""From a workbook of any format to its sheets."""

import io
import zipfile

from compliance.models import input_limits
from compliance.problems import InputError, Log, file_error
from compliance.readers.files.markup import Markup, markup_kind, markup_text
from compliance.readers.files.signatures import ZIP_MARK
from compliance.readers.files.sources import Source
from compliance.readers.tables.sheets.sheet import Sheet


def _zipped_sheets(source: Source) -> list[Sheet]:
    from compliance.readers.tables.sheets.ods import CONTENT, ods_sheets
    from compliance.readers.tables.sheets.xlsx import xlsx_sheets

    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        unpacked_bytes = sum(member.file_size for member in archive.infolist())
        what = "bytes in an unpacked workbook"
        input_limits.refuse_above(input_limits.UNPACKED_BYTES, unpacked_bytes, what, source.name)
        if CONTENT in archive.namelist():
            return ods_sheets(source.name, source.data, archive)
        return xlsx_sheets(source.name, source.data, archive)


def _binary_sheets(source: Source) -> list[Sheet]:
    try:
        if source.data.startswith(ZIP_MARK):
            return _zipped_sheets(source)
        from compliance.readers.tables.sheets.xls import xls_sheets

        return xls_sheets(source.data)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    # Damaged files raise almost anything in these libraries, even a Rust panic, which is no Exception.
    except BaseException as error:
        if "is encrypted" in str(error):
            raise file_error(source.name, "this is an encrypted workbook; save a copy without its password") from None
        reason = f"not a readable xlsx, xls or ods workbook; it may be damaged or cut short ({error})"
        raise file_error(source.name, reason) from None


def load_sheets(source: Source, log: Log) -> list[Sheet]:
    """The sheets in the workbook's order. Raises InputError if the workbook cannot be read."""
    kind = markup_kind(source)
    if kind is Markup.HTML:
        from compliance.readers.tables.sheets.html_tables import html_sheets

        return html_sheets(source.name, markup_text(source, log))
    if kind is Markup.XML_2003:
        from compliance.readers.tables.sheets.xml2003 import xml2003_sheets

        return xml2003_sheets(source.name, markup_text(source, log))
    return _binary_sheets(source)
