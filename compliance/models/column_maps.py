"""How to read a table that has its own column names."""

from dataclasses import dataclass, field

# As a key of [blanks], it stands for every column but the id and the name.
EVERY_COLUMN = "*"


@dataclass(frozen=True)
class ColumnMap:
    """A column-map file. The empty map reads a table by its headers alone."""

    file: str = ""
    columns: dict[str, str | int] = field(default_factory=dict)  # by our name, their header or its position from 1
    defaults: dict[str, str] = field(default_factory=dict)  # by our name, the cell to assume for a blank
    keep: dict[str, list[str]] = field(default_factory=dict)  # by their header, the values of the rows to check
    units: dict[str, str | int] = field(default_factory=dict)  # by our name, the column that holds its unit
    blanks: dict[str, list[str]] = field(default_factory=dict)  # by column, the values that mean "not given"
    ignore: list[str] = field(default_factory=list)  # the headers of columns not to read
    sheet: str | None = None
    lines: dict[tuple[str, str], int] = field(default_factory=dict)  # by TOML table and key, the line of each entry

    @property
    def headerless(self) -> bool:
        """Whether the table has no header, which a map says by giving every column as a position."""
        return bool(self.columns) and all(isinstance(theirs, int) for theirs in self.columns.values())
