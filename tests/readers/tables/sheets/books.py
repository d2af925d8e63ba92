"""One description of a workbook, written in each format."""

import io
import zipfile
from dataclasses import dataclass
from html import escape
from typing import Any

import xlsxwriter
import xlwt

import compliance
from tests.helpers import STATION, write

HEADER = list(STATION)


@dataclass
class Cell:
    value: Any = None
    format: str = "General"
    formula: str = ""  # never computed
    down: int = 1
    across: int = 1


def station(**changes):
    """A row under HEADER. None is a cell that is empty, or covered by a merge."""
    return list((STATION | changes).values())


def cells_of(rows):
    for y, row in enumerate(rows):
        for x, cell in enumerate(row):
            if cell is not None:
                yield y, x, cell if isinstance(cell, Cell) else Cell(cell)


def covered_places(rows):
    return {
        (y + down, x + across)
        for y, x, cell in cells_of(rows)
        for down in range(cell.down)
        for across in range(cell.across)
        if down or across
    }


def xlsx(sheets, hidden=()):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            if name in hidden:
                sheet.hide()
            else:
                sheet.activate()
            for y, x, cell in cells_of(rows):
                style = book.add_format({"num_format": cell.format})
                if cell.down * cell.across > 1:
                    sheet.merge_range(y, x, y + cell.down - 1, x + cell.across - 1, "", style)
                sheet.write(y, x, f"={cell.formula}" if cell.formula else cell.value, style)
    return buffer.getvalue()


def xls(sheets, hidden=()):
    book, buffer = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        sheet.visibility = int(name in hidden)
        for y, x, cell in cells_of(rows):
            value = xlwt.Formula(cell.formula) if cell.formula else cell.value
            style = xlwt.easyxf(num_format_str=cell.format)
            if cell.down * cell.across > 1:
                sheet.write_merge(y, y + cell.down - 1, x, x + cell.across - 1, value, style)
            else:
                sheet.write(y, x, value, style)
    book.save(buffer)
    return buffer.getvalue()


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def patched(data, *pairs):
    """A zipped workbook with some of its XML replaced."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = {name: archive.read(name).decode() for name in archive.namelist()}
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert any(old in content for content in members.values())
        members = {name: content.replace(old, new) for name, content in members.items()}
    return zipped(members)


def _ods_cell(cell, is_covered):
    tag = "table:covered-table-cell" if is_covered else "table:table-cell"
    if cell is None:
        return f"<{tag}/>"
    cell = cell if isinstance(cell, Cell) else Cell(cell)
    if cell.formula:
        return f'<{tag} table:formula="of:={escape(cell.formula)}"/>'
    kind = 'office:value-type="string"'
    if not isinstance(cell.value, str):
        kind = f'office:value-type="float" office:value="{cell.value}"'
    spans = f'table:number-rows-spanned="{cell.down}" table:number-columns-spanned="{cell.across}"'
    return f'<{tag} table:style-name="{cell.format}" {kind} {spans}><text:p>{escape(str(cell.value))}</text:p></{tag}>'


def ods(sheets, hidden=(), styles="", generator="a script"):
    """Here the format of a cell is the name of one of the ``styles``."""
    tables = ""
    for name, rows in sheets.items():
        covered = covered_places(rows)
        tables += f'<table:table table:name="{name}" table:style-name="{"hide" if name in hidden else "show"}">'
        for y, row in enumerate(rows):
            cells = "".join(_ods_cell(cell, (y, x) in covered) for x, cell in enumerate(row))
            tables += f"<table:table-row>{cells}</table:table-row>"
        tables += "</table:table>"
    prefixes = " ".join(
        f'xmlns:{prefix}="urn:{prefix}"' for prefix in ("office", "table", "text", "style", "number", "fo")
    )
    content = (
        f"<office:document-content {prefixes}><office:automatic-styles>"
        '<style:style style:name="hide" style:family="table"><style:table-properties table:display="false"/>'
        f"</style:style>{styles}</office:automatic-styles><office:body><office:spreadsheet>{tables}"
        "</office:spreadsheet></office:body></office:document-content>"
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "meta.xml": f"<meta><generator>{generator}</generator></meta>",
            "content.xml": content,
        }
    )


def xml2003(sheets, hidden=()):
    formats, body = {}, ""
    for name, rows in sheets.items():
        by_row = {}
        for y, x, cell in cells_of(rows):
            style = formats.setdefault(cell.format, f"s{len(formats)}")
            place = f'ss:Index="{x + 1}" ss:MergeDown="{cell.down - 1}" ss:MergeAcross="{cell.across - 1}"'
            kind = "String" if isinstance(cell.value, str) else "Number"
            rest = f'><Data ss:Type="{kind}">{escape(str(cell.value))}</Data></Cell>'
            if cell.formula:
                rest = f' ss:Formula="={escape(cell.formula)}"/>'
            by_row[y] = by_row.get(y, "") + f'<Cell {place} ss:StyleID="{style}"{rest}'
        table = "".join(f'<Row ss:Index="{y + 1}">{cells}</Row>\n' for y, cells in by_row.items())
        options = "<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions>" if name in hidden else ""
        body += f'<Worksheet ss:Name="{name}"><Table>{table}</Table>{options}</Worksheet>'
    styles = "".join(
        f'<Style ss:ID="{style}"><NumberFormat ss:Format="{escape(code)}"/></Style>' for code, style in formats.items()
    )
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    opening = f'<?xml version="1.0"?>\n<Workbook xmlns="{space}" xmlns:ss="{space}">'
    return f"{opening}<Styles>{styles}</Styles>{body}</Workbook>"


def html(sheets):
    page = "<html><body>"
    for rows in sheets.values():
        covered = covered_places(rows)
        page += "<table>"
        for y, row in enumerate(rows):
            page += "<tr>"
            for x, cell in enumerate(row):
                cell = cell if isinstance(cell, Cell) else Cell("" if cell is None else cell)
                if (y, x) not in covered:
                    page += f'<td rowspan="{cell.down}" colspan="{cell.across}">{escape(str(cell.value))}</td>'
            page += "</tr>\n"
        page += "</table>"
    return page + "</body></html>"


WORKBOOKS = [xlsx, xls, ods, xml2003]
EVERY_FORMAT = [*WORKBOOKS, html]


def check(content, **options):
    return compliance.check(write("book.xls", content), select=["RR21-3"], **options)


def eirps_dbw(results):
    """Of each station that was read, at full power control."""
    assert not results.errors, results.errors[0]
    return [round(finding.value, 6) for finding in sorted(results.findings, key=lambda finding: finding.line)]


def errors(results):
    return [(error.line, error.column) for error in results.errors]
