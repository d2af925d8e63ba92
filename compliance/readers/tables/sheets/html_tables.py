"""The tables of an HTML page as sheets. Many web applications export one under the name .xls."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser
from itertools import islice

from compliance.models import input_limits
from compliance.problems import file_error
from compliance.readers.tables.sheets.html_text import CellText, Hiding, TagAttributes
from compliance.readers.tables.sheets.sheet import Block, Extent, Sheet, cell_text

# Without a mark between them, 30<br>5 would read as 305, and 43<sup>1</sup> as 431.
_BREAKS = frozenset({"br", "p", "div", "li", "del", "s", "strike"})
_RAISED = frozenset({"sup", "sub"})
_UNSHOWN = frozenset({"script", "style"})
_ROW_GROUPS = frozenset({"thead", "tbody", "tfoot"})
# Excel and LibreOffice keep the number in these, beside the rounded one that the cell shows.
_STORED_NUMBERS = ("x:num", "sdval")
_PLAIN_NUMBER = re.compile(r"-?\d+(?:[.,](?P<decimals>\d+))?")
_WHITE_SPACE = re.compile(r"[ \t\n\f]+")


def _span(attributes: TagAttributes, name: str) -> int:
    digits = re.match(r"\s*(\d{1,7})", attributes.get(name) or "")
    return int(digits[1]) if digits else 1


def _cell_value(text: str, attributes: TagAttributes) -> str | float:
    """What the cell shows, or the number behind it where that differs only by rounding."""
    shown = _PLAIN_NUMBER.fullmatch(text)
    for name in _STORED_NUMBERS:
        stored = attributes.get(name) or ""
        if shown and _PLAIN_NUMBER.fullmatch(stored):
            number = float(stored.replace(",", "."))
            last_digit = 10.0 ** -len(shown["decimals"] or "")
            if abs(number - float(text.replace(",", "."))) <= last_digit:
                return number
    return text


@dataclass(kw_only=True)
class _OpenTable:
    """A table that is being laid out. HTML lets a page leave out the tags that close its cells and rows."""

    sheet: Sheet
    extent: Extent
    in_row: bool = False
    cell: TagAttributes | None = None
    text: CellText = field(default_factory=CellText)  # of the open cell
    free_column: int = 0
    reaching_down: list[int] = field(default_factory=list)  # the merges that may cover cells of later rows, by index

    def start_row(self) -> None:
        self.end_row()
        row = len(self.sheet.rows)
        self.sheet.rows.append([])
        self.in_row = True
        self.free_column = 0
        merges = self.sheet.merges
        still_open = [index for index in self.reaching_down if row in merges[index].rows]
        self.reaching_down = sorted(still_open, key=lambda index: merges[index].columns.start)
        for index in self.reaching_down:
            self._put(merges[index].columns[-1], "")

    def end_row(self) -> None:
        self.end_cell()
        self.in_row = False

    def end_row_group(self) -> None:
        """No cell reaches beyond its thead, tbody or tfoot."""
        self.end_row()
        for index in self.reaching_down:
            block = self.sheet.merges[index]
            rows = range(block.rows.start, min(block.rows.stop, len(self.sheet.rows)))
            self.sheet.merges[index] = block._replace(rows=rows)
        self.reaching_down = []

    def start_cell(self, attributes: TagAttributes) -> None:
        self.end_cell()
        if not self.in_row:
            self.start_row()
        self.cell = attributes
        self.text = CellText()

    def _put(self, column: int, value: str | float) -> None:
        self.extent.include(height=len(self.sheet.rows), width=column + 1)
        self.sheet.put(len(self.sheet.rows) - 1, column, value)

    def end_cell(self) -> None:
        if self.cell is None:
            return
        column = self.free_column
        for index in self.reaching_down:
            if column in self.sheet.merges[index].columns:
                column = self.sheet.merges[index].columns.stop
        # A rowspan of 0 reaches to the end of the group of rows.
        height = _span(self.cell, "rowspan") or input_limits.ROWS
        width = min(_span(self.cell, "colspan") or 1, input_limits.COLUMNS)
        text = _WHITE_SPACE.sub(" ", self.text.joined()).strip()
        self._put(column + width - 1, "")
        self._put(column, _cell_value(text, self.cell))
        if height > 1:
            self.reaching_down.append(len(self.sheet.merges))
        if height > 1 or width > 1:
            self.sheet.merges.append(Block.at(len(self.sheet.rows) - 1, column, height=height, width=width))
        self.free_column = column + width
        self.cell = None


class _Page(HTMLParser):
    """A table within a cell of another is a sheet of its own."""

    def __init__(self, file: str, hiding: Hiding) -> None:
        super().__init__()
        self._hiding = hiding
        self.sheets: list[Sheet] = []
        self.open_tables: list[_OpenTable] = []
        self._file = file
        self._in_unshown = False

    def _add_text(self, text: str) -> None:
        if self.open_tables and self.open_tables[-1].cell is not None:
            self.open_tables[-1].text.add(text)

    def handle_data(self, data: str) -> None:
        if not self._in_unshown:
            self._add_text(data)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = dict(attrs)
        if tag in _UNSHOWN:
            self._in_unshown = True
        elif tag == "table":
            self._start_table()
        elif not self.open_tables:
            return
        elif tag in ("td", "th"):
            self.open_tables[-1].start_cell(attributes)
        elif tag == "tr":
            self.open_tables[-1].start_row()
        elif tag in _ROW_GROUPS:
            self.open_tables[-1].end_row_group()
        else:
            self.open_tables[-1].text.open(tag, is_hidden=self._hiding.hides(attributes))
            self._start_within_cell(tag, attributes)

    def _start_within_cell(self, tag: str, attributes: TagAttributes) -> None:
        if tag in _BREAKS:
            self._add_text(" ")
        elif tag in _RAISED:
            self._add_text("^")
        elif tag == "input":
            self._add_text(_text_of_field(attributes))

    def _start_table(self) -> None:
        # Only a cell can hold a table. Anywhere else, a new table ends the one before.
        if self.open_tables and self.open_tables[-1].cell is None:
            self._end_table()
        input_limits.refuse_above(input_limits.NESTING, len(self.open_tables), "levels of nesting", self._file)
        sheet = Sheet(name=str(len(self.sheets) + 1), is_html=True)
        self.sheets.append(sheet)
        self.open_tables.append(_OpenTable(sheet=sheet, extent=Extent(self._file)))

    def _end_table(self) -> None:
        table = self.open_tables.pop()
        table.end_row_group()
        # The cell around it is no blank. A table of one value is only a frame for that value.
        values = list(islice((value for cells in table.sheet.rows for value in cells if value != ""), 2))
        if values:
            self._add_text(cell_text(values[0]) if len(values) == 1 else " (a table) ")

    def handle_endtag(self, tag: str) -> None:
        if tag in _UNSHOWN:
            self._in_unshown = False
        elif not self.open_tables:
            return
        elif tag in ("td", "th"):
            self.open_tables[-1].end_cell()
        elif tag == "tr":
            self.open_tables[-1].end_row()
        elif tag in _ROW_GROUPS:
            self.open_tables[-1].end_row_group()
        elif tag == "table":
            self._end_table()
        elif tag in ("body", "html"):
            while self.open_tables:
                self._end_table()
        else:
            if tag in _BREAKS:
                self._add_text(" ")
            self.open_tables[-1].text.close(tag)


def _text_of_field(attributes: TagAttributes) -> str:
    """What a field of a form shows."""
    kind = (attributes.get("type") or "text").lower()
    if kind == "checkbox":
        return "yes" if "checked" in attributes else "no"
    if kind in ("text", "number"):
        return attributes.get("value") or ""
    return ""


def html_sheets(file: str, text: str) -> list[Sheet]:
    """The tables of a page, named by their numbers from 1."""
    page = _Page(file, Hiding(text))
    try:
        page.feed(text)
        page.close()
    except AssertionError as error:  # how the parser refuses a declaration that it does not know
        raise file_error(file, f"not readable HTML: {error}", page.getpos()[0]) from None
    if page.open_tables:
        message = "the HTML ends inside a table, so rows may be missing; export it again"
        raise file_error(file, message, text.rstrip().count("\n") + 1)
    return page.sheets
