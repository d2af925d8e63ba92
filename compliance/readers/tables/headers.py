"""Which column of a table gives which quantity, in which unit."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace

from compliance.models.column_maps import ColumnMap
from compliance.models.quantities import QUANTITIES, Meaning, Quantity, meaning_of, vocabulary
from compliance.notation.numbers import is_blank, tidy
from compliance.notation.units import Unit, squash
from compliance.notation.wording import quoted
from compliance.problems import InputError, Log, Problem, suggestion
from compliance.readers.tables.table import Chunk, Score, Table

# A column without a unit can be left unread when one of these gives the same fact.
_STAND_INS = {"ground_m": "altitude_m", "mast_m": "altitude_m", "bandwidth_mhz": "emission"}


@dataclass(frozen=True)
class Binding:
    quantity: Quantity
    unit: Unit | None
    index: int
    parts: dict[str, int] = field(default_factory=dict)  # columns of minutes, seconds and hemisphere

    def cells(self, chunk: Chunk) -> Sequence[str]:
        """The column's cells, with the pieces of a coordinate joined."""
        if not self.parts:
            return chunk.columns[self.index]
        blank = [""] * len(chunk.lines)
        pieces = [
            chunk.columns[self.parts[p]] if p in self.parts else blank for p in ("minutes", "seconds", "hemisphere")
        ]
        return [self._joined(*row) for row in zip(chunk.columns[self.index], *pieces, strict=True)]

    def _joined(self, *row: str) -> str:
        degrees, minutes, seconds, side = ("" if is_blank(cell) else cell.strip() for cell in row)
        if not degrees + minutes + seconds:
            return ""
        # A question mark for a missing piece makes the whole an error, where a gap would shift the rest.
        if "hemisphere" in self.parts and not side and not degrees.startswith(("-", "+")):
            side = "?"
        return tidy(f"{degrees or '?'} {minutes or '?' * bool(seconds)} {seconds} {side}")


def header_score(column_map: ColumnMap) -> Score:
    theirs = {squash(name) for name in column_map.columns.values() if isinstance(name, str)}

    def score(cells: Sequence[str]) -> int:
        known = {
            squash(cell) if squash(cell) in theirs else meaning.quantity.key if (meaning := meaning_of(cell)) else ""
            for cell in cells[:300]
            if cell and not cell[0].isdigit()
        }
        return len(known - {""})

    return score


def find_column(file: str, table: Table, column_map: ColumnMap, entry: tuple[str, str], theirs: str | int) -> int:
    """The index of the column that an entry of a map names."""
    if isinstance(theirs, int) or (column_map.headerless and theirs.isdecimal()):
        found = [int(theirs) - 1] if 0 < int(theirs) <= len(table.header) else []
        hint = f"; it has {len(table.header)} columns"
    else:
        found = [i for i, name in enumerate(table.header) if name.strip() == theirs.strip()]
        found = found or [i for i, name in enumerate(table.header) if squash(name) == squash(theirs) != ""]
        hint = suggestion(theirs, table.header)
    if len(found) == 1:
        return found[0]
    fault = f"has {len(found)} columns named {quoted(theirs)}" if found else f"has no column {quoted(theirs)}{hint}"
    name = ".".join(entry)
    raise InputError(Problem(column_map.file, column_map.lines.get(entry), name, f"{name}: {file} {fault}"))


def has_units_row(table: Table, first: Chunk) -> bool:
    """Whether the row under the header holds units, as in "MHz" under "Frequency"."""
    cells = [(name, column[0]) for name, column in zip(table.header, first.columns, strict=False) if column]
    measured = [(m, cell) for name, cell in cells if (m := meaning_of(name)) and m.quantity.units]
    filled = [(meaning, cell) for meaning, cell in measured if not is_blank(cell)]
    return (
        bool(filled)
        and not any(re.match(r"\s*[-+−.,]*\d", cell) for _, cell in measured)
        and 2 * sum(squash(cell) in meaning.quantity.units for meaning, cell in filled) >= len(filled)
    )


