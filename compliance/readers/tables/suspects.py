"""Unread columns that may hold a harsher figure than was read, found by the words and units of header and cells."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from enum import Enum, auto
from itertools import islice

from compliance.models.column_maps import ColumnMap
from compliance.notation.numbers import is_blank, parse_emissions
from compliance.notation.units import FREQUENCY, GAIN, HEIGHT, POWER, squash
from compliance.readers.tables import lexicon
from compliance.readers.tables.column_units import has_units_row
from compliance.readers.tables.header_words import Words
from compliance.readers.tables.mapped_columns import find_column, ignored_columns
from compliance.readers.tables.table import Chunk, Table
from compliance.readers.tables.unit_columns import is_named_as_unit, unit_column_of
from compliance.readers.tables.unread_columns import key_spelled_most_like
from compliance.readers.tables.vocabulary import meaning_of


class Topic(Enum):
    """What an unread column seems to hold."""

    LEVEL = auto()  # an e.i.r.p., an e.r.p. or a transmitter's power
    POWER_CONTROL = auto()
    DENSITY = auto()
    WIDTH = auto()
    FREQUENCY = auto()
    GAIN = auto()
    TILT = auto()
    AZIMUTH = auto()
    GROUND = auto()
    DIAMETER = auto()
    BEAMWIDTH = auto()
    PATTERN = auto()
    POWER_REFERENCE = auto()  # ERP or EIRP, row by row
    HEIGHT_REFERENCE = auto()  # AGL or ASL, row by row


@dataclass(frozen=True, kw_only=True)
class Suspect:
    index: int
    topic: Topic
    words: Words  # of its header, and of its cell in a row of units
    unit_index: int | None = None  # of the column that holds its unit


# The quantities that can make a verdict harsher. A loss, an allowance or a horizon left unread cannot.
_TOPICS_BY_KEY = {
    "eirp_dbw": Topic.LEVEL,
    "erp_dbw": Topic.LEVEL,
    "power_dbw": Topic.LEVEL,
    "atpc_db": Topic.POWER_CONTROL,
    "eirp_density_dbw_mhz": Topic.DENSITY,
    "bandwidth_mhz": Topic.WIDTH,
    "emission": Topic.WIDTH,
    "frequency_mhz": Topic.FREQUENCY,
    "gain_dbi": Topic.GAIN,
    "elevation_deg": Topic.TILT,
    "azimuth_deg": Topic.AZIMUTH,
    "ground_m": Topic.GROUND,
    "altitude_m": Topic.GROUND,
    "diameter_m": Topic.DIAMETER,
    "beamwidth_deg": Topic.BEAMWIDTH,
    "pattern": Topic.PATTERN,
}
_SAMPLED_CELLS = 200
_NUMBER_AND_UNIT = re.compile(r"\s*[-+−]?[\d.,]+\s*(?P<unit>(?:dB|[mk]?W\b|[kMG]?Hz)[\w/() ]{0,14})\s*", re.I)
_POWER_REFERENCES = frozenset({"erp", "eirp", "e", "i", "par", "pire"})
_HEIGHT_REFERENCES = frozenset({"agl", "asl", "amsl", "msl"})
_LEVEL_UNITS = lexicon.Terms(("dbw", "dbm"))
_DECIBELS = lexicon.Terms(("db",))
_DEGREES = lexicon.Terms(("deg", "degree", "degrees"))
# Units that show a column to be of something else, whatever its name.
_FOREIGN_UNITS = lexicon.Terms(
    ("mbps", "kbps", "gbps", "bps", "mbit", "kbit", "gbit", "mb s", "percent", "pct", "ppm", "kwh", "va", "kva", "km")
)
_UNITS_OF_NO_POWER = lexicon.Terms(("v", "m", "ft", "hours", "year"))
_NAME_AND_UNIT = 2  # the words of "Range (dB)"
_SHORTEST_MISSPELLING = 4


def _is_radiated(words: Words) -> bool:
    return words.say_eirp or words.say_erp or words.have(lexicon.RADIATED)


def _topic_of_power(words: Words) -> Topic | None:
    """Of the words that speak of a power in any way, whether they mean a level, a density or power control."""
    names_power = _is_radiated(words) or words.have(lexicon.POWER)
    names_control = words.have(lexicon.POWER_CONTROL)
    has_level_unit = words.have(_LEVEL_UNITS) or (words.unit(POWER) is not None and (names_power or names_control))
    if words.have(lexicon.ELECTRICITY) and not (_is_radiated(words) or names_control or words.have(_LEVEL_UNITS)):
        return None
    # "Input power (W)" is drawn from the mains, unless it is the antenna's.
    is_input_in_watts = words.have(lexicon.INPUT) and words.unit(POWER) == POWER["w"]
    if is_input_in_watts and not words.have(lexicon.ANTENNA):
        return None
    # A limit of the Regulations is no figure of the station's. The top of its power control or its licence is.
    if words.have(lexicon.LIMIT) and not (names_control or words.have(lexicon.OWN_LIMIT)):
        return None

    per_width = words.density_unit
    if per_width is not None and (per_width.power is not None or names_power or words.have(_DECIBELS)):
        return Topic.DENSITY
    if words.have(lexicon.DENSITY) or (words.have(lexicon.ANY_DENSITY) and (names_power or has_level_unit)):
        return Topic.DENSITY
    if words.have(lexicon.ANY_DENSITY) and (len(words.words) == 1 or words.have(lexicon.HIGHEST)):
        return Topic.DENSITY
    if has_level_unit:
        return Topic.LEVEL
    if words.have(lexicon.LABEL) and not (names_control and words.have(lexicon.STATE)):
        return None
    if names_control:
        return Topic.POWER_CONTROL
    is_of_transmitter = (
        words.have(lexicon.TRANSMITTER) or words.have(lexicon.FADE) or len(words.words) <= _NAME_AND_UNIT
    )
    if words.have(lexicon.RISE) and (names_power or (words.have(_DECIBELS) and is_of_transmitter)):
        return Topic.POWER_CONTROL
    if names_power and not words.have(lexicon.LOSS) and not words.have(_UNITS_OF_NO_POWER):
        return Topic.LEVEL
    if words.unit(POWER) is not None and (words.have(lexicon.HIGHEST) or words.have(lexicon.TRANSMITTER)):
        return Topic.LEVEL
    return None


def _topic_of_spectrum(words: Words) -> Topic | None:
    in_hertz = words.unit(FREQUENCY) is not None
    is_label = words.have(lexicon.LABEL) and not in_hertz and "code" not in words.words
    if words.have(_DEGREES) or is_label:
        return None
    if words.have(lexicon.WIDTH) or (words.have(lexicon.ANY_WIDTH) and in_hertz):
        return None if words.have(lexicon.OTHER_WIDTH) else Topic.WIDTH
    if words.have(lexicon.EMISSION):
        return None if words.have(lexicon.OTHER_WIDTH) else Topic.WIDTH
    if words.have(lexicon.OTHER_FREQUENCY) or words.have(lexicon.LABEL):
        return None
    if words.have(lexicon.FREQUENCY) or (in_hertz and words.have(lexicon.CARRIER)):
        return Topic.FREQUENCY
    return None


def _topic_of_antenna(words: Words) -> Topic | None:
    if words.have(lexicon.LABEL):
        return None
    if words.have(lexicon.GAIN) or words.unit(GAIN) is not None:
        return None if words.have(lexicon.OTHER_GAIN) else Topic.GAIN
    if words.have(lexicon.BEAMWIDTH):
        return None if words.have(lexicon.VERTICAL) else Topic.BEAMWIDTH
    if words.have(lexicon.DIAMETER):
        return Topic.DIAMETER
    in_length = words.unit(HEIGHT) is not None or words.say_above_sea
    names_height = in_length or words.have(lexicon.HEIGHT)
    names_ground = (words.have(lexicon.GROUND) and names_height) or (words.have(lexicon.ELEVATION) and in_length)
    if names_ground and not words.say_above_ground and not words.have(_DEGREES):
        return Topic.GROUND
    if words.have(lexicon.OTHER_ANGLE):
        return None
    if words.have(lexicon.TILT) or (words.have(lexicon.ELEVATION) and words.have(_DEGREES)):
        return Topic.TILT
    if words.have(lexicon.AZIMUTH):
        return Topic.AZIMUTH
    return None


def _is_harmless(words: Words) -> bool:
    # "ATPC margin" may be its range, where "ATPC fade margin" is not.
    may_be_range = words.have(lexicon.POWER_CONTROL) and not words.have(lexicon.FADE)
    if words.have(lexicon.MARGIN) and not may_be_range:
        return True
    return words.have(lexicon.FAR_END) or words.have(lexicon.NOT_A_LEVEL) or words.have(_FOREIGN_UNITS)


def topic_of(words: Words) -> Topic | None:
    """What a header's words say that its column holds, if that could make a verdict harsher."""
    if _is_harmless(words):
        return None
    return _topic_of_power(words) or _topic_of_spectrum(words) or _topic_of_antenna(words)


