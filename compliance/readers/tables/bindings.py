"""A column of a table, tied to the quantity that it gives."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from compliance.models.quantities import Quantity
from compliance.notation.numbers import is_blank, tidy
from compliance.notation.units import Unit
from compliance.readers.tables.table import Chunk
from compliance.readers.tables.vocabulary import Meaning, Part

# Stands for a missing part of a coordinate. It makes the whole an error, where a gap would shift the other parts.
_MISSING = "?"


@dataclass(frozen=True, kw_only=True)
class UnitColumn:
    """A column that holds the unit of another, row by row."""

    index: int
    header: str
    # The unit in the other column's own header. A row that names a different one cannot be read.
    must_be: Unit | None = None


@dataclass(frozen=True)
class KnownColumn:
    """A column whose meaning its header or a map gives. It becomes a binding, or a part of one, if it can be read."""

    index: int
    meaning: Meaning
    unit_column: UnitColumn | None = None

    def in_unit(self, unit: Unit) -> "KnownColumn":
        return replace(self, meaning=self.meaning._replace(unit=unit))


@dataclass(frozen=True, kw_only=True)
class Binding:
    """A column to read as a quantity."""

    quantity: Quantity
    unit: Unit | None  # None for text, and where each cell has to name its own
    index: int
    parts: dict[Part, int] = field(default_factory=dict)  # the further columns of a coordinate that is split
    unit_column: UnitColumn | None = None
    may_be_a_height: bool = False  # of an elevation that is called just that, and has no unit anywhere

    @property
    def indices(self) -> tuple[int, ...]:
        """Every column that it reads."""
        if self.unit_column is not None:
            return (self.index, self.unit_column.index)
        return (self.index, *self.parts.values())

    def cells(self, chunk: Chunk) -> Sequence[str]:
        """The column's cells, with the parts of a coordinate joined."""
        if not self.parts:
            return chunk.columns[self.index]
        rows = zip(
            _cleaned(chunk.columns[self.index]),
            self._part_cells(chunk, Part.MINUTES),
            self._part_cells(chunk, Part.SECONDS),
            self._part_cells(chunk, Part.HEMISPHERE),
            strict=True,
        )
        return [self._joined(degrees, minutes, seconds, hemisphere) for degrees, minutes, seconds, hemisphere in rows]

    def _part_cells(self, chunk: Chunk, part: Part) -> list[str]:
        if part not in self.parts:
            return [""] * len(chunk.lines)
        return _cleaned(chunk.columns[self.parts[part]])

    def _joined(self, degrees: str, minutes: str, seconds: str, hemisphere: str) -> str:
        """The parts as one cell, such as "46 13 24 N"."""
        if not (degrees or minutes or seconds):
            return ""
        if not hemisphere and Part.HEMISPHERE in self.parts and not degrees.startswith(("-", "+")):
            hemisphere = _MISSING
        if not degrees:
            degrees = _MISSING
        if seconds and not minutes:
            minutes = _MISSING
        return tidy(f"{degrees} {minutes} {seconds} {hemisphere}")


def _cleaned(cells: Sequence[str]) -> list[str]:
    return ["" if is_blank(cell) else cell.strip() for cell in cells]


def first_index(bindings: Iterable[Binding], key: str) -> int | None:
    """The index of the first column that gives a quantity, or None if none does."""
    for binding in bindings:
        if binding.quantity.key == key:
            return binding.index
    return None