def _near_miss(header: str) -> str | None:
    """The column that a header may have been meant for."""
    from difflib import get_close_matches

    word = squash(header)[:60]
    stem = squash(re.sub(r"[\s_]*(?:[(\[][^(\[]*|[\s_][^\s_]{1,6})$", "", header.strip()[:200]))
    if len(stem) > 3 and (meaning := vocabulary().get(stem)) and meaning.quantity.units:
        return meaning.quantity.key
    if word.startswith(("tilt", "downtilt")):
        return "elevation_deg"
    keys = {squash(name): key for key, q in QUANTITIES.items() for name in (key, q.stem) if key not in ("id", "name")}
    keys |= {squash(q.stem) + unit: key for key, q in QUANTITIES.items() if q.kind == "number" for unit in q.units}
    near = get_close_matches(word, keys, 1, 0.8)
    return keys[near[0]] if near else None


class _Binder:
    def __init__(self, file: str, table: Table, first: Chunk, log: Log) -> None:
        self.file, self.table, self.first, self.log = file, table, first, log
        self.errors: list[Problem] = []

    def problem(self, index: int, message: str) -> Problem:
        name = self.table.header[index].strip()
        number = index + 1 if self.table.numbered_columns else None
        return Problem(self.file, self.table.header_line, name, f"column {quoted(name)} {message}", number)

    def filled(self, index: int) -> Iterator[str]:
        """A column's distinct cells. Rows far down count too, since a register may be sorted."""
        for chunk in self.table.chunks():
            yield from (tidy(cell) for cell in set(chunk.columns[index]) if not is_blank(cell))

    def mapped(self, column_map: ColumnMap) -> list[tuple[int, Meaning]]:
        found = []
        for ours, theirs in column_map.columns.items():
            index = find_column(self.file, self.table, column_map, ("columns", ours), theirs)
            meaning, own = meaning_of(ours), meaning_of(self.table.header[index])
            assert meaning
            if own and own.unit and own.quantity.units == meaning.quantity.units and own.quantity.kind == "number":
                if meaning.unit not in (None, own.unit):
                    self.errors.append(self.problem(index, f"is in {own.unit.symbol}, but the map reads it as {ours}"))
                meaning = meaning._replace(unit=own.unit)
            found.append((index, meaning))
        return found

    def with_units(self, found: list[tuple[int, Meaning]]) -> list[tuple[int, Meaning]]:
        """The meanings, completed from the row of units."""
        completed = []
        for index, meaning in found:
            cell = self.first.columns[index][0]
            unit = meaning.quantity.units.get(squash(cell))
            if (
                meaning.quantity.kind == "number"
                and not is_blank(cell)
                and (not unit or meaning.unit not in (None, unit))
            ):
                self.errors.append(self.problem(index, f"has {quoted(cell)} below it, which is not its unit"))
            completed.append((index, meaning._replace(unit=unit) if unit and not meaning.part else meaning))
        return completed

    def usable(self, index: int, meaning: Meaning, given: Collection[str]) -> bool:
        """Whether a column can be read. One whose header names no unit needs units in its cells."""
        quantity = meaning.quantity
        if meaning.unit or meaning.part or quantity.kind == "text":
            return True
        cells = set(self.filled(index))
        if not cells or any(re.search(r"\d ?[A-Za-z]", cell) for cell in cells):
            return True
        spare = quantity.key in given or _STAND_INS.get(quantity.key) in given
        if spare or not any(re.search(r"\d", cell) for cell in cells):
            self.log.warnings.append(self.problem(index, f"names no unit, and was not read as {quantity.key}"))
        else:
            advice = f"names no unit; add one ({quantity.unit_choice}), as in {quantity.key}"
            self.errors.append(self.problem(index, advice))
        return False

    def join_parts(self, found: list[tuple[int, Meaning]]) -> list[Binding]:
        bindings = [Binding(m.quantity, m.unit, index) for index, m in found if not m.part]
        for index, meaning in found:
            if not meaning.part:
                continue
            wholes = [i for i, binding in enumerate(bindings) if binding.quantity is meaning.quantity]
            # Beside a decimal column, the degrees are the column that says so.
            wholes.sort(key=lambda i: not re.search("(d|deg|degrees?)$", squash(self.table.header[bindings[i].index])))
            if not wholes or meaning.part in bindings[wholes[0]].parts:
                self.errors.append(self.problem(index, f"holds {meaning.part}, but has no column of degrees to itself"))
            else:
                whole = bindings[wholes[0]]
                bindings[wholes[0]] = replace(whole, parts=whole.parts | {meaning.part: index})
        return bindings


