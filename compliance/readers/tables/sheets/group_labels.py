"""What a label over several columns adds to the name of one: the far end, a hemisphere, a unit or a level."""

import re
from collections.abc import Sequence

from compliance.models.quantities import ALTITUDE_KEYS, MAST_KEYS, SEXAGESIMAL, Kind
from compliance.notation.units import squash
from compliance.readers.tables import lexicon
from compliance.readers.tables.header_words import Words
from compliance.readers.tables.lexicon import Terms
from compliance.readers.tables.vocabulary import LONGEST_HEADER, Meaning, Part, meaning_of

LEVEL_KEYS = frozenset({"eirp_dbw", "erp_dbw", "power_dbw"})

_SENDING = Terms(("tx", "go", "forward"), stems=("transmit", "sende", "emett", "emission", "emisor", "передат"))
_DISTANT = Terms(("far", "remote"))
# "Far North" is a region, and "Links received in May" is a title.
_NO_END = re.compile(
    r"\bfar (north|south|east|west)\b|\breceived (in|on|by|since)\b|\b(date|applications?|office|register|links)\b"
)
_SECOND_END = re.compile(
    r"\b(site|end|station|side|terminal|point|standort) (b|2)\b|\bb (end|site|station|side)\b|^(b|to|to site)$"
    r"|\b(other|opposite) (end|site|station|side)\b|\b(distant|destination|gegenstelle|correspondant)\b"
)

# By the letter of a hemisphere. O is east in German and west in French and Spanish.
_SIDES = {
    "N": r"(?:(?i:north(?:ern)?|nord|norte)|N)",
    "S": r"(?:(?i:south(?:ern)?|s[uü]d|sul)|S|Sur)",
    "E": r"(?:(?i:east(?:ern)?|ost|este?)|E)",
    "W": r"(?:(?i:west(?:ern)?|ouest|oeste|ovest)|W)",
}
_DEGREES = r"(?:[°º˚]|\b(?i:deg(?:rees?|s)?)\b\.?)\s*"
_OF_A_PLACE = re.compile(
    r"(?i)[°º˚]|\b(deg|lat|lon)|posi[tcz]|[ck]oord|location|hemisph|wgs|(?-i:\b[NS]\W{1,3}[EW]\b)"
    r"|^\W*(\w+\W+)?(south|west)\W*$"
)
_WHOLE_ANGLE = re.compile(r"(?i)\b(dms|d+\W?mm\W?ss)\b")
_OTHER_ANGLE_UNITS = Terms(("rad", "radian", "radians", "gon", "gons", "grads", "grades", "mil", "mils", "mrad"))
_MAGNETIC = Terms(("mag",), stems=("magnet",))
# In brackets or after "in", where the GHz of "26 GHz links" is not.
_UNIT_LIST = re.compile(r"[(\[]([^()\[\]]*)[)\]]|\bin (\w+)")


class UnclearError(Exception):
    """A label may change what a column means, and does not say how."""


def is_far_end(label: str) -> bool:
    """Whether a label speaks of the far end alone. "Remote Tx" does, and "Tx/Rx" does not."""
    words = Words.of(label)
    if not words.have(lexicon.FAR_END) or _NO_END.search(" ".join(words.words)):
        return False
    return words.have(_DISTANT) or not words.have(_SENDING)


def _says(pattern: str, text: str) -> bool:
    return re.search(rf"(?<![^\W\d_º])(?:{pattern})(?![^\W\d_])", text) is not None


def _has_sign(side: str, sign: str, label: str) -> bool:
    return _says(rf"{side}[ =:]*(?:is |are )?(?:{sign})|(?:{sign})[ =:]*(?:is |for |to the )?{side}", label)


def _counts_south_or_west(label: str, hemispheres: str) -> bool:
    """Raises UnclearError for a label that names that side, but not as the unit."""
    usual, other = (_SIDES[letter] for letter in hemispheres)
    if hemispheres == "EW" and re.search(rf"{_DEGREES}O\b", label):
        raise UnclearError
    if not _says(other, label) or not _OF_A_PLACE.search(label):
        return False
    is_positive = _has_sign(other, r"(?i:positive)|\+", label)
    names_both = _says(usual, label)
    if is_positive and not names_both:
        return True
    if is_positive and not _has_sign(usual, r"(?i:positive)|\+", label):
        raise UnclearError
    if names_both or re.search(r"(?i)negative|minus", label):
        return False
    if re.search(rf"{_DEGREES}{other}\b", label):
        return True
    raise UnclearError


