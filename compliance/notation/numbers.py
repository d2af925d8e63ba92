"""Numbers as typed in any locale."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable

BLANKS = frozenset({"", "-", "--", "–", "—", "n/a", "na", "n.a.", "null", "none"})
# What databases and data frames write for a blank. In a column of figures that is read, these are errors.
EXPORTED_BLANKS = frozenset(
    {"\\n", "nan", "nat", "<na>", "(null)", "<null>", "[null]", "(blank)", "(empty)", "undefined"}
)

_YES = frozenset(
    {"y", "yes", "true", "t", "on", "enabled", "enable", "active", "used", "auto", "automatic", "adaptive", "x", "✓"}
    | {"✔", "ja", "j", "wahr", "oui", "vrai", "si", "sí", "sì", "sim", "tak", "da", "да"}
    | {"activated", "in use", "atpc", "atpc on", "atpc enabled", "aktiv", "aktiviert", "activé", "activado"}
)
_NO = frozenset(
    {"n", "no", "false", "f", "off", "disabled", "disable", "inactive", "unused", "not used", "fixed", "manual", "nil"}
    | {"without", "not applicable", "not enabled", "not fitted", "not supported", "no atpc"}
    | {"deactivated", "deactive", "not active", "not activated", "not in use", "not available", "not installed"}
    | {"static", "constant", "fixed power", "atpc off", "atpc disabled", "unsupported", "switched off", "turned off"}
    | {"mtpc", "rtpc", "ftpc"}  # power that is set by hand, from afar, or once and for all
    | {"deaktiviert", "inaktiv", "désactivé", "desactive", "inactif", "desactivado", "inactivo", "disattivato"}
    | {"nein", "falsch", "aus", "non", "faux", "não", "nao", "nie", "nee", "ne", "nej", "нет"}
)
# The answers to a plain question. Those above also take in the ways of saying that there is power control.
_PLAIN_YES = frozenset(
    {"y", "yes", "true", "t", "1", "1.0", "✓", "✔", "ja", "j", "wahr", "oui", "vrai", "si", "sí", "sì", "sim", "tak"}
    | {"da", "да"}
)
_PLAIN_NO = frozenset(
    {"n", "no", "false", "f", "0", "0.0", "nein", "falsch", "non", "faux", "não", "nao", "nie", "nee", "ne", "nej"}
    | {"нет", "not applicable"}
)
# 999, -9999, 99.9 and the like.
_NINES = re.compile(r"[-+]?9{2,}([.,](9+0*|0*))?")

# Characters that are typed for the minus sign and the degree sign.
_PLAIN_SIGNS = str.maketrans({"−": "-", "–": "-", "‐": "-", "‑": "-", "‒": "-", "º": "°", "˚": "°"})

_NUMBER = re.compile(
    r"""(?P<sign> [+-]? ) [ ]?
    (?P<digits> [\d.,]+ (?: [ '’] \d{3}(?!\d) [\d.,]* )* )    # 26000.5, 26.000,5, 26 000 or 26'000
    (?P<exponent> [eE][+-]?\d{1,3}(?!\d) )? [ ]?
    (?P<unit> .* )""",
    re.VERBOSE | re.DOTALL,
)
_MORE_OF_A_NUMBER = re.compile(r"[-+\d.,]")

# Digits that are plain or grouped in threes, and then perhaps the decimal mark and a fraction.
_DIGITS_BY_DECIMAL_MARK = {
    ".": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[, '’]\d{3})+)(?:\.\d*)?"),  # 26,000.5
    ",": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,\d*)?"),  # 26.000,5
}
# One mark with three digits behind it: 26,000 and 26.000 may each be either number.
_AMBIGUOUS_DIGITS = re.compile(r"[1-9]\d{0,2}(?P<mark>[.,])\d{3}")

_SPREADSHEET_ERROR = re.compile(r"\s*(#[^\d\s]|Err:)")  # #DIV/0! or Err:502

# In 28M0D7W (RR Appendix 1), the letter M is both the bandwidth's unit and its decimal point, and D7W is the class.
_EMISSION = re.compile(
    r"""(?P<whole> \d{0,3} ) (?P<unit> [HKMG] ) (?P<fraction> \d{0,3} )
    (?: [A-Z][\dX][A-Z] [A-Z-]{0,2}    # the class of emission
      | -*                             # or a bandwidth code alone
    )""",
    re.VERBOSE,
)
_BETWEEN_EMISSIONS = re.compile(r"[\s,;/|+]+")
_BANDWIDTH_DIGITS = 3
_BANDWIDTH_UNITS_MHZ = {"H": 1e-6, "K": 1e-3, "M": 1.0, "G": 1e3}


class Exact(str):
    """A number that its file stored as a number, so no locale applies."""

    __slots__ = ()

    @classmethod
    def of(cls, number: float) -> "Exact":
        return cls(repr(number).removesuffix(".0"))


def is_number(value: object) -> bool:
    """Whether a value from TOML or JSON is a number. True and false are not, though Python counts them as 1 and 0."""
    return type(value) in (int, float)


def tidy(text: str) -> str:
    """One spelling for each kind of digit, space and minus sign."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(_PLAIN_SIGNS))
    return " ".join(text.replace("\0", "").split())


def tidy_name(text: str) -> str:
    """One spelling for names that look the same, so that filters and waivers find them."""
    return unicodedata.normalize("NFC", text.replace("\xa0", " ").replace("\0", "")).strip()


def is_blank(text: str) -> bool:
    return text.strip().casefold() in BLANKS


def names_nothing(text: str) -> bool:
    """Whether a name is one of the things that people, spreadsheets and databases write when they have none."""
    word = text.strip().casefold()
    return word in BLANKS or word in EXPORTED_BLANKS or word in ("?", "0") or is_spreadsheet_error(text)


def says_yes(text: str) -> bool:
    return tidy(text).casefold() in _YES


def says_no(text: str) -> bool:
    return tidy(text).casefold() in _NO


def yes_or_no(text: str) -> bool | None:
    """A blank is no. None is for a cell that says neither."""
    word = tidy(text).casefold()
    if word in _PLAIN_YES:
        return True
    if word in _PLAIN_NO or is_blank(word):
        return False
    return None


def is_all_nines(text: str) -> bool:
    """Whether a cell is a run of nines, as registers write for a value that they do not have."""
    return bool(_NINES.fullmatch(tidy(text)))


def is_spreadsheet_error(text: str) -> bool:
    return bool(_SPREADSHEET_ERROR.match(text))


def _readings(digits: str) -> dict[str, str]:
    """The digits in Python's spelling, for each decimal mark that they allow."""
    readings = {}
    for mark, form in _DIGITS_BY_DECIMAL_MARK.items():
        if form.fullmatch(digits):
            ungrouped = re.sub(rf"[^\d{mark}]", "", digits)
            readings[mark] = ungrouped.replace(",", ".")
    return readings


def _proven_mark(cell: str, below_thousand: bool) -> str | None:
    """The decimal mark that a cell has to be using, or None if it could use either or is no number."""
    match = _NUMBER.fullmatch(tidy(cell))
    if not match:
        return None
    if below_thousand and (ambiguous := _AMBIGUOUS_DIGITS.fullmatch(match["digits"])):
        return ambiguous["mark"]
    marks = list(_readings(match["digits"]))
    return marks[0] if len(marks) == 1 else None


def decimal_marks(cells: Iterable[str], below_thousand: bool) -> set[str]:
    """The decimal marks that these cells prove. Where all values are ``below_thousand``, 26,000 proves a comma."""
    marks = set()
    for cell in set(cells):
        has_a_mark = "," in cell or "." in cell
        if has_a_mark and (mark := _proven_mark(cell, below_thousand)):
            marks.add(mark)
    return marks


def _values_by_mark(number: re.Match[str]) -> dict[str, float]:
    """The value of a match of _NUMBER for each decimal mark that it allows. It is empty for ",", "1.2.3" or "1-2"."""
    sign, digits, exponent, unit = number.groups(default="")
    has_a_digit = any(map(str.isdigit, digits))
    if not has_a_digit or _MORE_OF_A_NUMBER.match(unit):
        return {}
    return {mark: float(sign + reading + exponent) for mark, reading in _readings(digits).items()}


def parse_number(
    text: str, mark: str | None = ".", possible: Callable[[float, str], bool] = lambda *_: True
) -> tuple[float, str]:
    """The number and whatever follows it, which may be a unit.

    ``mark`` is the file's decimal mark, or None when it has no convention. ``possible`` says whether a
    number, in the unit that follows it, could be meant. Raises ValueError with the reason.
    """
    match = _NUMBER.fullmatch(tidy(text))
    values_by_mark = _values_by_mark(match) if match else {}
    if not match or not values_by_mark:
        raise ValueError("is a spreadsheet error" if is_spreadsheet_error(text) else "is not a number")
    values = set(values_by_mark.values())
    if not all(map(math.isfinite, values)):
        raise ValueError("is not a finite number")
    unit = match["unit"]
    if len(values) == 1:
        return values.pop(), unit

    # The text is like 26,000, whose mark may start the decimals or group the thousands.
    as_decimals, as_thousands = sorted(values, key=abs)
    never_grouped = isinstance(text, Exact) or match["exponent"] is not None
    if never_grouped or not possible(as_thousands, unit):
        return as_decimals, unit
    if mark is None:
        raise ValueError(
            f"is ambiguous: it may be {as_decimals:g} or {as_thousands:g}, and the file shows no one decimal mark; "
            "write it without a thousands separator, or with another number of decimals"
        )
    return values_by_mark[mark], unit


def parse_emissions(text: str) -> list[float]:
    """The bandwidths in MHz of one or more emission designators or bandwidth codes (RR Appendix 1)."""
    designators = tidy(text).upper().strip(" ,;/|+")
    bandwidths_mhz = []
    for designator in _BETWEEN_EMISSIONS.split(designators):
        match = _EMISSION.fullmatch(designator)
        if not match or len(match["whole"] + match["fraction"]) != _BANDWIDTH_DIGITS:
            raise ValueError("is not an emission designator such as 28M0D7W")
        bandwidth = float(f"0{match['whole']}.{match['fraction']}")
        bandwidths_mhz.append(bandwidth * _BANDWIDTH_UNITS_MHZ[match["unit"]])
    return bandwidths_mhz
