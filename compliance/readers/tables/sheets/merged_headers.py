"""The names of the columns under a header of merged cells, which may take up several rows.

| id |   Transmitter   |    Receiver     |  Frequency |
|    |  Lat   |  Lon   |  Lat   |  Lon   |    (MHz)   |
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from compliance.models.quantities import ALTITUDE_KEYS, MAST_KEYS, Kind
from compliance.notation.units import squash
from compliance.notation.wording import quoted
from compliance.problems import InputError, Problem
from compliance.readers.tables import lexicon
from compliance.readers.tables.header_words import Words
from compliance.readers.tables.sheets.formulas import HOW_TO_COMPUTE, NEVER_COMPUTED
from compliance.readers.tables.sheets.group_labels import LEVEL_KEYS, UnclearError, is_far_end, name_under
from compliance.readers.tables.sheets.sheet import Block, Sheet, cell_text, texts
from compliance.readers.tables.table import Wanted, fitted
from compliance.readers.tables.vocabulary import Meaning, meaning_of

_MOST_ROWS = 4
_FIGURE = re.compile(r"\s*[-+−]?[.,]?\d")
_TITLE_SHARE = 0.75  # of the columns; a lone merged cell that is this wide is a title

# A group may be called "Power" and hold the e.i.r.p.
_ALIKE_KEYS = (LEVEL_KEYS, ALTITUDE_KEYS | MAST_KEYS)
# A second column of these is weighed as an unread one. A second one of a coordinate may be its minutes.
_WEIGHED_IF_UNREAD = LEVEL_KEYS | {"frequency_mhz", "bandwidth_mhz", "gain_dbi", "atpc_db", "eirp_density_dbw_mhz"}
_OTHER_THINGS = lexicon.Terms(
    (*lexicon.LABEL.words, "channel", "ch", "band", "plan", "pol", "capacity", "mbps", "radio", "datum"),
    stems=("polari", "modulat", "equipment", "manufactur"),
)


class Header(NamedTuple):
    names: list[str]
    rows: range  # of the sheet, from 0


def _has_figures(sheet: Sheet, row: int) -> bool:
    return any(_FIGURE.match(text) for text in texts(sheet.rows[row]))


def _filled_columns(sheet: Sheet, row: int) -> list[int]:
    return [column for column, text in enumerate(texts(sheet.rows[row])) if text.strip()]


def _groups_in(sheet: Sheet, row: int) -> list[Block]:
    """The labels of a row that stand over several columns."""
    wide = [block for block in sheet.merges if block.rows.stop == row + 1 and len(block.columns) > 1]
    return [block for block in wide if cell_text(sheet.value(*block.corner)).strip()]


def _heads_the_next_row(sheet: Sheet, row: int) -> bool:
    """Whether the row and the one below it belong to one header."""
    if _has_figures(sheet, row + 1):
        return False
    if any(row in block.rows and row + 1 in block.rows for block in sheet.merges):
        return True
    below = _filled_columns(sheet, row + 1)
    stands_alone = len(_filled_columns(sheet, row)) <= 1
    for group in _groups_in(sheet, row):
        covered = sum(column in group.columns for column in below)
        is_title = stands_alone and covered >= _TITLE_SHARE * len(below)
        if covered > 1 and not is_title:
            return True
    return False


def _header_rows(sheet: Sheet, best_row: int) -> range:
    first = last = best_row
    while first > 0 and last - first + 1 < _MOST_ROWS and _heads_the_next_row(sheet, first - 1):
        first -= 1
    while last + 1 < len(sheet.rows) and last - first + 1 < _MOST_ROWS and _heads_the_next_row(sheet, last):
        last += 1
    # Without a group, the row below holds at most units, which are read as in any table.
    if not any(_groups_in(sheet, row) for row in range(best_row, last)):
        last = best_row
    return range(first, last + 1)


def _has_own_cells(sheet: Sheet, column: int, first_row: int) -> bool:
    return any(sheet.value(row, column) != "" for row in range(first_row, len(sheet.rows)))


def _labels_by_column(sheet: Sheet, rows: range, width: int) -> list[list[str]]:
    """The different texts that stand over each column, from the top down."""
    grid = {row: list(fitted(texts(sheet.rows[row]), width)) for row in rows}
    for block in sheet.merges:
        covered_rows = [row for row in rows if row in block.rows]
        if not covered_rows:
            continue
        label = cell_text(sheet.value(*block.corner))
        for column in block.columns:
            has_own_label = any(sheet.value(row, column) != "" for row in rows)
            # Cells may be merged only to make a column wider.
            if column == block.columns.start or has_own_label or _has_own_cells(sheet, column, rows.stop):
                for row in covered_rows:
                    grid[row][column] = label
    columns = zip(*grid.values(), strict=True)
    return [list(dict.fromkeys(label for label in labels if label.strip())) for labels in columns]


class _Name(NamedTuple):
    text: str
    unused_labels: Sequence[str] = ()  # those above it that are no part of it


def _plain_readings(labels: Sequence[str]) -> list[_Name]:
    readings = []
    for start in range(len(labels)):
        used, unused = labels[start:], labels[:start]
        readings += [_Name(" ".join(used), unused), _Name(" ".join(reversed(used)), unused)]
    return readings


def _is_of_far_end(name: str) -> bool:
    meaning = meaning_of(name)
    return meaning is not None and meaning.quantity.key.startswith("rx_")


def _known_name(labels: Sequence[str], wanted: Wanted) -> _Name | None:
    """The fullest name, ours or the map's, that the labels of a column make together."""
    if squash(" ".join(labels)) in wanted.names_in_map:
        return _Name(" ".join(labels))
    for position, label in reversed(list(enumerate(labels))):
        if squash(label) in wanted.names_in_map:
            return _Name(label, labels[:position])
    readings = _plain_readings(labels)
    if far_labels := [label for label in labels if is_far_end(label)]:
        # Only the place of the far end is read. Its gain or its feeder must not pass for the station's.
        others = _plain_readings([label for label in labels if label not in far_labels])
        readings += [_Name(f"Rx {own.text}", [*far_labels, *own.unused_labels]) for own in others]
        return next((own for own in readings if _is_of_far_end(own.text)), None)
    assert wanted.score, "a table with no header has no labels"
    return next((own for own in readings if wanted.score([own.text])), None)


