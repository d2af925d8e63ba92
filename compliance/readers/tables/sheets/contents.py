"""What a sheet seems to hold: stations, or only notes or a list to look things up in."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, pairwise
from typing import Any

from compliance.readers.files.station_signs import (
    figures_suggest_a_station,
    is_figure,
    is_station_line,
    words_suggest_stations,
)
from compliance.readers.tables.header_row import HEADER_WITHIN_ROWS, HeaderRow, best_header
from compliance.readers.tables.sheets.formulas import NEVER_COMPUTED
from compliance.readers.tables.sheets.sheet import Sheet, texts
from compliance.readers.tables.table import Score
from compliance.readers.tables.vocabulary import meaning_of

_RADIATED_KEYS = frozenset({"eirp_dbw", "erp_dbw", "eirp_density_dbw_mhz"})
_TRANSMITTER_KEYS = _RADIATED_KEYS | {"power_dbw", "atpc_db"}
# With a place, any of these makes a station of a site.
_LINK_KEYS = _TRANSMITTER_KEYS | {"frequency_mhz", "azimuth_deg", "rx_latitude"}
_NAMES_OF_A_TABLE = 3
_ROWS_TO_THE_FIRST_STATION = 4  # from a header, past units and rules


def _keys(names: Iterable[str]) -> set[str]:
    return {meaning.quantity.key for name in names if (meaning := meaning_of(name))}


def _describe_stations(keys: set[str]) -> bool:
    """Lists of sites, antennas, radios or channels have some of the columns, but not these together."""
    has_place = bool(keys & {"latitude", "longitude"})
    if has_place and keys & _LINK_KEYS:
        return True
    if keys & _RADIATED_KEYS and len(keys) > 1:
        return True
    return bool(keys & _TRANSMITTER_KEYS) and ("id" in keys or keys >= {"name", "frequency_mhz"})


def _cells(row: list[Any]) -> list[str]:
    """A formula that was never computed stands for some figure."""
    return ["0" if cell == NEVER_COMPUTED else cell for cell in texts(row)]


def _figure_columns(cells: Sequence[str]) -> set[int]:
    return {column for column, cell in enumerate(cells) if is_figure(cell)}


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
    def is_register(self) -> bool:
        """Whether it has rows under the columns of stations, by our names or by those of a map."""
        if self.header.known_names < 2:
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
        rows = map(_cells, self.sheet.rows[:HEADER_WITHIN_ROWS])
        filled_rows = ([cell for cell in cells if cell.strip()] for cells in rows)
        keys = _keys(name for cells in filled_rows for name, value in pairwise(cells) if is_figure(value))
        return "latitude" in keys and bool(keys & (_TRANSMITTER_KEYS | {"frequency_mhz"}))

    @cached_property
    def may_hold_stations(self) -> bool:
        """Whether it has stations under any header, in any language, or under none."""
        if self.is_register or self._is_filled_form():
            return True
        # The figures of a list of sites or antennas are accounted for by its header.
        explained = {column for column, name in enumerate(self._names) if self.is_table and meaning_of(name)}
        rows_under_station_words = range(0)
        for row, cells in enumerate(map(_cells, self.sheet.rows)):
            filled = [cell for cell in cells if cell.strip()]
            # Lines of a text table may have been pasted into one column.
            if len(filled) == 1 and not self.is_text and is_station_line(filled[0]):
                return True
            figure_columns = _figure_columns(cells)
            if len(figure_columns) < 2:
                if len(filled) > 1 and words_suggest_stations(filled):
                    rows_under_station_words = range(row + 1, row + 1 + _ROWS_TO_THE_FIRST_STATION)
                continue
            is_explained = row > self.header.row and len(figure_columns - explained) <= 1
            if row in rows_under_station_words or (
                not is_explained and figures_suggest_a_station(cells, in_text=self.is_text)
            ):
                return True
        return False

    def continues(self, table: "Contents") -> bool:
        """Whether it starts, with no header, with a row that has figures where the rows of the table have them."""
        first_row = next((cells for cells in map(_cells, self.sheet.rows) if "".join(cells).strip()), [])
        figure_columns = _figure_columns(first_row)
        return len(figure_columns) > 1 and figure_columns == table._first_figure_columns
