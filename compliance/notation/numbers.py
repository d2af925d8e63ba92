"""Numbers as typed in any locale."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable

BLANKS = frozenset({"", "-", "--", "–", "—", "n/a", "na", "n.a.", "null", "none"})

_SIGNS = str.maketrans({"−": "-", "–": "-", "‐": "-", "‑": "-", "‒": "-", "º": "°", "˚": "°"})
_NUMBER = re.compile(r"([+-]?) ?([\d.,]+(?:[ '’]\d{3}(?!\d)[\d.,]*)*)([eE][+-]?\d{1,3}(?!\d))? ?(.*)", re.S)
# One mark with three digits behind it: 26,000 and 26.000 may each be either number.
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_FORMS = {
    ".": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[, '’]\d{3})+)(?:\.\d*)?"),
    ",": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,\d*)?"),
}


class Exact(str):
    """A number that its file stored as a number, so no locale applies."""

    __slots__ = ()

    @classmethod
    def of(cls, number: float) -> "Exact":
        return cls(repr(number).removesuffix(".0"))


def tidy(text: str) -> str:
    """One spelling for each kind of digit, space and minus sign."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(_SIGNS))
    return " ".join(text.replace("\0", "").split())


def tidy_name(text: str) -> str:
    """One spelling for names that look the same, so that filters and waivers find them."""
    return unicodedata.normalize("NFC", text.replace("\xa0", " ").replace("\0", "")).strip()


def is_blank(text: str) -> bool:
    return text.strip().casefold() in BLANKS


def is_spreadsheet_error(text: str) -> bool:
    return bool(re.match(r"\s*(#[^\d\s]|Err:)", text))


def _readings(digits: str) -> dict[str, str]:
    """The digits in Python's spelling, for each decimal mark that they allow."""
    return {
        mark: re.sub(rf"[^\d{mark}]", "", digits).replace(",", ".")
        for mark, form in _FORMS.items()
        if form.fullmatch(digits)
    }


def decimal_marks(cells: Iterable[str], below_thousand: bool) -> set[str]:
    """The decimal marks that these cells prove."""
    marks: set[str] = set()
    for cell in set(cells):
        if ("," in cell or "." in cell) and (found := _NUMBER.fullmatch(tidy(cell))):
            digits = found[2]
            if below_thousand and _EITHER.fullmatch(digits):
                marks.add(digits[-4])
            elif len(readings := _readings(digits)) == 1:
                marks |= readings.keys()
    return marks


def parse_number(
    text: str, mark: str | None = ".", possible: Callable[[float, str], bool] = lambda *_: True
) -> tuple[float, str]:
    """The number and whatever follows it, which may be a unit.

    ``mark`` is the file's decimal mark, or None when it has no convention. ``possible`` says whether a
    number, in the unit that follows it, could be meant. Raises ValueError with the reason.
    """
    found = _NUMBER.fullmatch(tidy(text))
    readings = _readings(found[2]) if found and any(map(str.isdigit, found[2])) else {}
    if not found or not readings or re.match(r"[-+\d.,]", found[4]):
        raise ValueError("is a spreadsheet error" if is_spreadsheet_error(text) else "is not a number")
    sign, _, exponent, unit = found.groups("")
    values = {key: float(sign + plain + exponent) for key, plain in readings.items()}
    if not all(map(math.isfinite, values.values())):
        raise ValueError("is not a finite number")
    if len(set(values.values())) == 1:
        return next(iter(values.values())), unit
    small, large = sorted(values.values(), key=abs)
    if isinstance(text, Exact) or exponent or not possible(large, unit):
        return small, unit
    if mark is None:
        raise ValueError(
            f"is ambiguous: it may be {small:g} or {large:g}, and the file shows no one decimal mark; "
            "write it without a thousands separator, or with another number of decimals"
        )
    return values[mark], unit


def parse_emissions(text: str) -> list[float]:
    """The bandwidths in MHz of one or more emission designators or bandwidth codes (RR Appendix 1)."""
    widths_mhz = []
    for code in re.split(r"[\s,;/|+]+", tidy(text).upper().strip(" ,;/|+")):
        found = re.fullmatch(r"(\d{0,3})([HKMG])(\d{0,3})([A-Z][\dX][A-Z][A-Z-]{0,2}|-*)", code)
        if not found or len(found[1] + found[3]) != 3:
            raise ValueError("is not an emission designator such as 28M0D7W")
        scale_mhz = {"H": 1e-6, "K": 1e-3, "M": 1.0, "G": 1e3}[found[2]]
        widths_mhz.append(float(f"0{found[1]}.{found[3]}") * scale_mhz)
    return widths_mhz
