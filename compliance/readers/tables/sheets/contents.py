"""What a sheet seems to hold: stations, or only notes or a list to look things up in."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, pairwise, zip_longest
from typing import Any

from compliance.models.quantities import LABEL_KEYS
from compliance.notation.units import squash
from compliance.readers.files.station_signs import (
    figures_suggest_a_station,
    is_figure,
    is_station_line,
    words_suggest_stations,
)
from compliance.readers.tables.header_row import HEADER_WITHIN_ROWS, HeaderRow, best_header
from compliance.readers.tables.sheets.formulas import NEVER_COMPUTED
from compliance.readers.tables.sheets.headings import (
    Listing,
    columns_of_no_frequency,
    columns_of_no_place,
    is_units_row,
    names_a_link,
    names_a_power,
    names_a_site,
)
from compliance.readers.tables.sheets.sheet import Sheet, cell_text, texts
from compliance.readers.tables.table import Score
from compliance.readers.tables.vocabulary import meaning_of

_RADIATED_KEYS = frozenset({"eirp_dbw", "erp_dbw", "eirp_density_dbw_mhz"})
_TRANSMITTER_KEYS = _RADIATED_KEYS | {"power_dbw", "atpc_db"}
# With a place, any of these makes a station of a site.
_LINK_KEYS = _TRANSMITTER_KEYS | {"frequency_mhz", "azimuth_deg", "rx_latitude"}
_NAMES_OF_A_TABLE = 3
_ROWS_TO_THE_FIRST_STATION = 4  # from a header, past units and rules
_ANY_FIGURE = "10.00"  # it could be a coordinate or a frequency
_EXAMPLE = r"examples?|sample|e\.g|default|beispiel|exemple|ejemplo"
# These head the figures of a legend, and start the rows of a summary.
_EXAMPLE_HEADING = re.compile(rf"(?i)({_EXAMPLE})\.?( values?| entry| data| input| \d)?")
_LEGEND_HEADING = re.compile(rf"{_EXAMPLE_HEADING.pattern}|(min(imum)?|max(imum)?|lowest|highest|decimals)\.?( value)?")
_YEAR = re.compile(r"(19|20)\d\d")
_STATISTIC = re.compile(r"(?i)count|mean|average|median|std|min(imum)?|max(imum)?|sum|total|\d\d ?%")


def _keys(names: Iterable[str]) -> set[str]:
    return {meaning.quantity.key for name in names if (meaning := meaning_of(name))}


def _describe_stations(keys: set[str]) -> bool:
    """Lists of sites, antennas, radios or channels have some of the columns, but not these together."""
    has_place = bool(keys & {"latitude", "longitude"})
    if has_place and keys & _LINK_KEYS:
        return True
    if keys & _RADIATED_KEYS and len(keys) > 1:
        return True
    return bool(keys & _TRANSMITTER_KEYS) and "id" in keys


def _cells(row: list[Any]) -> list[str]:
    """A formula that was never computed stands for some figure."""
    return [_ANY_FIGURE if cell == NEVER_COMPUTED else cell for cell in texts(row)]


def _figure_columns(cells: Sequence[str]) -> set[int]:
    return {column for column, cell in enumerate(cells) if is_figure(cell)}


def _without_examples(rows: Iterable[list[str]]) -> Iterator[list[str]]:
    """The rows with blanks under a legend's heading "Example", where an id is no station's and a power is not sent."""
    example_columns: set[int] = set()
    for cells in rows:
        if not any(map(str.strip, cells)):
            example_columns = set()  # another table may follow
        yield ["" if column in example_columns else cell for column, cell in enumerate(cells)]
        # In a row that starts with one of our quantities, "Default" is a value and no heading.
        if not _figure_columns(cells) and not _keys(cells[:1]) - LABEL_KEYS:
            example_columns |= {
                own for own, cell in enumerate(cells) if own and _EXAMPLE_HEADING.fullmatch(cell.strip())
            }


def _with_headings(above: Sequence[str], cells: Sequence[str]) -> tuple[str, ...]:
    """The headings of the columns. A row of units adds to the row above it, and any other replaces it."""
    if not is_units_row(cells):
        return tuple(cells)
    return tuple(f"{upper} {lower}" for upper, lower in zip_longest(above, cells, fillvalue=""))


@dataclass
class Contents:
    sheet: Sheet
    score: Score
    is_text: bool = False  # the rows are the lines of a text, split by a guess

    @cached_property
    def header(self) -> HeaderRow:
        return best_header(map(_cells, self.sheet.rows), self.score)

    @cached_property
    def _names(self) -> list[str]:
        return texts(self.sheet.rows[self.header.row]) if self.sheet.rows else []

    def _rows_below(self) -> Iterable[list[str]]:
        return map(_cells, islice(self.sheet.rows, self.header.row + 1, None))

    @cached_property
    def _first_figure_columns(self) -> set[int]:
        """The columns with a figure, in the first row under the header that has any."""
        return next(filter(None, map(_figure_columns, self._rows_below())), set())

    @cached_property
    def is_table(self) -> bool:
        """Whether it has rows under some known names. An empty form has none."""
        return self.header.known_names >= _NAMES_OF_A_TABLE and bool(self._first_figure_columns)

    @cached_property
    def _is_summary(self) -> bool:
        """Whether each row under the header is a count, a mean or the like."""
        labels = (next(filter(None, cells)) for cells in self._rows_below() if any(cells))
        return bool(self._first_figure_columns) and all(_STATISTIC.fullmatch(label.strip()) for label in labels)

    @cached_property
    def is_register(self) -> bool:
        """Whether it has rows under the columns of stations, by our names or by those of a map."""
        if self.header.known_names < 2 or self._is_summary:
            return False
        names_from_map = [name for name in self._names if not meaning_of(name) and self.score([name])]
        if len(names_from_map) < _NAMES_OF_A_TABLE and not _describe_stations(_keys(self._names)):
            return False
        known = {column for column, name in enumerate(self._names) if self.score([name])}
        return any(_figure_columns(cells) & known for cells in self._rows_below())

    @property
    def has_place(self) -> bool:
        return "latitude" in _keys(self._names)

    def _is_filled_form(self) -> bool:
        """Whether a station stands down the sheet, with each figure beside its name."""
        names, legend_columns = [], set()
        for cells in map(_cells, self.sheet.rows[:HEADER_WITHIN_ROWS]):
            filled = [(column, cell) for column, cell in enumerate(cells) if cell.strip()]
            if not _figure_columns(cells):
                legend_columns |= {column for column, cell in filled if _LEGEND_HEADING.fullmatch(cell.strip())}
            for (_, name), (column, value) in pairwise(filled):
                if is_figure(value) and column not in legend_columns:
                    names.append(name)
        keys = _keys(names)
        return "latitude" in keys and bool(keys & (_TRANSMITTER_KEYS | {"frequency_mhz"}))

    def _listings(self) -> Iterator[tuple[Listing, Iterator[list[str]]]]:
        """Each row near the top that may be a header over a column of power, with the rows under it."""
        for row, cells in enumerate(map(_cells, self.sheet.rows[:HEADER_WITHIN_ROWS])):
            if sum(map(bool, cells)) < 2 or _figure_columns(cells):
                continue
            listing = Listing.under(cells, next(map(_cells, self.sheet.rows[row + 1 : row + 2]), []))
            if listing.power_columns:
                yield listing, map(_cells, islice(self.sheet.rows, row + 1, None))

    def _has_rows_of_stations(self) -> bool:
        # The figures of a list of sites or antennas are accounted for by its header.
        explained = {column for column, name in enumerate(self._names) if self.is_table and meaning_of(name)}
        rows_under_station_words = range(0)
        headings: tuple[str, ...] = ()
        follows_figures = False
        for row, cells in enumerate(map(_cells, self.sheet.rows)):
            filled = [cell for cell in cells if cell.strip()]
            # Lines of a text table may have been pasted into one column.
            if len(filled) == 1 and not self.is_text and is_station_line(filled[0]):
                return True
            figure_columns = _figure_columns(cells)
            is_years = len(filled) > len(figure_columns) and all(_YEAR.fullmatch(cells[own]) for own in figure_columns)
            if len(figure_columns) < 2 or is_years:
                if len(filled) > 1 and words_suggest_stations(filled):
                    rows_under_station_words = range(row + 1, row + 1 + _ROWS_TO_THE_FIRST_STATION)
                if len(filled) > 1 and (is_years or not figure_columns):
                    headings, follows_figures = _with_headings(() if follows_figures else headings, cells), False
                elif not filled and follows_figures:
                    headings = ()
                continue
            follows_figures = True
            if row in rows_under_station_words:
                return True
            is_explained = row > self.header.row and len(figure_columns - explained) <= 1
            if not is_explained and self._is_like_a_station(cells, headings):
                return True
        return False

    def _is_like_a_station(self, cells: Sequence[str], headings: tuple[str, ...]) -> bool:
        if not figures_suggest_a_station(cells):
            return False
        # A line that was split by a guess may not line up with its header.
        if self.is_text and len(cells) != len(headings):
            return True
        return figures_suggest_a_station(
            cells, no_place=columns_of_no_place(headings), no_frequency=columns_of_no_frequency(headings)
        )

    @cached_property
    def may_hold_stations(self) -> bool:
        """Whether it has stations under any header, in any language, or under none."""
        if self.is_register or self._is_filled_form() or self._has_rows_of_stations():
            return True
        if self._is_summary:
            return False
        return any(listing.is_transmitter(cells) for listing, rows in self._listings() for cells in rows)

    def _station_labels(self) -> set[str]:
        """The ids and the names in its rows."""
        columns = [
            column
            for column, name in enumerate(self._names)
            if column == 0 or _keys([name]) & LABEL_KEYS or names_a_link(name) or names_a_site(name)
        ]
        rows = range(self.header.row + 1, len(self.sheet.rows))
        return {squash(cell_text(self.sheet.value(row, column))) for row in rows for column in columns} - {""}

    def adds_power_to(self, table: "Contents") -> bool:
        """Whether it gives a power, or power control, for some link or for a station of the table."""
        listings = list(self._listings())
        rows_on_top = [cells for cells in _without_examples(map(_cells, self.sheet.rows[:HEADER_WITHIN_ROWS])) if cells]
        has_row_of_powers = any(_figure_columns(cells) and names_a_power(cells[0]) for cells in rows_on_top)
        labels = table._station_labels() if listings or has_row_of_powers else set()
        # The stations may stand across the sheet.
        headings = (cell for cells in rows_on_top if not _figure_columns(cells) for cell in cells[1:])
        if has_row_of_powers and any(squash(cell) in labels for cell in headings):
            return True
        return any(listing.gives_power_of(cells, labels) for listing, rows in listings for cells in rows)

    def continues(self, table: "Contents") -> bool:
        """Whether it starts, with no header, with a row that has figures where the rows of the table have them."""
        first_row = next((cells for cells in map(_cells, self.sheet.rows) if "".join(cells).strip()), [])
        figure_columns = _figure_columns(first_row)
        return len(figure_columns) > 1 and figure_columns == table._first_figure_columns
