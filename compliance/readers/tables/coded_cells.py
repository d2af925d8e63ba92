"""Unread columns of codes, such as ERP, dBd, AGL and ATPC, which their cells show better than their headers."""

import re
from collections.abc import Set

from compliance.notation.numbers import parse_emissions, says_no, says_yes
from compliance.notation.units import DIPOLE_DBI, GAIN, squash
from compliance.readers.tables import lexicon
from compliance.readers.tables.header_words import Words
from compliance.readers.tables.topics import Topic

_MONOPOLE_DBI = 4.77  # the gain of a short vertical antenna, from which an e.m.r.p. counts
# By code, what takes such a figure to an e.i.r.p., or to dBi.
_POWER_REFERENCES_DB = (
    dict.fromkeys(("eirp", "i", "pire", "isotropic"), 0.0)
    | dict.fromkeys(("erp", "e", "par", "pra", "dipole", "dbd"), DIPOLE_DBI)
    | dict.fromkeys(("emrp", "v"), _MONOPOLE_DBI)
)
_GAIN_REFERENCES_DB = dict.fromkeys(("dbi", "i", "isotropic"), 0.0) | dict.fromkeys(("dbd", "d", "dipole"), DIPOLE_DBI)
_HEIGHT_REFERENCES = frozenset({"agl", "asl", "amsl", "msl"})
_ABOVE_GROUND = frozenset({"agl", "magl", "aboveground", "abovegroundlevel"})
_NAMES_CONTROL = re.compile(r"(?<![a-z])atpc|(?:automatic|adaptive|auto)[ _-](?:\w+ )?power", re.I)
_DENIES_CONTROL = re.compile(
    r"\b(?:no|non|not|without|w/o|kein|ohne|sans|sin)\W+atpc|atpc\W*(?:is )?(?:off|no|not|none|disabled|deactivated)\b",
    re.I,
)
_AUTOMATIC_MODES = frozenset({"auto", "automatic", "adaptive", "dynamic", "apc", "tpc"})
_WIDE_ANTENNA = re.compile(r"(?<![a-z])(?:se[ck]tor|secteur|omni|rundstrahl)", re.I)
_DIPOLE = re.compile(r"dip[oô]l|λ ?/ ?2|half[ -]?wave", re.I)
_LONGEST_CODE = 24
_LONGEST_NAME_OF_DIPOLE = 40  # "relative to a half-wave dipole" is one, and a remark is longer


def names_dipole(cell: str) -> bool:
    """What stands in brackets does not count, as in "dBi (dipole)"."""
    return len(cell) <= _LONGEST_NAME_OF_DIPOLE and bool(_DIPOLE.search(cell.partition("(")[0]))


def _code(cell: str) -> str:
    """A cell such as "e.r.p. (dBW)" as "erp", and one such as "half-wave dipole" as "dipole"."""
    if names_dipole(cell):
        return "dipole"
    return squash(cell.partition("(")[0]) if len(cell) <= _LONGEST_CODE else ""


def reference_db(cell: str, topic: Topic) -> float | None:
    """What a code adds to the e.i.r.p. or the gain of its row."""
    references_db = _POWER_REFERENCES_DB if topic is Topic.POWER_REFERENCE else _GAIN_REFERENCES_DB
    return references_db.get(_code(cell))


def says_above_ground(cell: str) -> bool:
    return _code(cell) in _ABOVE_GROUND


def names_power_control(cell: str, header: Words) -> bool:
    """Whether a cell says ATPC, or else "auto" under "Power mode", or "yes" under "ATPC remarks"."""
    if _NAMES_CONTROL.search(cell):
        return not says_no(cell) and not _DENIES_CONTROL.search(cell)
    if header.have(lexicon.POWER_CONTROL):
        return says_yes(cell)
    return header.have(lexicon.POWER) and not header.say_mains and _code(cell) in _AUTOMATIC_MODES


def names_wide_antenna(cell: str) -> bool:
    return bool(_WIDE_ANTENNA.search(cell))


def _is_designator(cell: str) -> bool:
    """Whether a cell is a whole emission designator. A bare code such as 100M could be anything."""
    try:
        return len(cell) >= len("28M0D7W") and bool(parse_emissions(cell))
    except ValueError:
        return False


def _are_half_of(some: Set[str], codes: Set[str]) -> bool:
    """So an odd cell does not hide a column of codes, and an owner called AGL does not make one."""
    return bool(some) and 2 * len(some) >= len(codes)


def _names_reference_antenna(words: Words) -> bool:
    """Such a header does not say whether the power or the gain counts from that antenna, so either may."""
    says_which = words.say_radiated or words.have(lexicon.POWER) or words.have(lexicon.GAIN)
    return words.have(lexicon.REFERENCE) and not says_which and (words.have(lexicon.ANTENNA) or len(words.words) == 1)


def _holds_power_references(words: Words, codes: set[str]) -> bool:
    if _names_reference_antenna(words) and "dipole" in codes:
        return True
    found = codes & _POWER_REFERENCES_DB.keys()
    spelled_out = found & {"erp", "eirp", "emrp"}
    if words.say_radiated or "eirp" in found:
        return bool(found - {"v"})
    if words.have(lexicon.POWER) and not words.say_mains:
        return bool(spelled_out) or _are_half_of(found - {"v"}, codes)
    return bool(spelled_out) and _are_half_of(found, codes)


def topics_of_codes(words: Words, cells: set[str]) -> list[Topic]:
    """What some of a column's cells show it to hold."""
    texts = {cell for cell in cells if cell[0].isalpha() or names_dipole(cell)}
    codes = set(map(_code, texts))
    names_height = words.have(lexicon.HEIGHT) or bool(codes & (_HEIGHT_REFERENCES - _ABOVE_GROUND))
    names_gain = (words.have(lexicon.GAIN) or words.unit(GAIN) is not None) and not words.have(lexicon.OTHER_GAIN)
    may_be_of_gain = names_gain or _names_reference_antenna(words)
    is_found = {
        Topic.POWER_REFERENCE: _holds_power_references(words, codes),
        Topic.GAIN_REFERENCE: "dbd" in codes or (names_gain and "d" in codes) or (may_be_of_gain and "dipole" in codes),
        Topic.HEIGHT_REFERENCE: bool(codes & _ABOVE_GROUND)
        and (names_height or _are_half_of(codes & _ABOVE_GROUND, codes)),
        Topic.POWER_MODE: any(names_power_control(cell, words) for cell in texts),
        Topic.WIDE_BEAM: words.have(lexicon.ANTENNA) and any(map(names_wide_antenna, cells)),
        Topic.WIDTH: _are_half_of(set(filter(_is_designator, cells)), cells),
    }
    return [topic for topic, found in is_found.items() if found]
