"""A guess at the code page of text that is not Unicode."""

import re

WESTERN = "cp1252"
_KOREAN = "cp949"
_CANDIDATES = [
    _KOREAN,
    "gb18030",  # simplified Chinese
    "cp932",  # Japanese
    "big5",  # traditional Chinese
    "cp874",  # Thai
    "cp1250",  # Central European
    "cp1251",  # Cyrillic
    WESTERN,
    "cp1253",  # Greek
    "cp1254",  # Turkish
    "cp1255",  # Hebrew
    "cp1256",  # Arabic
    "cp1257",  # Baltic
]
# A file may be in one of these too, though they are never guessed.
KNOWN_ENCODINGS = [*_CANDIDATES, "utf-8", "cp1258", "cp437", "cp850", "cp852", "cp866", "euc_jp", "koi8_r", "mac_roman"]
KNOWN_ENCODINGS += [f"iso8859_{part}" for part in (2, 4, 5, 6, 7, 13, 15, 16)]

_SAMPLED_BYTES = 4_000_000
_SAMPLED_WORDS = 2000

_BETWEEN_WORDS = rb"[\x00-\x3f]+"  # controls, spaces, digits and most punctuation
_NON_ASCII_RUN = rb"[\x80-\xff]+"
_SIGNS_OF_ANOTHER_SCRIPT = (
    rb"[\x80-\xff]{3}",  # three accents or signs in a row
    rb"[\x81\x8d\x8f\x90\x9d]",  # a byte that cp1252 leaves undefined
    rb"[a-zA-Z][\xb3\xb9\xbf\x9c\x9f][a-z]",  # ³, ¹, ¿, œ or Ÿ inside a word, where cp1250 has ł, ą, ż, ś or ź
)
# Hangul fills the rows B0 to C8 of its code page, with punctuation in row A1. Other scripts spread wider.
_ASCII_AND_HANGUL = rb"(?:[\x00-\x7f]|[\xa1\xb0-\xc8][\xa1-\xfe])+"


def _sample(data: bytes) -> bytes:
    """The distinct words that are not plain ASCII. Figures and separators say nothing, and would drown them."""
    words = [word for word in re.split(_BETWEEN_WORDS, data[:_SAMPLED_BYTES]) if not word.isascii()]
    distinct_words = list(dict.fromkeys(words))
    return b" ".join(distinct_words[:_SAMPLED_WORDS])


def _looks_western(sample: bytes) -> bool:
    """Western text has at least half of its accents and signs singly, among plain letters."""
    if any(re.search(sign, sample) for sign in _SIGNS_OF_ANOTHER_SCRIPT):
        return False
    run_lengths = [len(run) for run in re.findall(_NON_ASCII_RUN, sample)]
    return run_lengths.count(1) >= len(run_lengths) / 2


def guess_code_page(data: bytes) -> str:
    """The name of the likeliest encoding."""
    sample = _sample(data)
    if _looks_western(sample):
        return WESTERN
    if re.fullmatch(_ASCII_AND_HANGUL, sample):
        return _KOREAN

    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_CANDIDATES, threshold=0.5).best()
    return best.encoding if best else WESTERN
