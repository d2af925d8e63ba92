"""A page of HTML as PDF/A-3, by way of WeasyPrint."""

import contextlib
import io
import logging
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import datetime
from typing import Any

from compliance.problems import InputError

_NO_PANGO = (
    "a PDF needs the Pango library, which could not be loaded; HTML reports work without it. Install it with "
    "`apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core` (Debian, Ubuntu), "
    "`dnf install pango` (Fedora), `brew install pango` (macOS), "
    "or `pacman -S mingw-w64-x86_64-pango` in MSYS2 (Windows)"
)
_CODE_POINT = re.compile(r"U\+([0-9A-Fa-f]{4,6})")  # U+B0A8
# How Unicode's names of Chinese, Japanese and Korean characters begin.
_CJK_NAMES = ("HANGUL", "CJK", "HIRAGANA", "KATAKANA", "IDEOGRAPHIC", "FULLWIDTH")
_FIRST_EMOJI = 0x1F000
_MOST_QUOTED_CHARACTERS = 20


class _MissingGlyphs(logging.Handler):
    """Collects the characters that WeasyPrint finds no font for, and drops the rest of its log."""

    def __init__(self) -> None:
        super().__init__()
        self.characters: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()
        # A font's .notdef glyph is the box that stands in for a character that it lacks.
        if "notdef" in message:
            self.characters.update(chr(int(code, 16)) for code in _CODE_POINT.findall(message))


@contextlib.contextmanager
def _missing_characters() -> Iterator[set[str]]:
    handler = _MissingGlyphs()
    loggers = [logging.getLogger("weasyprint"), logging.getLogger("fontTools")]
    for logger in loggers:
        logger.addHandler(handler)
    try:
        yield handler.characters
    finally:
        for logger in loggers:
            logger.removeHandler(handler)


def _font_for(character: str) -> str:
    if unicodedata.name(character, "").startswith(_CJK_NAMES):
        return "Noto Sans CJK (Debian: fonts-noto-cjk)"
    if ord(character) >= _FIRST_EMOJI:
        return "Noto Color Emoji (Debian: fonts-noto-color-emoji)"
    return "Noto Sans (Debian: fonts-noto-core)"


def _warn_of_missing_fonts(characters: set[str], warn: Callable[[str], None]) -> None:
    by_font: dict[str, str] = defaultdict(str)
    for character in sorted(characters):
        by_font[_font_for(character)] += character
    for font in sorted(by_font):
        examples = by_font[font][:_MOST_QUOTED_CHARACTERS]
        warn(f"no installed font has the characters {examples}, which the PDF shows as boxes; install {font}")


def load_weasyprint() -> Any:
    """The module, or an error that says how to install what it lacks."""
    try:
        # It prints its own advice to standard output, which is for results.
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint
    except (OSError, ImportError):
        raise InputError(_NO_PANGO) from None
    return weasyprint


def archival_pdf(html: str, *, results_json: str, issued: datetime, warn: Callable[[str], None]) -> bytes:
    """The page as a PDF, with the results attached to it."""
    weasyprint = load_weasyprint()
    # Nothing outside the page is ever loaded, whoever names it.
    fetcher = weasyprint.URLFetcher(allowed_protocols=["data"])
    attachment = weasyprint.Attachment(
        file_obj=io.BytesIO(results_json.encode()),
        name="results.json",
        description="The results that this report shows, with the checksums of their inputs",
        created=issued,
        modified=issued,
        relationship="Data",
    )
    with _missing_characters() as missing:
        document = weasyprint.HTML(string=html, url_fetcher=fetcher)
        pdf: bytes = document.write_pdf(pdf_variant="pdf/a-3b", attachments=[attachment])
    _warn_of_missing_fonts(missing, warn)
    return pdf
