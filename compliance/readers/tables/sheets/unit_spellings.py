"""The words that a number format puts after a figure, in the spelling that a typed cell would have."""

import re
from functools import lru_cache

from compliance.notation.units import squash
from compliance.readers.tables import lexicon

# Case tells milliwatts from megawatts, so these are matched as they are written.
_SYMBOLS = {
    "Гц": "Hz",
    "кГц": "kHz",
    "МГц": "MHz",
    "ГГц": "GHz",
    "мВт": "mW",
    "Вт": "W",
    "кВт": "kW",
    "дБ": "dB",
    "дБВт": "dBW",
    "дБм": "dBm",
    "дБмВт": "dBm",
    "дБи": "dBi",
    "дБд": "dBd",
    "м": "m",
    "см": "cm",
    "米": "m",
}
_SYMBOL = re.compile(r"[^\W\d_]+")
_DEGREE_WORDS = r"[°º˚]|deg(?:rees?|s)?|degrés?|grados?|graus?|gradi|град(?:усов)?|度|도"
_TRUE_DEGREES = re.compile(rf"\s*(?:{_DEGREE_WORDS})\.?\s*(?:\(?(?:T|TN|true|true north)\)?)?", re.IGNORECASE)
_HEMISPHERES = {"сш": "N", "юш": "S", "вд": "E", "зд": "W"}
_HEIGHT_FROM_A_LEVEL = re.compile(r"\s*(?P<unit>m|ft)(?P<level>.+)")
_SEA_LEVELS = {
    *map(squash, lexicon.ABOVE_SEA.words),
    *("ünn", "ünhn", "übernn", "übernhn", "üm", "üa", "snm", "nm", "nv", "oh", "öh", "nap", "надуровнемморя", "нум"),
}
_GROUND_LEVELS = {*map(squash, lexicon.ABOVE_GROUND.words), "üg", "ügrund", "übergrund", "überboden", "надземлей"}


@lru_cache(maxsize=1024)
def in_our_spelling(words: str) -> str:
    """Words that are not known stay as they are, and make the cell an error."""
    if _TRUE_DEGREES.fullmatch(words):
        return "°"
    if hemisphere := _HEMISPHERES.get(squash(words).removeprefix("deg")):
        return f"°{hemisphere}"
    if height := _HEIGHT_FROM_A_LEVEL.fullmatch(re.sub(r"^\s*м\b", "m", words)):
        if squash(height["level"]) in _SEA_LEVELS:
            return f" {height['unit']} ASL"
        if squash(height["level"]) in _GROUND_LEVELS:
            return f" {height['unit']} AGL"
    return _SYMBOL.sub(lambda symbol: _SYMBOLS.get(symbol[0], symbol[0]), words)
