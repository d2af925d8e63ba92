"""The headers that we know, and what each one means."""

import re
from enum import StrEnum
from functools import cache
from typing import NamedTuple

from compliance.models.quantities import (
    ALTITUDE_KEYS,
    COORDINATE_KEYS,
    DEGREE,
    MAST_KEYS,
    NAMES_ABOVE_GROUND,
    NAMES_ABOVE_SEA,
    QUANTITIES,
    Kind,
    Quantity,
)
from compliance.notation.units import GROUND_LEVEL, HEIGHT, SEA_LEVEL, Unit, squash

# No header of ours is nearly this long, and a cell of prose should not be slow to pass over.
LONGEST_HEADER = 200


class Part(StrEnum):
    """A part of a coordinate that has a column to itself, beside that of the degrees."""

    MINUTES = "minutes"
    SECONDS = "seconds"
    HEMISPHERE = "hemisphere"


_PART_ENDINGS = {
    Part.MINUTES: ("min", "mins", "m", "minute", "minutes"),
    Part.SECONDS: ("sec", "secs", "s", "second", "seconds"),
    Part.HEMISPHERE: ("hem", "hemi", "hemisphere", "h", "dir", "direction", "ns", "ew"),
}
# Two apostrophes come before one, which would take them for minutes.
_SIGN_WORDS = {"″": "sec", '"': "sec", "''": "sec", "′": "min", "'": "min"}
# "°S" and "deg W", but not "degs", which is only a plural.
_DEGREES_SOUTH_OR_WEST = re.compile(r"(?i:°|deg[ _.]+)\s*(?P<side>[SsWw])\b")
_SIDE_WORDS = {"S": "degsouth", "W": "degwest"}


class Meaning(NamedTuple):
    """What a header says."""

    quantity: Quantity
    unit: Unit | None  # None when the header names none
    part: Part | None
    own_name: bool  # whether it uses our own name for the quantity, and not another or a short form


def _meanings_by_ending(quantity: Quantity, *, own_name: bool) -> dict[str, Meaning]:
    """What a name of the quantity means with each thing that may follow it: a unit, a part, or nothing."""
    bare = Meaning(quantity=quantity, unit=None, part=None, own_name=own_name)
    # A height's "m AGL" and "m ASL" are left to _height_from_its_level, since they may change what its name means.
    units = HEIGHT if quantity.key in ALTITUDE_KEYS | MAST_KEYS else quantity.units
    meanings = {ending: bare._replace(unit=unit) for ending, unit in units.items()}
    meanings[""] = bare._replace(unit=DEGREE) if quantity.kind is Kind.ANGLE else bare
    if quantity.key in COORDINATE_KEYS:
        for part, endings in _PART_ENDINGS.items():
            meanings |= dict.fromkeys(endings, bare._replace(part=part))
    return meanings


@cache
def vocabulary() -> dict[str, Meaning]:
    """Every header that we know, without case, spacing or punctuation."""
    known: dict[str, Meaning] = {}
    for quantity in QUANTITIES.values():
        of_own_name = _meanings_by_ending(quantity, own_name=True)
        of_other_names = _meanings_by_ending(quantity, own_name=False)
        for name in quantity.names:
            meanings = of_own_name if name == quantity.stem else of_other_names
            squashed_name = name.replace("_", "")
            for ending, meaning in meanings.items():
                known.setdefault(squashed_name + ending, meaning)
    # "f (GHz)" is a frequency, but "f" alone could be anything.
    del known["f"]
    # "N/S" and "E/W" need no name before them.
    known["ns"] = known["latns"]
    known["ew"] = known["lonew"]
    return known


def _with_signs_as_words(header: str) -> str:
    """The header with the signs spelled out that would be lost as punctuation, which tell "lat (′)" from "lat"."""
    # Beside a degree sign, as in "lat (° ′ ″)", they only show how the whole angle is written.
    if "°" not in header:
        for sign, word in _SIGN_WORDS.items():
            header = header.replace(sign, word)
    return _DEGREES_SOUTH_OR_WEST.sub(lambda match: _SIDE_WORDS[match["side"].upper()], header)


def _height_from_its_level(squashed: str) -> Meaning | None:
    """What a header such as "Altitude (m AGL)" or "antenna_height_amsl_ft" says."""
    for levels, names_by_key in ((GROUND_LEVEL, NAMES_ABOVE_GROUND), (SEA_LEVEL, NAMES_ABOVE_SEA)):
        for level in levels:
            if level not in squashed:
                continue
            name_and_unit = squashed.replace(level, "", 1)
            for key, names in names_by_key.items():
                for name in map(squash, names):
                    ending = name_and_unit.removeprefix(name)
                    if name_and_unit.startswith(name) and (not ending or ending in HEIGHT):
                        return Meaning(quantity=QUANTITIES[key], unit=HEIGHT.get(ending), part=None, own_name=False)
    return None


def meaning_of(header: str) -> Meaning | None:
    """What a header such as "Frequency (GHz)" or "height agl in ft" says, or None if it is not one of ours."""
    words = _with_signs_as_words(header).replace(" in ", " ")
    squashed = squash(words[:LONGEST_HEADER])
    return vocabulary().get(squashed) or _height_from_its_level(squashed)
