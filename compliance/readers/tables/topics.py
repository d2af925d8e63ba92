"""What the words and the unit of an unread column's header say that it holds.

A word such as "tolerance" or "class" makes a column harmless, unless the rest is a clear name with a fitting unit.
"""

from enum import Enum, auto

from compliance.notation.units import FREQUENCY, GAIN, HEIGHT, LENGTH, POWER, squash
from compliance.readers.tables import lexicon
from compliance.readers.tables.header_words import Words
from compliance.readers.tables.unread_columns import key_spelled_most_like


class Topic(Enum):
    """What an unread column seems to hold."""

    LEVEL = auto()  # an e.i.r.p., an e.r.p. or a transmitter's power
    POWER_CONTROL = auto()
    POWER_OFFSET = auto()  # decibels to add to the level
    DENSITY = auto()
    WIDTH = auto()
    FREQUENCY = auto()
    GAIN = auto()
    TILT = auto()
    AZIMUTH = auto()
    GROUND = auto()
    MAST = auto()  # looked for only where a map assumes one
    DIAMETER = auto()
    BEAMWIDTH = auto()
    PATTERN = auto()
    POWER_REFERENCE = auto()  # ERP or EIRP, row by row
    GAIN_REFERENCE = auto()  # dBd or dBi, row by row
    POWER_MODE = auto()  # some cells name power control
    WIDE_BEAM = auto()  # some cells name a sector or an omnidirectional antenna
    FAR_LEVEL = auto()  # of a second transmitter, at the far end
    FAR_FREQUENCY = auto()
    FAR_GAIN = auto()
    FAR_WIDTH = auto()
    FAR_POWER_CONTROL = auto()
    FAR_DENSITY = auto()
    FAR_LOSS = auto()
    FAR_GROUND = auto()
    FAR_MAST = auto()
    FAR_HEIGHT_REFERENCE = auto()
    HEIGHT_REFERENCE = auto()  # AGL or ASL, row by row


