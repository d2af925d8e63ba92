"""The columns that a station table cannot do without."""

from typing import NamedTuple

from compliance.models.column_maps import ColumnMap
from compliance.models.quantities import LABEL_KEYS
from compliance.notation.wording import listed, quoted
from compliance.problems import Problem
from compliance.readers.stations.defaults import defaults_of
from compliance.readers.tables.bindings import Binding
from compliance.readers.tables.records import first_chunk
from compliance.readers.tables.table import Table
from compliance.readers.tables.vocabulary import meaning_of

_MOST_HEADERS_LISTED = 12
# Tables of any kind may have these columns.
_COMMONPLACE_KEYS = LABEL_KEYS | {"pattern"}
# A row with this many figures may be a station, whatever its header says.
_FIGURES_OF_A_STATION = 6


class _Need(NamedTuple):
    """A column that is required, unless the table has all of some others."""

    key: str
    or_all_of: tuple[str, ...] = ()

    def is_met_by(self, keys: set[str]) -> bool:
        if self.key in keys:
            return True
        return bool(self.or_all_of) and keys.issuperset(self.or_all_of)

    def __str__(self) -> str:
        if not self.or_all_of:
            return self.key
        return f"{self.key} (or {' + '.join(self.or_all_of)})"


_GEOMETRY_NEEDS = (
    _Need("latitude"),
    _Need("longitude"),
    _Need("altitude_m", or_all_of=("ground_m", "mast_m")),
    _Need("azimuth_deg", or_all_of=("rx_latitude", "rx_longitude")),
)
_RADIO_NEEDS = (_Need("frequency_mhz"),)


def missing_columns_problem(
    file: str, table: Table, bindings: list[Binding], column_map: ColumnMap, *, geometry_only: bool, has_terrain: bool
) -> Problem | None:
    """The error of a table that has neither a column nor a default for something required, or else None."""
    given_keys = {binding.quantity.key for binding in bindings}
    given_keys |= {default.quantity.key for default in defaults_of(column_map)}
    if has_terrain:
        given_keys.add("ground_m")
    needs = _GEOMETRY_NEEDS if geometry_only else _GEOMETRY_NEEDS + _RADIO_NEEDS
    unmet = [need for need in needs if not need.is_met_by(given_keys)]
    if not unmet:
        return None
    wanted = listed([str(need) for need in unmet])
    headers = [quoted(name) for name in table.header if name.strip()]
    seen = listed(headers, most=_MOST_HEADERS_LISTED) if headers else "nothing"
    message = f"no column for {wanted}; the header has {seen}. Rename the columns, or map them with --columns"
    return Problem(file=file, line=table.header_line, column=unmet[0].key, message=message)


def may_hold_stations(table: Table, column_map: ColumnMap) -> bool:
    """Whether a table without the required columns may still be a station table, with a lost or foreign header."""
    if column_map.columns:
        return True
    named_keys = {meaning.quantity.key for name in table.header if (meaning := meaning_of(name))}
    if named_keys - _COMMONPLACE_KEYS:
        return True
    # The last row of the chunk is the least likely to be a title.
    last_cells = [cells[-1] for cells in first_chunk(table).columns if cells]
    figures = [cell for cell in last_cells if cell.strip(" +-")[:1].isdigit()]
    return len(figures) >= _FIGURES_OF_A_STATION
