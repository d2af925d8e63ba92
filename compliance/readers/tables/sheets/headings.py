"""What the headings of a table that is not read say about its columns."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import zip_longest

from compliance.notation.numbers import says_yes
from compliance.notation.units import DEGREES, DENSITY, FREQUENCY, GAIN, HEIGHT, POWER, RATIO, squash
from compliance.readers.files.station_signs import is_figure, names_a_frequency, names_a_place
from compliance.readers.tables import lexicon
from compliance.readers.tables.header_words import Words
from compliance.readers.tables.lexicon import Terms
from compliance.readers.tables.topics import Topic, topic_of


def _words(text: str) -> tuple[str, ...]:
    return tuple(word.replace("_", " ") for word in text.split())


_LINK = Terms(
    _words("link links hop path station stations licence license assignment call_sign callsign liaison enlace"),
    stems=("strecke", "rufzeichen"),
)
_SITE = Terms(_words("site location standort"))
_EQUIPMENT = Terms(_words("model radio equipment product vendor manufacturer make odu"))
_BAND_EDGE = Terms(_words("from to start stop lower upper min max"))
_AXIS = Terms(_words("x y n e north east south west rechtswert hochwert"))
# Neither a coordinate nor a frequency is called by any of these.
_EVERYDAY = Terms(
    _words(
        "postcode postal zip plz phone year built month week day time date total sum count number no id links fee fees "
        "rate cost price vat tax discount amount eur usd weight kg wind xpd f_b vswr dish distance km population "
        "jan feb mar apr may jun jul aug sep oct nov january february march april june july august september "
        "october november december db dbi dbm dbw mbps duplex spacing hh hv vv vh"
    )
)
_YEAR_QUARTER_OR_SHARE = re.compile(r"\s*((19|20)\d\d|Q[1-4]\b.*|.*%\)?)\s*")
_OF_A_RANGE = Terms(_words("band channel low mid high lower upper min max avg mean"))
_UNITS = {*DEGREES, *DENSITY, *FREQUENCY, *GAIN, *HEIGHT, *POWER, *RATIO}
_POWER_TOPICS = (Topic.LEVEL, Topic.POWER_CONTROL, Topic.POWER_OFFSET, Topic.DENSITY)
_NAME_OF_A_BAND = re.compile(r"\s*\d{1,2}\s*(GHz)?\s*")  # 26, where an assignment is at 25.564
_MOST_COLUMNS = 300


def _topic_of_what_is_sent(words: Words) -> Topic | None:
    """A received level is no power of a transmitter."""
    topic = topic_of(words)
    is_received = words.have(lexicon.RECEIVER) and not words.say_radiated and not words.have(lexicon.TRANSMITTER)
    return None if is_received and topic in _POWER_TOPICS else topic


def names_a_link(heading: str) -> bool:
    return Words.of(heading).have(_LINK)


def names_a_site(heading: str) -> bool:
    return Words.of(heading).have(_SITE)


def names_a_power(heading: str) -> bool:
    return _topic_of_what_is_sent(Words.of(heading)) in _POWER_TOPICS


def is_units_row(cells: Sequence[str]) -> bool:
    filled = [squash(cell) for cell in cells if cell.strip()]
    return sum(cell in _UNITS for cell in filled) > len(filled) / 2


def _may_name_a_coordinate(heading: str) -> bool:
    return names_a_place(heading) or Words.of(heading).have(_AXIS)


def _names_something_else(heading: str) -> bool:
    words = Words.of(heading)
    if topic_of(words) not in (None, Topic.FREQUENCY) or _YEAR_QUARTER_OR_SHARE.fullmatch(heading):
        return True
    return words.have(_EVERYDAY) or words.have(lexicon.HEIGHT) or words.have(lexicon.GROUND)


@lru_cache(maxsize=64)
def columns_of_no_place(headings: tuple[str, ...]) -> frozenset[int]:
    return frozenset(
        column
        for column, heading in enumerate(headings[:_MOST_COLUMNS])
        if not _may_name_a_coordinate(heading)
        and (_names_something_else(heading) or names_a_frequency(heading) or Words.of(heading).have(_OF_A_RANGE))
    )


@lru_cache(maxsize=64)
def columns_of_no_frequency(headings: tuple[str, ...]) -> frozenset[int]:
    return frozenset(
        column
        for column, heading in enumerate(headings[:_MOST_COLUMNS])
        if not names_a_frequency(heading) and (_may_name_a_coordinate(heading) or _names_something_else(heading))
    )


def _names_a_carrier(heading: str) -> bool:
    words = Words.of(heading)
    if words.have(lexicon.FAR_END) or words.have(lexicon.OTHER_FREQUENCY) or topic_of(words) is Topic.WIDTH:
        return False
    is_edge = words.have(_BAND_EDGE) and not words.have(lexicon.CARRIER)
    return not is_edge and (names_a_frequency(heading) or topic_of(words) is Topic.FREQUENCY)


@dataclass(frozen=True, kw_only=True)
class Listing:
    """The columns of a table that may list transmitters, whose places may stand elsewhere."""

    power_columns: list[int]  # levels, densities and power control
    control_columns: list[int]
    frequency_columns: list[int]
    link_columns: list[int]
    site_columns: list[int]
    has_antennas: bool
    is_of_equipment: bool

    @classmethod
    def under(cls, headings: Sequence[str], next_row: Sequence[str]) -> "Listing":
        units = next_row if is_units_row(next_row) else ()
        names = [f"{name} {unit}" for name, unit in zip_longest(headings, units, fillvalue="")][:_MOST_COLUMNS]
        words = [Words.of(name) for name in names]
        topics = [_topic_of_what_is_sent(own) for own in words]
        plain = [column for column, topic in enumerate(topics) if topic is None]
        powers = [column for column, topic in enumerate(topics) if topic in _POWER_TOPICS]
        return cls(
            power_columns=powers,
            control_columns=[column for column in powers if topics[column] is Topic.POWER_CONTROL],
            frequency_columns=[own for own, name in enumerate(names) if own not in powers and _names_a_carrier(name)],
            link_columns=[column for column in plain if words[column].have(_LINK)],
            site_columns=[column for column in plain if words[column].have(_SITE)],
            has_antennas=Topic.GAIN in topics or Topic.AZIMUTH in topics,
            is_of_equipment=any(words[column].have(_EQUIPMENT) for column in plain),
        )

    def _has_power(self, cells: Sequence[str]) -> bool:
        has_figure = any(map(is_figure, _cells_in(self.power_columns, cells)))
        return has_figure or any(map(says_yes, _cells_in(self.control_columns, cells)))

    def is_transmitter(self, cells: Sequence[str]) -> bool:
        """Whether a row has a frequency and a power, and is no model of radio with its band."""
        frequencies = list(filter(is_figure, _cells_in(self.frequency_columns, cells)))
        if not frequencies or not self._has_power(cells):
            return False
        if self.link_columns or self.site_columns:
            return True
        if self.is_of_equipment:
            return False
        return self.has_antennas or not all(map(_NAME_OF_A_BAND.fullmatch, frequencies))

    def gives_power_of(self, cells: Sequence[str], labels: Collection[str]) -> bool:
        """Whether a row has a power for some link, or beside one of these ids and names."""
        if not self._has_power(cells):
            return False
        if any(not is_figure(cell) or squash(cell) in labels for cell in _cells_in(self.link_columns, cells)):
            return True
        # The rows of a list of radios may be numbered as the stations are.
        first = [] if self.is_of_equipment or 0 in self.power_columns else cells[:1]
        return any(squash(cell) in labels for cell in [*first, *(own for own in cells if not is_figure(own))])


def _cells_in(columns: Sequence[int], cells: Sequence[str]) -> list[str]:
    return [cells[column] for column in columns if column < len(cells) and cells[column].strip()]