# The quantities that can make a verdict harsher. A loss, an allowance or a horizon left unread cannot.
TOPICS_BY_KEY = {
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
_LEVEL_UNITS = lexicon.Terms(("dbw", "dbm"))
_DECIBELS = lexicon.Terms(("db",))
_DEGREES = lexicon.Terms(("deg", "degs", "degree", "degrees", "degres", "grad", "grados", "gradi"))
_UNIT_WORDS = frozenset({*POWER, *FREQUENCY, *GAIN, *_DECIBELS.words, *_DEGREES.words})
# Units that show a column to be of something else.
_FOREIGN_UNITS = lexicon.Terms(
    ("mbps", "kbps", "gbps", "bps", "mbit", "kbit", "gbit", "mb s", "percent", "pct", "ppm", "kwh", "va", "kva", "km")
)
_UNITS_OF_NO_POWER = lexicon.Terms(("v", "m", "ft", "hours", "year"))
_NAME_AND_UNIT = 2  # the words of "Range (dB)"
_SHORTEST_MISSPELLING = 4


def _names_what_is_sent(words: Words) -> bool:
    is_of_transmitter = words.have(lexicon.TRANSMITTER) and words.have(lexicon.POWER)
    return words.say_radiated or is_of_transmitter or words.have(lexicon.POWER_CONTROL)


def _is_limit_of_regulations(words: Words) -> bool:
    """Such a limit is no figure of the station's. The top of its power control, its licence or its radio is."""
    is_set_in_radio = words.have(lexicon.TRANSMITTER) and not words.say_radiated and not words.have(lexicon.REGULATION)
    is_own = is_set_in_radio or words.have(lexicon.POWER_CONTROL) or words.have(lexicon.OWN_LIMIT)
    return words.have(lexicon.LIMIT) and not is_own


def _is_density(words: Words, *, names_power: bool, has_level_unit: bool) -> bool:
    per_width = words.density_unit
    if per_width is not None and (per_width.power is not None or names_power or words.have(_DECIBELS)):
        return True
    if words.have(lexicon.ANY_DENSITY):
        return names_power or has_level_unit or len(words.words) == 1 or words.have(lexicon.HIGHEST)
    return False


def _is_power_control(words: Words, *, names_power: bool) -> bool:
    in_decibels = words.have(_DECIBELS)
    if words.have(lexicon.POWER_CONTROL):
        # An "ATPC target" is a received level, and an "ATPC type" says whether there is any.
        is_target = words.have(lexicon.TARGET) and not words.have(lexicon.RISE) and not names_power
        return not is_target and (in_decibels or not words.have(lexicon.PAPERWORK))
    if not words.have(lexicon.RISE) or (words.have(lexicon.LABEL) and not in_decibels):
        return False
    is_short = len(words.words) <= _NAME_AND_UNIT
    return names_power or (in_decibels and (words.have(lexicon.TRANSMITTER) or words.have(lexicon.FADE) or is_short))


def _is_power_offset(words: Words, *, names_power: bool) -> bool:
    """Not "EIRP after correction", which is a level, nor "Tx offset (MHz)"."""
    subject = words.before(lexicon.INCLUDING).before(lexicon.CIRCUMSTANCE)
    if not subject.have(lexicon.OFFSET) or words.unit(FREQUENCY) is not None or words.have(lexicon.PAPERWORK):
        return False
    return names_power or (words.have(lexicon.TRANSMITTER) and words.have(_DECIBELS))


def _is_only_power_unit(words: Words) -> bool:
    """As in "Watts", "kW 2" and "P (W)"."""
    rest = [word for word in words.words if not word.isdigit() and word not in ("p", "in", "level")]
    return len(rest) == 1 and rest[0] in POWER


def _topic_of_power(words: Words) -> Topic | None:
    """Of the words that speak of a power in any way, whether they mean a level, a density or power control."""
    names_power = words.say_radiated or words.have(lexicon.POWER)
    has_power_unit = words.unit(POWER) is not None
    has_level_unit = words.have(_LEVEL_UNITS) or (has_power_unit and (names_power or words.have(lexicon.POWER_CONTROL)))
    # In "EIRP at 5°" the degrees are not the column's unit.
    is_an_angle = words.have(_DEGREES) and not has_level_unit and not words.say_radiated
    if is_an_angle or words.say_mains or _is_limit_of_regulations(words):
        return None
    if words.have(lexicon.DENSITY) or _is_density(words, names_power=names_power, has_level_unit=has_level_unit):
        return Topic.DENSITY
    if has_level_unit or _is_only_power_unit(words):
        return Topic.LEVEL
    if _is_power_control(words, names_power=names_power):
        return Topic.POWER_CONTROL
    if _is_power_offset(words, names_power=names_power):
        return Topic.POWER_OFFSET
    # An "ERP code" may be that of the accounts, where an e.i.r.p. is never anything else.
    if words.have(lexicon.PAPERWORK if words.say_eirp else lexicon.LABEL):
        return None
    # The V of "EIRP V" is a polarization.
    has_other_unit = words.have(_UNITS_OF_NO_POWER) and not words.say_radiated
    if names_power and not words.have(lexicon.LOSS) and not has_other_unit:
        return Topic.LEVEL
    if has_power_unit and (words.have(lexicon.HIGHEST) or words.have(lexicon.TRANSMITTER)):
        return Topic.LEVEL
    return None


def _topic_of_spectrum(words: Words) -> Topic | None:
    in_hertz = words.unit(FREQUENCY) is not None
    is_label = words.have(lexicon.LABEL) and not in_hertz
    if words.have(_DEGREES) or (is_label and "code" not in words.words):
        return None
    if words.have(lexicon.WIDTH) or (words.have(lexicon.ANY_WIDTH) and in_hertz):
        return None if words.have(lexicon.OTHER_WIDTH) else Topic.WIDTH
    if words.have(lexicon.EMISSION):
        return None if words.have(lexicon.OTHER_EMISSION) else Topic.WIDTH
    is_sent_in_half_of_band = words.have(lexicon.TRANSMITTER) and words.have(lexicon.HALF_OF_BAND)
    if is_label or (words.have(lexicon.OTHER_FREQUENCY) and not is_sent_in_half_of_band):
        return None
    is_carrier = in_hertz and words.have(lexicon.CARRIER) and not words.have(lexicon.LABEL)
    return Topic.FREQUENCY if words.have(lexicon.FREQUENCY) or is_carrier else None


def _topic_of_beamwidth(words: Words) -> Topic | None:
    is_only_vertical = words.have(lexicon.VERTICAL) and not words.have(lexicon.HORIZONTAL)
    return None if is_only_vertical else Topic.BEAMWIDTH


def _topic_of_angle(words: Words) -> Topic | None:
    in_degrees = words.have(_DEGREES)
    if in_degrees and (words.have(lexicon.WIDTH) or words.have(lexicon.ANY_WIDTH)):
        return _topic_of_beamwidth(words)
    if words.have(lexicon.OTHER_ANGLE):
        return None
    if words.have(lexicon.TILT) or (words.have(lexicon.ELEVATION) and in_degrees):
        return Topic.TILT
    if words.have(lexicon.AZIMUTH):
        return Topic.AZIMUTH
    if in_degrees and words.have(lexicon.BEAMWIDTH_IF_IN_DEGREES):
        return _topic_of_beamwidth(words)
    return None


def _names_ground(words: Words) -> bool:
    if words.say_above_ground or words.have(_DEGREES) or words.have(lexicon.HORIZON):
        return False
    is_a_height = words.unit(HEIGHT) is not None or words.say_above_sea
    names_height = is_a_height or words.have(lexicon.HEIGHT)
    if (words.have(lexicon.GROUND) and names_height) or (words.have(lexicon.ELEVATION) and is_a_height):
        return True
    # "Site ASL" and "GL" name only a level.
    return (words.say_above_sea or words.have(lexicon.GROUND_LEVEL)) and not words.have(lexicon.OTHER_THAN_SITE)


def names_mast(words: Words) -> bool:
    """Of a header that has no other topic, whether it may be the height of an antenna."""
    if words.have(_DEGREES) or words.have(lexicon.HORIZON) or words.have(lexicon.OTHER_THAN_SITE):
        return False
    is_a_length = words.unit(HEIGHT) is not None
    return (
        words.say_above_ground or words.have(lexicon.ANTENNA_HEIGHT) or (is_a_length and words.have(lexicon.STRUCTURE))
    )


def _topic_of_antenna(words: Words) -> Topic | None:
    if words.unit(GAIN) is not None:
        return None if words.have(lexicon.OFF_AXIS_OR_OTHER_ANTENNA) else Topic.GAIN
    in_length = words.unit(LENGTH) is not None
    if words.have(lexicon.LABEL) and not in_length and not words.have(_DEGREES):
        return None
    if words.have(lexicon.GAIN):
        return None if words.have(lexicon.OTHER_GAIN) else Topic.GAIN
    if words.have(lexicon.BEAMWIDTH) and not in_length:
        return _topic_of_beamwidth(words)
    if words.have(lexicon.DIAMETER):
        return Topic.DIAMETER
    return Topic.GROUND if _names_ground(words) else _topic_of_angle(words)


def _is_harmless(words: Words) -> bool:
    if words.have(lexicon.NOT_SENT):
        return True
    names_control = words.have(lexicon.POWER_CONTROL)
    is_clear_level = _names_what_is_sent(words) and words.unit(POWER) is not None
    is_clear_range = names_control and words.have(lexicon.RISE) and not words.have(lexicon.RATE)
    if is_clear_level or is_clear_range:
        return False
    # "ATPC margin" may be its range, where "ATPC fade margin" is not.
    may_be_range = names_control and not words.have(lexicon.FADE)
    if words.have(lexicon.MARGIN) and not may_be_range:
        return True
    return words.have(lexicon.NOT_A_LEVEL) or words.have(_FOREIGN_UNITS)


def _without_aside(words: Words) -> Words:
    """Of "EIRP incl. tolerance (dBW)", the subject and the unit. Only a clear subject is parted from "at ..."."""
    subject = words.before(lexicon.INCLUDING)
    shorter = subject.before(lexicon.CIRCUMSTANCE)
    if _names_what_is_sent(shorter) or shorter.have(lexicon.WIDTH):
        subject = shorter
    aside = words.words[len(subject.words) :]
    if not subject.words or not aside or (words.have(_FOREIGN_UNITS) and aside[-1] not in _UNIT_WORDS):
        return words
    return Words((*subject.words, *(word for word in aside if word in _UNIT_WORDS)))


def topic_of(words: Words) -> Topic | None:
    """What a header's words say that its column holds, if that could make a verdict harsher."""
    for each in (words, _without_aside(words)):
        topic = _topic_of_power(each) or _topic_of_spectrum(each) or _topic_of_antenna(each)
        if topic is not None and not _is_harmless(each):
            return topic
    return None


def topic_of_misspelling(header: str, words: Words) -> Topic | None:
    """The topic of a header that is one of ours but for a slip. One with a word that we know is no slip."""
    if _is_harmless(words) or any(words.have(terms) for terms in lexicon.OF_OTHER_THINGS):
        return None
    if "atcp" in words.words or "aptc" in words.words:
        return Topic.POWER_CONTROL
    if len(squash(header)) < _SHORTEST_MISSPELLING:
        return None
    return TOPICS_BY_KEY.get(key_spelled_most_like(squash(header)) or "")
