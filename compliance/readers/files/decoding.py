"""Bytes to text. A byte-order mark settles the encoding, then the user's word does, and failing both it is guessed."""

import codecs
import re
import unicodedata

from compliance.problems import InputError, Log, Problem, file_error
from compliance.readers.files.code_pages import WESTERN, guess_code_page
from compliance.readers.files.positions import START, Position

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}

# How much of a file's start each test looks at.
_UTF16_SAMPLE_BYTES = 400
_BINARY_SAMPLE_BYTES = 4096
_STRAY_SAMPLE_CHARACTERS = 1_000_000

_MOST_ZEROS_IN_TEXT = 40  # in the sample, which is about one byte in a hundred

# Decoding with "surrogateescape" turns each byte that is not UTF-8 into one of these characters.
_STRAY_BYTE = "[\udc80-\udcff]"
_NON_ASCII_CHARACTER = "[\x80-\ud7ff]"
# A character beyond ASCII that touches the digits of a number, and not those of a word such as Site2.
_BESIDE_A_FIGURE = r"[^\x00-\x7f](?:(?<=[0-9].)(?![a-z])|(?<![a-zA-Z].)(?=[0-9]))"
# A byte that a code page lacks is spelled out. One mark for all of them would make different ids the same.
_KEEP_APART = "backslashreplace"


def check_encoding(encoding: str | None) -> None:
    """Raises InputError if an encoding is named that cannot decode text."""
    if not encoding:
        return
    try:
        b" ".decode(encoding, "ignore")
    except (LookupError, ValueError):
        raise InputError(f'unknown encoding "{encoding}"; try utf-8, utf-16, cp1252 or cp949') from None


def is_utf8(data: bytes) -> bool:
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return False
    return True


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    return None


def _unmarked_utf16(data: bytes) -> str | None:
    """The kind of UTF-16 that the bytes look like, if any. In Latin text, every second byte of it is zero."""
    sample = data[:_UTF16_SAMPLE_BYTES]
    zeros_at_even = sample[0::2].count(0)
    zeros_at_odd = sample[1::2].count(0)
    many = len(sample) / 3
    few = len(sample) / 10
    if zeros_at_odd > many and zeros_at_even < few:
        return "utf-16-le"
    if zeros_at_even > many and zeros_at_odd < few:
        return "utf-16-be"
    return None


def likely_encoding(data: bytes, given: str | None) -> str:
    """An encoding that is good enough for finding ASCII keywords, with no guess at a code page."""
    return _marked_encoding(data) or given or _unmarked_utf16(data) or "utf-8"


def _position_of_bad_byte(data: bytes, encoding: str, error: UnicodeError) -> Position:
    if not isinstance(error, UnicodeDecodeError):
        return START
    before = data[: error.start].decode(encoding, "replace")
    lines = re.split(r"\r\n?|\n", before)
    return Position(line=len(lines), column=len(lines[-1]) + 1)


def _decode_as(file: str, data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeError as error:
        line, column = _position_of_bad_byte(data, encoding, error)
    message = f"not valid {encoding}; save the file as UTF-8, or give its --encoding"
    raise InputError(Problem(file, line, column, message, column_number=column))


def _is_mostly_utf8(escaped: str) -> bool:
    """Whether the characters beyond ASCII that did decode are at least as many as the bytes that did not."""
    sample = escaped[:_STRAY_SAMPLE_CHARACTERS]
    decoded = len(re.findall(_NON_ASCII_CHARACTER, sample))
    strays = len(re.findall(_STRAY_BYTE, sample))
    return decoded > 0 and decoded >= strays


def _stray_as_western(stray: re.Match[str]) -> str:
    byte = stray[0].encode("utf-8", "surrogateescape")
    return byte.decode(WESTERN, _KEEP_APART)


def _doubt_guessed_digits(file: str, text: str, log: Log) -> None:
    """A degree sign of one code page is a digit of another: 1° may turn into 1 and a Thai 8, which reads as 18."""
    for beside_a_figure in re.finditer(_BESIDE_A_FIGURE, text):
        if unicodedata.normalize("NFKC", beside_a_figure[0])[0].isdigit():
            message = (
                f'by the guessed encoding, a figure has the digit "{beside_a_figure[0]}", which may be a sign of '
                "another. To settle it, give the file's --encoding, or save it as UTF-8"
            )
            log.doubt(file, message, line=text.count("\n", 0, beside_a_figure.start()) + 1)
            return


def _decode_by_guess(file: str, data: bytes, first_bad_line: int, log: Log) -> str:
    """The text of bytes that are not valid UTF-8, with a warning that says how they were read."""
    if data[:_BINARY_SAMPLE_BYTES].count(0) > _MOST_ZEROS_IN_TEXT:
        raise file_error(file, "not a text file or a workbook", line=1)

    escaped = data.decode("utf-8", "surrogateescape")
    if _is_mostly_utf8(escaped):
        log.warn(file, f"UTF-8 with stray bytes, which were read as the encoding {WESTERN}", first_bad_line)
        text = re.sub(_STRAY_BYTE, _stray_as_western, escaped)
    else:
        code_page = guess_code_page(data)
        log.warn(file, f"not UTF-8; guessed the encoding {code_page} (--encoding settles it)", first_bad_line)
        text = data.decode(code_page, _KEEP_APART)
    _doubt_guessed_digits(file, text, log)
    return text


def decode(file: str, data: bytes, given: str | None, log: Log) -> str:
    """The text of a file, for which the user may have ``given`` an encoding. Any guess goes to the log."""
    if stated := _marked_encoding(data) or given:
        return _decode_as(file, data, stated)
    if utf16 := _unmarked_utf16(data):
        log.warn(file, f"no byte-order mark; guessed the encoding {utf16} (--encoding settles it)")
        return _decode_as(file, data, utf16)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        first_bad_line = _position_of_bad_byte(data, "utf-8", error).line
    return _decode_by_guess(file, data, first_bad_line, log)