def _has_own_column(key: str, neighbours: Sequence[Meaning]) -> bool:
    alike = next((keys for keys in _ALIKE_KEYS if key in keys), {key})
    return any(other.quantity.key in alike for other in neighbours)


def _name(labels: Sequence[str], wanted: Wanted, neighbours: Sequence[Meaning]) -> _Name | None:
    """The name of a column, or None if a known one has something under it that may change its meaning."""
    whole = _Name(" ".join(labels))
    if len(labels) <= 1:
        return whole
    if known := _known_name(labels, wanted):
        return known
    if any(map(is_far_end, labels)):
        return whole
    *upper_labels, lowest = labels
    upper = _name(upper_labels, wanted, neighbours)
    assert wanted.score
    if upper is None or not wanted.score([upper.text]):
        return whole
    meaning = meaning_of(upper.text)
    if meaning is None or meaning.quantity.kind is Kind.TEXT:
        return upper
    if meaning.unit is not None and meaning.quantity.units.get(squash(lowest)) == meaning.unit:
        return upper
    key = meaning.quantity.key
    if not _has_own_column(key, neighbours):
        return None
    if key != "atpc_db" and all(Words((word,)).have(_OTHER_THINGS) for word in Words.of(lowest).words or [""]):
        return _Name(lowest)
    return whole if key in _WEIGHED_IF_UNREAD else None


def _turns_sign(meaning: Meaning) -> bool:
    return meaning.unit is not None and meaning.unit.scale < 0


def _with_unused_labels(name: _Name, wanted: Wanted, neighbours: Sequence[Meaning]) -> str:
    """Raises UnclearError."""
    ours_by_theirs = {squash(str(theirs)): ours for ours, theirs in wanted.column_map.columns.items()}
    ours = ours_by_theirs.get(squash(name.text))
    if ours is None and squash(name.text) in wanted.names_in_map:
        return name.text
    text = ours or name.text
    for label in reversed(name.unused_labels):
        text = name_under(label, text, neighbours)
    if ours is None:
        return text
    # A map that names only the lower label may have overlooked the upper one.
    mapped, labelled = meaning_of(ours), meaning_of(text)
    if (
        mapped
        and labelled
        and (mapped.quantity is not labelled.quantity or _turns_sign(labelled) != _turns_sign(mapped))
    ):
        raise UnclearError
    return name.text


def _unclear(file: str, sheet: Sheet, rows: range, column: int, labels: Sequence[str], why: str) -> InputError:
    name = " ".join(labels)
    message = (
        f"column {quoted(name)} of {sheet.title} is unclear, since {why}; "
        "rename it, or give that whole name in a column map"
    )
    return InputError(Problem(file, rows.stop, name, message, column_number=column + 1))


def read_header(file: str, sheet: Sheet, best_row: int, width: int, wanted: Wanted) -> Header:
    """The header around the row that has the most known names. Raises InputError for a column that is unclear."""
    rows = _header_rows(sheet, best_row)
    columns = _labels_by_column(sheet, rows, width)
    known_names = filter(None, (_known_name(labels, wanted) for labels in columns))
    neighbours = [meaning for name in known_names if (meaning := meaning_of(name.text))]
    names = []
    for column, labels in enumerate(columns):
        if NEVER_COMPUTED in labels:
            message = f"a header of {sheet.title} is a formula that was never computed; {HOW_TO_COMPUTE}"
            raise InputError(Problem(file, rows.stop, column + 1, message, column_number=column + 1))
        name = _name(labels, wanted, neighbours)
        if name is None:
            raise _unclear(file, sheet, rows, column, labels, f"{quoted(labels[-1])} is not its unit")
        try:
            names.append(_with_unused_labels(name, wanted, neighbours))
        except UnclearError:
            why = f"{quoted(' '.join(name.unused_labels))} may change what it means"
            raise _unclear(file, sheet, rows, column, labels, why) from None
    return Header(names=names, rows=rows)
