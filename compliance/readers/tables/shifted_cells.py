"""Cells of short rows that a lost separator may have put under an earlier column."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from compliance.models.quantities import QUANTITIES, Kind
from compliance.notation.numbers import says_yes
from compliance.readers.tables.bindings import Binding
from compliance.readers.tables.header_words import Words
from compliance.readers.tables.suspects import Suspect
from compliance.readers.tables.table import Chunk
from compliance.readers.tables.topics import TOPICS_BY_KEY, Topic

# The columns of ours that a row may leave off, and whose blank is milder than a figure.
_KEYS_THAT_MAY_BE_LOST = ("atpc_db", "eirp_density_dbw_mhz", "beamwidth_deg")
_FIGURE = re.compile(r"\s*(?P<number>[-+−]?\d+(?:[.,]\d+)?) ?(?:dB[\w/]*|[mk]?W|[kMG]?Hz|°)?\s*")
_CLOSING_FIGURE = re.compile(r"(?<![\d.,])\d+(?:[.,]\d+)?\s*$")
_LONGEST_CELL = 200


def _fits(cell: str, topic: Topic) -> bool:
    """Whether a cell could stand in a column of this topic."""
    figure = _FIGURE.fullmatch(cell)
    if topic is not Topic.POWER_CONTROL:
        return figure is not None
    if figure is None:
        return says_yes(cell)
    return abs(float(figure["number"].replace(",", ".").replace("−", "-"))) <= QUANTITIES["atpc_db"].high


def _cells_shifted(chunk: Chunk, index: int, owner: Suspect, rows: list[int], *, is_of_figures: bool) -> dict[int, str]:
    """By row, the figures in a column that may be those of a later one."""
    cells = chunk.columns[index]
    whole_rows = [row for row in range(len(cells)) if row not in chunk.cell_counts]
    usual_cells = {cells[row] for row in whole_rows}
    figures_are_usual = is_of_figures or any(_FIGURE.fullmatch(cell) or says_yes(cell) for cell in usual_cells)
    found = {} if figures_are_usual else {row: cells[row] for row in rows}

    # Where every other row is whole and fills the later column, this one was hardly just trimmed.
    row = rows[0]
    is_the_only_one = len(chunk.cell_counts) == 1 and chunk.cell_counts[row] <= owner.index and bool(whole_rows)
    if is_the_only_one and all(chunk.columns[owner.index][other].strip() for other in whole_rows):
        if _FIGURE.fullmatch(cells[row]):
            found[row] = cells[row]
        elif closing := _CLOSING_FIGURE.search(cells[row][-_LONGEST_CELL:]):
            found[row] = closing[0]
    return {row: cell for row, cell in found.items() if _fits(cell, owner.topic)}


def shifted_cells(
    chunk: Chunk, bindings: list[Binding], suspects: Sequence[Suspect], needed_width: int
) -> Iterator[tuple[Suspect, list[str]]]:
    """Each column that may hold another's figures, with those figures, and blanks in the other rows.

    A cell may have moved by one column, or by as many as the row lacks.
    """
    width = len(chunk.columns)
    owners = list(suspects)
    for binding in bindings:
        if binding.quantity.key in _KEYS_THAT_MAY_BE_LOST:
            symbol = binding.unit.symbol if binding.unit else ""
            words = Words.of(f"{binding.quantity.stem} {symbol}")
            owners.append(Suspect(index=binding.index, topic=TOPICS_BY_KEY[binding.quantity.key], words=words))
    figure_indices = {binding.index for binding in bindings if binding.quantity.kind is not Kind.TEXT}
    figure_indices |= {suspect.index for suspect in suspects}
    for owner in owners:
        rows_by_index: dict[int, list[int]] = {}
        for row, cell_count in chunk.cell_counts.items():
            for index in {owner.index - 1, owner.index - (width - cell_count)}:
                if needed_width <= index < cell_count < width:
                    rows_by_index.setdefault(index, []).append(row)
        for index, rows in sorted(rows_by_index.items()):
            if found := _cells_shifted(chunk, index, owner, rows, is_of_figures=index in figure_indices):
                suspect = replace(owner, index=index, unit_index=None, shifted_from=owner.index)
                yield suspect, [found.get(row, "") for row in range(len(chunk.lines))]
