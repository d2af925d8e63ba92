"""Angles in decimal degrees, or in degrees, minutes and seconds."""

import re

from compliance.notation.numbers import is_spreadsheet_error, tidy

LATITUDE, LONGITUDE = "NS", "EW"
_WORDS = re.compile(r"\b(north|south|east|west)\b", re.I)
_PART = r"(\d+(?:[.,]\d*)?|[.,]\d+)"
_PARTS = re.compile(
    rf"{_PART}(?:(?: ?(?:°|deg|d|[-:]) ?| ){_PART}(?:(?: ?(?:'|m|[-:]) ?| ){_PART} ?\"?| ?'?)| ?(?:°|deg|d)?)"
)
_MARKS = str.maketrans({"′": "'", "’": "'", "‘": "'", "´": "'", "`": "'", "″": '"', "”": '"', "“": '"'})


def _hemisphere(text: str) -> tuple[str, str]:
    """The hemisphere's letter, which may lead, trail or stand for the degree sign, and the rest."""
    # 46d13m24s: here the s is the seconds'.
    text = re.sub(r"(\dm ?[\d.,]+)s", r'\1"', text)
    letters = re.findall("[NSEW]", text.replace("deg", "°"), re.I)
    if len(letters) != 1:
        return "", text
    before, after = (part.strip() for part in text.replace("deg", "°").split(letters[0]))
    if before and after and not re.fullmatch(r"[+-]?\d+ ?°?", before):
        return "", text
    return letters[0].upper(), f"{before.rstrip('° ')}°{after}" if before and after else before + after


def parse_angle(text: str, hemispheres: str = "") -> float:
    """Signed degrees. ``hemispheres`` is LATITUDE, LONGITUDE or empty. Raises ValueError with the reason."""
    clean = tidy(text.translate(_MARKS)).replace("''", '"')
    # 21E30 is a longitude; an exponent has a sign, a decimal mark or a small e.
    if re.fullmatch(r"[+-]?(?:\d*[.,]\d+[eE][+-]?|\d+\.?e[+-]?|\d+\.?E[+-])\d{1,2}", clean):
        return float(clean.replace(",", "."))
    letter, clean = _hemisphere(_WORDS.sub(lambda word: word[0][0].upper(), clean))
    if letter and letter not in hemispheres:
        kind = {LATITUDE: "a latitude is N or S", LONGITUDE: "a longitude is E or W"}
        raise ValueError(f"has the hemisphere {letter}, but {kind.get(hemispheres, 'this angle has none')}")
    sign = clean[:1] if clean[:1] in ("+", "-") else ""
    clean = clean.removeprefix(sign).strip()
    if sign and letter and (sign == "-") != (letter in "SW"):
        raise ValueError("has a sign and a hemisphere that disagree")
    if re.fullmatch(r"\d+, ?\d+, ?\d+(?:\.\d*)?", clean):
        clean = re.sub(", ?", " ", clean)
    found = _PARTS.fullmatch(clean)
    if not found:
        raise ValueError("is a spreadsheet error" if is_spreadsheet_error(text) else "is not an angle")
    parts = [float(part.replace(",", ".")) for part in found.groups() if part is not None]
    if any(not part.is_integer() for part in parts[:-1]):
        raise ValueError("has a fraction before its last part")
    for name, part in zip(("minutes", "seconds"), parts[1:], strict=False):
        if part >= 60:
            raise ValueError(f"has {part:g} {name}, which must be under 60")
    degrees = sum(part / 60**index for index, part in enumerate(parts))
    if letter == "W" and degrees > 180:
        raise ValueError("is more than 180° west")
    return -degrees if sign == "-" or letter in ("S", "W") else degrees


def parse_latitude(text: str) -> float:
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