def _coordinate_name(name: str, meaning: Meaning, label: str, parts: set[Part | None]) -> str:
    quantity = meaning.quantity
    usual, other = list(quantity.hemispheres)
    has_own_side = Part.HEMISPHERE in parts or _says(f"{_SIDES[usual]}|{_SIDES[other]}", name)
    if meaning.part is not None or has_own_side:
        return name
    if _counts_south_or_west(label, quantity.hemispheres):
        if meaning.unit is SEXAGESIMAL or _WHOLE_ANGLE.search(label):
            raise UnclearError
        return f"{quantity.stem} (°{other})"
    if _WHOLE_ANGLE.search(label) and parts == {None} and squash(name) in map(squash, quantity.names):
        return f"{name} (DMS)"
    return name


def _refuse_other_angle(name: str, key: str, words: Words) -> None:
    if words.have(_OTHER_ANGLE_UNITS) and "deg" not in squash(name):
        raise UnclearError
    if key == "azimuth_deg" and words.have(_MAGNETIC) and "true" not in words.words:
        raise UnclearError
    if key == "elevation_deg" and words.have(lexicon.DOWNWARD) and not words.have(lexicon.UPWARD):
        says_down_is_negative = "negative" in words.words
        if not says_down_is_negative:
            raise UnclearError


def _with_unit(name: str, meaning: Meaning, label: str) -> str:
    """A column's own unit holds. One that has none takes the label's, unless that is the unit of another quantity."""
    own = meaning_of(label)
    if meaning.unit is not None or (own is not None and own.quantity is not meaning.quantity):
        return name
    listed = (symbol for found in _UNIT_LIST.findall(label) for symbol in re.split("[,;]", "".join(found)))
    symbols = {symbol.strip() for symbol in listed if squash(symbol) in meaning.quantity.units}
    return f"{name} ({symbols.pop()})" if len(symbols) == 1 else name


def _with_level(name: str, key: str, words: Words) -> str:
    own = Words.of(name)
    if own.say_above_ground or own.say_above_sea or words.say_above_ground == words.say_above_sea:
        return name
    if key in ALTITUDE_KEYS and words.say_above_ground:
        return f"{name} AGL"
    if key in MAST_KEYS and words.say_above_sea:
        return f"{name} ASL"
    return name


def _as_density(name: str, words: Words) -> str:
    per_width = words.density_unit
    if per_width is not None and per_width.reference_mhz == 1:
        return f"{name} per MHz"
    if per_width is not None or words.have(lexicon.DENSITY) or words.have(lexicon.ANY_DENSITY):
        raise UnclearError
    return name


def name_under(label: str, name: str, neighbours: Sequence[Meaning]) -> str:
    """One of our names, with what a label above it adds. Raises UnclearError.

    ``neighbours`` are the meanings of all the columns of the table.
    """
    meaning = meaning_of(name)
    if meaning is None or meaning.quantity.kind is Kind.TEXT:
        return name
    label = label[:LONGEST_HEADER]
    key, words = meaning.quantity.key, Words.of(label)
    # The second end of a link may be a receiver, or a station of its own.
    if _SECOND_END.search(" ".join(words.words)) and not key.startswith("rx_"):
        raise UnclearError

    if meaning.quantity.kind is Kind.ANGLE:
        _refuse_other_angle(name, key, words)
    else:
        name = _with_level(_with_unit(name, meaning, label), key, words)
    if meaning.quantity.hemispheres:
        parts = {other.part for other in neighbours if other.quantity is meaning.quantity}
        name = _coordinate_name(name, meaning, label, parts)
    if key in LEVEL_KEYS and not any(other.quantity.key == "eirp_density_dbw_mhz" for other in neighbours):
        name = _as_density(name, words)
    if meaning_of(name) is None:
        raise UnclearError
    return name
