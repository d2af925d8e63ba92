"""Columns that are not read, but that look as if they should be."""

import re
from collections.abc import Collection, Iterable
from functools import lru_cache

from compliance.models.quantities import LABEL_KEYS, QUANTITIES, Kind
from compliance.notation.units import squash
from compliance.readers.tables.bindings import Binding
from compliance.readers.tables.table import Table
from compliance.readers.tables.table_logs import HeaderLog
from compliance.readers.tables.vocabulary import LONGEST_HEADER, Part, vocabulary

# What may be a unit at the end of a header: an opening bracket and all after it, or a short last word.
_LAST_BRACKET_OR_WORD = re.compile(r"[\s_]*(?:[(\[][^(\[]*|[\s_][^\s_]{1,6})$")  # "EIRP (dBu)", "gain_db"
# Shorter names, such as "az" and "lat", begin too many headers that are not ours.
_SHORTEST_TELLING_NAME = 4
_COMPARED_CHARACTERS = 60
_LEAST_LIKENESS = 0.8  # difflib's ratio, which is 1 for the same spelling
_ENDS_IN_MINUTES = re.compile(r"(?:^m|min(?:ute)?s?)\d?$")  # "M", "min2", "Breite Minutes"


def _key_but_for_the_unit(header: str) -> str | None:
    """The quantity of a header that has one of our names and a unit that we do not know."""
    name = squash(_LAST_BRACKET_OR_WORD.sub("", header.strip()[:LONGEST_HEADER]))
    meaning = vocabulary().get(name)
    if len(name) < _SHORTEST_TELLING_NAME or meaning is None or meaning.quantity.kind is Kind.TEXT:
        return None
    return meaning.quantity.key


@lru_cache(maxsize=4096)
def key_spelled_most_like(squashed_header: str) -> str | None:
    """The quantity whose own name the header may be a misspelling of."""
    from difflib import get_close_matches

    keys_by_spelling = {}
    for key, quantity in QUANTITIES.items():
        if key in LABEL_KEYS:
            continue
        stem = squash(quantity.stem)
        keys_by_spelling[squash(key)] = key
        keys_by_spelling[stem] = key
        if quantity.kind is Kind.NUMBER:
            for unit in quantity.units:
                keys_by_spelling[stem + unit] = key
    nearest = get_close_matches(squashed_header[:_COMPARED_CHARACTERS], keys_by_spelling, n=1, cutoff=_LEAST_LIKENESS)
    if not nearest:
        return None
    key = keys_by_spelling[nearest[0]]
    # "owner" and "tower" are words in their own right, and no slip for "power".
    ends_in_its_unit = any(len(unit) > 1 and squashed_header.endswith(unit) for unit in QUANTITIES[key].units)
    return key if ends_in_its_unit or squashed_header[0] == nearest[0][0] else None


def _key_nearly_named(header: str) -> str | None:
    """The quantity that an unknown header may have been meant for."""
    if key := _key_but_for_the_unit(header):
        return key
    if squash(header).startswith(("tilt", "downtilt")):
        return "elevation_deg"
    key = key_spelled_most_like(squash(header))
    if key in ("eirp_dbw", "erp_dbw"):
        from compliance.readers.tables.header_words import Words

        # The two are spelled alike, and 2.15 dB apart.
        words = Words.of(header)
        return "erp_dbw" if words.say_erp and not words.say_eirp else "eirp_dbw"
    return key


def _names_something_else(header: str, key: str) -> bool:
    """Whether a header is spelled like a quantity, and has a word that shows it to be none, as "Power mode" has."""
    from compliance.readers.tables import lexicon
    from compliance.readers.tables.header_words import Words

    words = Words.of(header)
    if key == "power_dbw" and words.say_mains:
        return True
    is_of_figures = QUANTITIES[key].kind is not Kind.TEXT
    return is_of_figures and any(map(words.have, (lexicon.MODE, lexicon.LABEL, lexicon.MARGIN)))


def warn_of_near_misses(
    table: Table, unknown_indices: Iterable[int], given_keys: Collection[str], header_log: HeaderLog
) -> None:
    """Warn of each unknown header that nearly names a quantity which no other column gives."""
    for index in unknown_indices:
        key = _key_nearly_named(table.header[index])
        if key is None or key in given_keys or (key == "eirp_dbw" and "erp_dbw" in given_keys):
            continue
        if _names_something_else(table.header[index], key):
            continue
        quantity = QUANTITIES[key]
        form = "text" if quantity.kind is Kind.TEXT else quantity.unit_choice
        header_log.warn(index, f"is not read; if it is {key} ({form}), rename or map it")


def _holds_hemispheres(cells: Iterable[str], hemispheres: str) -> bool:
    """Whether the cells are all N or S, or all E or W, and at least one would change the coordinate's sign."""
    positive, negative = hemispheres[0], hemispheres[1]
    has_negative = False
    for cell in cells:
        letter = cell.upper()
        if letter == negative:
            has_negative = True
        elif letter != positive:
            return False
    return has_negative


def _part_it_seems_to_hold(table: Table, index: int, coordinate: Binding) -> Part | None:
    """The part of a coordinate that an unread column beside it seems to hold."""
    if _holds_hemispheres(table.filled_cells(index), coordinate.quantity.hemispheres):
        return Part.HEMISPHERE
    name = squash(table.header[index].replace("'", "min").replace("′", "min"))
    follows_the_degrees = index > min(coordinate.indices)
    if follows_the_degrees and _ENDS_IN_MINUTES.search(name):
        return Part.MINUTES
    return None


def refuse_unread_parts(
    table: Table, bindings: list[Binding], ignored_indices: Collection[int], header_log: HeaderLog
) -> None:
    """Refuse a column beside a coordinate that seems to hold its minutes or its hemisphere.

    Left unread, it would move a station by up to a degree, or to the other side of the world.
    """
    read = {index for binding in bindings for index in binding.indices}
    unread = set(range(len(table.header))) - read
    coordinates = [binding for binding in bindings if binding.quantity.hemispheres]
    for coordinate in coordinates:
        key = coordinate.quantity.key
        neighbours = {min(coordinate.indices) - 1, max(coordinate.indices) + 1}
        for index in neighbours & unread:
            if index in ignored_indices:
                continue
            part = _part_it_seems_to_hold(table, index, coordinate)
            if part is not None and part not in coordinate.parts:
                advice = f"name or map it as {key}_{part}, or ignore it in a map"
                header_log.error(index, f"seems to hold {key}'s {part}; {advice}")