def _topic_of_misspelling(header: str, words: Words) -> Topic | None:
    """The topic of a header that is one of ours but for a slip. One with a word that we know is no slip."""
    if _is_harmless(words) or any(words.have(terms) for terms in lexicon.OF_OTHER_THINGS):
        return None
    if "atcp" in words.words or "aptc" in words.words:
        return Topic.POWER_CONTROL
    if len(squash(header)) < _SHORTEST_MISSPELLING:
        return None
    return _TOPICS_BY_KEY.get(key_spelled_most_like(squash(header)) or "")


def _is_designator(cell: str) -> bool:
    """Whether a cell is a whole emission designator. A bare code such as 100M could be anything."""
    try:
        return len(cell) >= len("28M0D7W") and bool(parse_emissions(cell))
    except ValueError:
        return False


def _topic_of_codes(words: Words, cells: set[str]) -> Topic | None:
    """The topic of a column of codes, which its cells show better than its header."""
    if not cells or words.have(lexicon.FAR_END):
        return None
    codes = {squash(cell) for cell in cells}
    names_power = _is_radiated(words) or words.have(lexicon.POWER)
    if codes <= _POWER_REFERENCES and (names_power or codes & {"erp", "eirp"}):
        return Topic.POWER_REFERENCE
    if codes <= _HEIGHT_REFERENCES:
        return Topic.HEIGHT_REFERENCE
    if all(map(_is_designator, cells)):
        return Topic.WIDTH
    return None


