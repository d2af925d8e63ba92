"""The words of a header that is not one of ours, and the unit among them."""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from itertools import takewhile

from compliance.notation.units import FREQUENCY, POWER, Unit, Units, squash
from compliance.readers.tables import lexicon
from compliance.readers.tables.vocabulary import LONGEST_HEADER

_DOTS_OF_ABBREVIATION = re.compile(r"(?<![^\W_]{2})(?<=[^\W\d_])\.(?=[^\W\d_](?![^\W_]))")  # e.i.r.p., a.g.l.
# Their capitals do not start a new word.
_UNIT_SYMBOL = re.compile(r"(?<![a-z])(?:dB[Wmid]?|[mk]W)(?![a-z])|[kKMG]Hz|PoE")
_CHANGE_OF_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")  # maxPower, EIRPMax
_WORD = re.compile(r"[^\W\d_]+|\d+")
_DENSITY = re.compile(r"\b(?P<power>dbw|dbm|mw|w) (?:per |in )?(?P<count>[1-9]\d{0,2} )?(?P<width>[km]?hz)\b")
_PER_WIDTH = re.compile(
    r"\b(?:per|pro|par|por|(?:eirp|erp|power)(?: in)?) (?P<count>(?:1|4|40|100) )?(?P<width>[km]?hz)\b"
)
_PARTED_DECIBELS = re.compile(r"\bdb (?:m?w|m)\b")  # dB(W/MHz), dB W and dbW
# Phrases in which a word loses its own meaning: no power in "half-power", and no label in "yes/no" or "no. 2".
_PHRASES = (
    (re.compile(r"\b(?:half ?power|demi puissance|mi puissance|media potencia)"), "hp "),
    (re.compile(r"\bback off\b"), "backoff"),
    (re.compile(r"\bkilo ?watts?\b"), "kw"),
    (re.compile(r"\bmilli ?watts?\b"), "mw"),
    (re.compile(r"\bupc (?:bar ?)?code\b"), "barcode"),
    (re.compile(r"\bfar field\b|\bremote radio (?:head|unit)\b"), ""),
    (re.compile(r"\b(?:yes|si) (?:or )?no\b|\bno (?:or )?yes\b|\b(?:no|nr|num|number) (?=\d)"), ""),
)
_RADIO_UNITS = (POWER["dbw"], POWER["dbm"])
_SHORTEST_WORD_WITH_PLURAL = 4
_LONGEST_GLUED_WORD = 40
# A unit at the end of a header may take this many words, as "m above mean sea level" does.
_MOST_WORDS_OF_A_UNIT = 5


def _unglued(word: str) -> tuple[str, ...] | None:
    """The known words of which one such as "maxeirpdbw" is wholly made, or None if there are none."""
    words_up_to: dict[int, tuple[str, ...]] = {0: ()}
    for end in range(1, len(word) + 1):
        for start in range(end):
            if start in words_up_to and word[start:end] in lexicon.MAY_BE_GLUED:
                words_up_to[end] = (*words_up_to[start], word[start:end])
                break
    return words_up_to.get(len(word))


@lru_cache(maxsize=4096)
def _split(header: str) -> tuple[str, ...]:
    decomposed = unicodedata.normalize("NFKD", re.sub("[°º˚]", " deg ", header[:LONGEST_HEADER]))
    text = "".join(character for character in decomposed if not unicodedata.combining(character))
    text = _DOTS_OF_ABBREVIATION.sub("", text)
    text = _UNIT_SYMBOL.sub(lambda symbol: f" {symbol[0].lower()} ", text)
    words: list[str] = []
    for word in _WORD.findall(_CHANGE_OF_CASE.sub(" ", text).casefold()):
        parts = _unglued(word) if len(word) <= _LONGEST_GLUED_WORD else None
        words += parts if parts else [word]
    joined = _PARTED_DECIBELS.sub(lambda unit: "dbw" if unit[0] == "db w" else "dbm", " ".join(words))
    for phrase, meaning in _PHRASES:
        joined = phrase.sub(meaning, joined)
    return tuple(joined.split())