def _stray_part(name: str, cells: Iterator[str], hemispheres: str) -> str:
    """The piece of a coordinate that an unread column seems to hold, or nothing."""
    letters: set[str] = set()
    for cell in cells:
        letters.add(cell.upper())
        if not letters <= set(hemispheres):
            break
    if letters <= set(hemispheres) and hemispheres[1] in letters:
        return "hemisphere"
    word = squash(name.replace("'", "min").replace("′", "min"))
    return "minutes" if re.search(r"(?:^m|min(?:ute)?s?)\d?$", word) else ""


def bind(file: str, table: Table, first: Chunk, column_map: ColumnMap, log: Log) -> list[Binding]:
    """The columns to read. Raises InputError where a header leaves a doubt."""
    binder = _Binder(file, table, first, log)
    found = binder.mapped(column_map)
    mapped = {meaning.quantity.key for _, meaning in found}
    mapped_forms = {meaning[:3] for _, meaning in found}
    taken = {index for index, _ in found}
    ignored = {squash(name) for name in column_map.ignore}
    unknown = []
    for index, name in enumerate(table.header):
        meaning = meaning_of(name)
        if index in taken or squash(name) in ignored or column_map.headerless:
            continue
        if meaning is None:
            unknown.append(index)
        elif meaning.quantity.key not in mapped or (
            meaning.own_name and meaning.quantity.kind == "number" and meaning[:3] not in mapped_forms
        ):
            found.append((index, meaning))
    if has_units_row(table, first):
        found = binder.with_units(found)

    given = {m.quantity.key for _, m in found if m.unit or m.quantity.kind == "text"}
    for index in unknown:
        if (key := _near_miss(table.header[index])) and key not in given:
            advice = f"is not read; if it is {key} ({QUANTITIES[key].unit_choice or 'text'}), rename or map it"
            log.warnings.append(binder.problem(index, advice))
    for index, _ in found:
        if (
            squash(table.header[index]) in ("elevation", "elev")
            and index not in taken
            and not has_units_row(table, first)
        ):
            log.warnings.append(binder.problem(index, "is read as the beam's angle in degrees; name it elevation_deg"))
    bindings = binder.join_parts([(index, meaning) for index, meaning in found if binder.usable(index, meaning, given)])
    # Left unread, these would move a station by up to a degree, or to the other side of the world.
    read = {index for binding in bindings for index in (binding.index, *binding.parts.values())}
    for binding in (own for own in bindings if own.quantity.hemispheres):
        own = (binding.index, *binding.parts.values())
        for index in {min(own) - 1, max(own) + 1} & set(range(len(table.header))) - read:
            part = _stray_part(table.header[index], binder.filled(index), binding.quantity.hemispheres)
            if (
                part
                and part not in binding.parts
                and squash(table.header[index]) not in ignored
                and (index > min(own) or part != "minutes")
            ):
                advice = (
                    f"seems to hold {binding.quantity.key}'s {part}; name or map it as "
                    f"{binding.quantity.key}_{part}, or ignore it in a map"
                )
                binder.errors.append(binder.problem(index, advice))
    if binder.errors:
        raise InputError(*binder.errors)
    return bindings
