"""Whether a header speaks of the station's own end of a hop, or of the far one."""

from dataclasses import dataclass

from compliance.readers.tables import lexicon
from compliance.readers.tables.header_words import Words

_MARKS = ("a", "b", "z", "0", "1", "2")
_USUAL_FAR_MARKS = ("b", "z", "2")


def _without_destination(words: Words) -> Words:
    """The "Azimuth to site B" is that of the other site."""
    return words.before(lexicon.TOWARD)


def _mark_of_end(words: Words) -> str | None:
    """The B of "Site B" or "B-end"."""
    for first, second in zip(words.words, words.words[1:], strict=False):
        if first in lexicon.END.words and second in _MARKS:
            return second
        if first in _MARKS and first.isalpha() and second in lexicon.END.words:
            return first
    return None


def _bare_mark(words: Words) -> str | None:
    """The B of "EIRP B"."""
    return next((word for word in words.words if word in ("a", "b")), None)


@dataclass(frozen=True, kw_only=True)
class OwnEnd:
    """How a table names the station's end. A map may well take site B for the station, and site A for the far end."""

    mark: str | None
    has_bare_marks: bool  # as "lat_a" shows. Elsewhere "Power B" may be that of a second radio.
    is_called_far: bool

    @classmethod
    def of(cls, latitude_header: str, far_latitude_header: str = "") -> "OwnEnd":
        words = Words.of(latitude_header)
        mark = _mark_of_end(words)
        far = Words.of(far_latitude_header)
        far_is_b = _mark_of_end(far) is None and _bare_mark(far) == "b"
        return cls(
            mark=mark or _bare_mark(words),
            has_bare_marks=mark is None and (_bare_mark(words) is not None or far_is_b),
            is_called_far=words.have(lexicon.FAR_END),
        )

    def is_not_that_of(self, header: Words) -> bool:
        """Whether a column is of the far end, or of what is received."""
        words = _without_destination(header)
        if words.have(lexicon.BOTH_ENDS):
            return False
        mark = _mark_of_end(words) or (_bare_mark(words) if self.has_bare_marks else None)
        if mark is not None and self.mark is not None and mark.isalpha() == self.mark.isalpha():
            if mark != self.mark:
                return True
        elif mark in _USUAL_FAR_MARKS and not self.is_called_far:
            return True
        if self.is_called_far:
            return False
        # "Tx power at Rx threshold" is the transmitter's, where "Power at Rx" is not.
        subject = words.before(lexicon.CIRCUMSTANCE).before(lexicon.INCLUDING)
        is_sent = subject.say_radiated or subject.have(lexicon.TRANSMITTER) or subject.have(lexicon.POWER_CONTROL)
        return words.have(lexicon.FAR_SITE) or (subject if is_sent else words).have(lexicon.RECEIVER)