@dataclass(frozen=True)
class DensityUnit:
    """A power in a reference bandwidth, such as dBW/4 kHz."""

    power: Unit | None  # None where a header says only "per MHz"
    reference_mhz: float

    @property
    def to_one_mhz_db(self) -> float:
        """What takes it to a density in 1 MHz, if the emission is as dense throughout."""
        return -10 * math.log10(self.reference_mhz)


@dataclass(frozen=True)
class Words:
    """A header as words, without case or accents: "MaxEIRP (dBW)" is max, eirp and dbw."""

    words: tuple[str, ...]

    @classmethod
    def of(cls, header: str) -> "Words":
        return cls(_split(header))

    def have(self, terms: lexicon.Terms) -> bool:
        """Whether one of the terms is a word or its plural, a run of words, or a stem within a word."""
        text = f" {' '.join(self.words)} "
        if any(f" {word} " in text for word in terms.words) or any(stem in text for stem in terms.stems):
            return True
        return any(f" {word}s " in text for word in terms.words if len(word) >= _SHORTEST_WORD_WITH_PLURAL)

    def before(self, terms: lexicon.Terms) -> "Words":
        """The words up to the first that is one of the terms, or all of them."""
        return Words(tuple(takewhile(lambda word: word not in terms.words, self.words)))

    def unit(self, units: Units) -> Unit | None:
        """The last of the words that is one of these units."""
        return next((units[word] for word in reversed(self.words) if word in units), None)

    @property
    def density_unit(self) -> DensityUnit | None:
        text = " ".join(self.words)
        match = _DENSITY.search(text) or _PER_WIDTH.search(text)
        if match is None:
            return None
        reference_mhz = int(match["count"] or 1) * FREQUENCY[match["width"]].scale
        return DensityUnit(power=self.unit(POWER), reference_mhz=reference_mhz)

    @property
    def say_eirp(self) -> bool:
        return self.have(lexicon.EIRP)

    @property
    def say_erp(self) -> bool:
        # "par" is also a French preposition, and is the quantity only at the start.
        return self.have(lexicon.ERP) or self.words[:1] in (("par",), ("pra",))

    @property
    def say_radiated(self) -> bool:
        return self.say_eirp or self.say_erp or self.have(lexicon.RADIATED)

    @property
    def say_mains(self) -> bool:
        """Whether a power with these words is drawn from the supply, and not sent."""
        if self.say_radiated or self.have(lexicon.POWER_CONTROL) or self.unit(POWER) in _RADIO_UNITS:
            return False
        if self.have(lexicon.MAINS):
            return True
        in_watts = self.unit(POWER) in (POWER["w"], POWER["kw"])
        if self.have(lexicon.INPUT) and in_watts:
            return not self.have(lexicon.ANTENNA)
        may_be_mains = self.have(lexicon.MAYBE_MAINS) or (self.have(lexicon.EQUIPMENT) and in_watts)
        return may_be_mains and not self.have(lexicon.RADIO_OUTPUT)

    @property
    def say_above_ground(self) -> bool:
        return self.have(lexicon.ABOVE_GROUND)

    @property
    def say_above_sea(self) -> bool:
        return self.have(lexicon.ABOVE_SEA)


def closing_unit(header: str, units: Units) -> Unit | None:
    """The unit with which a header ends, as "Leistung (kW)" does. A lone letter counts only in brackets or after _."""
    words = Words.of(header).words
    for count in range(min(_MOST_WORDS_OF_A_UNIT, len(words) - 1), 0, -1):
        spelling = squash("".join(words[-count:]))
        is_marked_off = len(spelling) > 1 or re.search(rf"[(\[_/]\s*{spelling}\W*$", header, re.I)
        # In "Bandwidth at 26 GHz" it is the unit of the figure before it.
        follows_a_figure = (
            words[-count - 1].isdigit() and not header.rstrip().endswith((")", "]")) and "_" not in header
        )
        if spelling in units and is_marked_off and not follows_a_figure:
            return units[spelling]
    return None
