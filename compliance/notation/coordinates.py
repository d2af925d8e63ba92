"""Angles in decimal degrees, or in degrees, minutes and seconds."""

import re

from compliance.notation.numbers import is_spreadsheet_error, tidy

# The letters of the hemispheres, the positive one first.
LATITUDE = "NS"
LONGITUDE = "EW"

# What word processors and keyboards make of the marks for minutes and seconds.
_PLAIN_MARKS = str.maketrans({"′": "'", "’": "'", "‘": "'", "´": "'", "`": "'", "″": '"', "”": '"', "“": '"'})

# 21E30 is a longitude, so an exponent has to show itself in one of three ways.
_WITH_EXPONENT = re.compile(
    r"""[+-]?
    (?: \d*[.,]\d+ [eE][+-]?    # by a fraction: 2.1E1
      | \d+\.? e[+-]?           # by a small e: 21e0
      | \d+\.? E[+-]            # by a sign: 21E+0
    ) \d{1,2}""",
    re.VERBOSE,
)

_HEMISPHERE_WORD = re.compile(r"\b(north|south|east|west)\b", re.IGNORECASE)
_HEMISPHERE_LETTER = re.compile("[NSEW]", re.IGNORECASE)
_S_FOR_SECONDS = re.compile(r"(\dm ?[\d.,]+)s")  # the end of 46d13m24s
_WHOLE_DEGREES = re.compile(r"[+-]?\d+ ?°?")
_PARTED_BY_COMMAS = re.compile(r"\d+, ?\d+, ?\d+(?:\.\d*)?")  # 46, 13, 24.5

# 46.22°, 46°13.4', 46°13'24", 46d13m24, 46:13:24, 46-13-24 or 46 13 24.
_DECIMAL = r"(?: \d+(?:[.,]\d*)? | [.,]\d+ )"
_SEXAGESIMAL = re.compile(
    rf"""(?P<degrees> {_DECIMAL})
    (?:
        (?: [ ]?(?:°|deg|d|[-:])[ ]? | [ ] )  (?P<minutes> {_DECIMAL})
        (?:
            (?: [ ]?(?:'|m|[-:])[ ]? | [ ] )  (?P<seconds> {_DECIMAL})  [ ]?"?
          | [ ]?'?              # the end, if there are no seconds
        )
      | [ ]?(?:°|deg|d)?        # the end, if there are no minutes
    )""",
    re.VERBOSE,
)


def _split_hemisphere(text: str) -> tuple[str | None, str]:
    """The hemisphere's letter, if the angle has one, and the rest of the text.

    The letter may lead (N46.2), trail (46.2N) or stand for the degree sign (46N13).
    """
    text = _HEMISPHERE_WORD.sub(lambda word: word[0][0].upper(), text)
    # Neither the s of seconds nor the e of "deg" is a hemisphere.
    text = _S_FOR_SECONDS.sub(r'\1"', text)
    without_deg = text.replace("deg", "°")
    letters = _HEMISPHERE_LETTER.findall(without_deg)
    if len(letters) != 1:
        return None, text

    hemisphere = letters[0].upper()
    before, after = (part.strip() for part in without_deg.split(letters[0]))
    if not before or not after:
        return hemisphere, before + after
    if _WHOLE_DEGREES.fullmatch(before):
        return hemisphere, f"{before.rstrip('° ')}°{after}"
    return None, text


def _split_sign(text: str) -> tuple[str | None, str]:
    """The leading plus or minus, if there is one, and the rest of the text."""
    if text.startswith(("+", "-")):
        return text[0], text[1:].strip()
    return None, text.strip()


def _hemispheres_allowed(hemispheres: str) -> str:
    if hemispheres == LATITUDE:
        return "a latitude is N or S"
    if hemispheres == LONGITUDE:
        return "a longitude is E or W"
    return "this angle has none"


def _unsigned_degrees(text: str) -> float | None:
    """Degrees with any minutes and seconds added in, or None if the text has no such form."""
    if _PARTED_BY_COMMAS.fullmatch(text):
        text = re.sub(", ?", " ", text)
    match = _SEXAGESIMAL.fullmatch(text)
    if not match:
        return None

    parts = [float(part.replace(",", ".")) for part in match.groups() if part is not None]
    if any(not part.is_integer() for part in parts[:-1]):
        raise ValueError("has a fraction before its last part")
    for name, part in zip(("minutes", "seconds"), parts[1:], strict=False):
        if part >= 60:
            raise ValueError(f"has {part:g} {name}, which must be under 60")
    return sum(part / per_degree for part, per_degree in zip(parts, (1, 60, 3600), strict=False))


def _tidied(text: str) -> str:
    return tidy(text.translate(_PLAIN_MARKS)).replace("''", '"')


def names_hemisphere(text: str) -> bool:
    """Whether an angle says its own hemisphere, in any spelling that ``parse_angle`` reads."""
    angle = _tidied(text)
    if _WITH_EXPONENT.fullmatch(angle):
        return False
    hemisphere, _ = _split_hemisphere(angle)
    return hemisphere is not None


def parse_angle(text: str, hemispheres: str = "") -> float:
    """Signed degrees. ``hemispheres`` is LATITUDE, LONGITUDE or empty. Raises ValueError with the reason."""
    angle = _tidied(text)
    if _WITH_EXPONENT.fullmatch(angle):
        return float(angle.replace(",", "."))

    hemisphere, angle = _split_hemisphere(angle)
    if hemisphere and hemisphere not in hemispheres:
        raise ValueError(f"has the hemisphere {hemisphere}, but {_hemispheres_allowed(hemispheres)}")

    sign, angle = _split_sign(angle)
    has_minus = sign == "-"
    south_or_west = hemisphere in ("S", "W")
    if sign and hemisphere and has_minus != south_or_west:
        raise ValueError("has a sign and a hemisphere that disagree")

    degrees = _unsigned_degrees(angle)
    if degrees is None:
        raise ValueError("is a spreadsheet error" if is_spreadsheet_error(text) else "is not an angle")
    if hemisphere == "W" and degrees > 180:
        raise ValueError("is more than 180° west")
    if has_minus or south_or_west:
        return -degrees
    return degrees


def parse_latitude(text: str) -> float:
    """Degrees north."""
    degrees = parse_angle(text, LATITUDE)
    if abs(degrees) > 90:
        raise ValueError("is not a latitude from -90 to 90")
    return degrees


def parse_longitude(text: str) -> float:
    """Degrees east within ±180; 0 to 360 is accepted."""
    degrees = parse_angle(text, LONGITUDE)
    if not -180 <= degrees <= 360:
        raise ValueError("is not a longitude from -180 to 360")
    return degrees - 360 if degrees > 180 else degrees