def _unit_in_cells(cells: set[str]) -> str:
    """A unit that some cell writes after its number. One of power goes first."""
    units = sorted(match["unit"] for cell in cells if (match := _NUMBER_AND_UNIT.fullmatch(cell)))
    return next((unit for unit in units if "w" in unit.casefold() or "dbm" in unit.casefold()), "".join(units[:1]))


def _sample(first: Chunk, index: int, first_row: int) -> set[str]:
    cells = islice(filter(None, islice(first.columns[index], first_row, None)), _SAMPLED_CELLS)
    return {cell.strip() for cell in cells if not is_blank(cell)}


def _our_names(file: str, table: Table, column_map: ColumnMap) -> dict[int, str]:
    """By index, our names for the mapped columns. Such a one goes unread only for want of a unit."""
    return {
        find_column(file, table, column_map, section="columns", key=ours, theirs=theirs): ours
        for ours, theirs in column_map.columns.items()
    }


def find_suspects(
    file: str, table: Table, first: Chunk, read_indices: Collection[int], column_map: ColumnMap
) -> list[Suspect]:
    """The columns that are neither read nor ignored by the map, and that may bear on a verdict."""
    unread = set(range(len(table.header))) - set(read_indices) - ignored_columns(table, column_map)
    our_names = _our_names(file, table, column_map)
    units_stand_below = has_units_row(table, first)
    first_row = 1 if units_stand_below else 0

    suspects = []
    for index in sorted(unread):
        name = our_names.get(index, table.header[index])
        below = first.columns[index][0] if units_stand_below else ""
        words = Words.of(f"{name} {below}")
        cells = _sample(first, index, first_row)
        if is_named_as_unit(name) and not any(cell.lstrip("+-−")[:1].isdigit() for cell in cells):
            continue
        unit_index = unit_column_of(table, first, index, unread)
        units_beside = {f"1 {cell}" for cell in _sample(first, unit_index, first_row)} if unit_index else set()
        with_units = Words.of(f"{name} {below} {_unit_in_cells(cells | units_beside)}")

        topic = _topic_of_codes(words, cells) or topic_of(with_units)
        if topic is None and (meaning := meaning_of(name)):
            topic = _TOPICS_BY_KEY.get(meaning.quantity.key)
        elif topic is None:
            topic = _topic_of_misspelling(name, words)
        if topic is not None:
            suspects.append(Suspect(index=index, topic=topic, words=words, unit_index=unit_index))
    return suspects
