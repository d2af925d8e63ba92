"""A page of HTML as PDF/A-3, by way of WeasyPrint."""

import contextlib
import io
import logging
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime
from typing import Any, NamedTuple

from compliance.notation.wording import shortened
from compliance.problems import InputError

_NO_PANGO = (
    "a PDF needs the Pango library, which could not be loaded; HTML reports work without it. Install it with "
    "`apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core` (Debian, Ubuntu), "
    "`dnf install pango` (Fedora), `brew install pango` (macOS), "
    "or `pacman -S mingw-w64-ucrt-x86_64-pango` in MSYS2 (Windows)"
)
_CODE_POINT = re.compile(r"U\+([0-9A-Fa-f]{4,6})")  # U+B0A8
_DATA_ADDRESS = re.compile(r"(data:[\w/+.-]*)[^\s'\"]*")  # all of a picture, of which only its kind is worth telling
# How Unicode's names of Chinese, Japanese and Korean characters begin.
_CJK_NAMES = ("HANGUL", "CJK", "HIRAGANA", "KATAKANA", "IDEOGRAPHIC", "FULLWIDTH")
_FIRST_EMOJI = 0x1F000
_MOST_QUOTED_CHARACTERS = 20


class Page(NamedTuple):
    """All that a PDF is made from."""

    html: str
    results_json: str
    issued: str  # a time in the form of ISO 8601
    known_dropped: list[str]  # the addresses whose loss the user has already been told of


class Pdf(NamedTuple):
    data: bytes
    warnings: list[str]


class _Complaints(logging.Handler):
    """Collects the characters that WeasyPrint finds no font for, and its errors. The rest of its log is dropped."""

    def __init__(self) -> None:
        super().__init__()
        self.missing_characters: set[str] = set()
        self.errors: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()
        # A font's .notdef glyph is the box that stands in for a character that it lacks.
        if "notdef" in message:
            self.missing_characters.update(chr(int(code, 16)) for code in _CODE_POINT.findall(message))
        elif record.name == "weasyprint" and (record.levelno >= logging.ERROR or "cannot be loaded" in message):
            self.errors.append(_DATA_ADDRESS.sub(r"\1…", message))


@contextlib.contextmanager
def _complaints() -> Iterator[_Complaints]:
    handler = _Complaints()
    loggers = [logging.getLogger("weasyprint"), logging.getLogger("fontTools")]
    for logger in loggers:
        logger.addHandler(handler)
    try:
        yield handler
    finally:
        for logger in loggers:
            logger.removeHandler(handler)


class _Pictures:
    """Goes over the pictures of a PDF before it is written. Some are inside SVG, where no style sheet reaches them."""

    def __init__(self) -> None:
        self.any_in_cmyk = False

    def __call__(self, _document: object, pdf: Any) -> None:
        for pdf_object in pdf.objects:
            entries = getattr(pdf_object, "extra", {})
            if entries.get("Subtype") == "/Image":
                # PDF/A does not let a picture ask to be smoothed.
                entries["Interpolate"] = "false"
                if entries.get("ColorSpace") == "/DeviceCMYK":
                    self.any_in_cmyk = True


def _font_for(character: str) -> str:
    if unicodedata.name(character, "").startswith(_CJK_NAMES):
        return "Noto Sans CJK (Debian: fonts-noto-cjk)"
    if ord(character) >= _FIRST_EMOJI:
        return "Noto Color Emoji (Debian: fonts-noto-color-emoji)"
    return "Noto Sans (Debian: fonts-noto-core)"


def _missing_fonts(characters: set[str]) -> list[str]:
    """A warning for each."""
    by_font: dict[str, str] = defaultdict(str)
    for character in sorted(characters):
        by_font[_font_for(character)] += character
    return [
        f"no installed font has the characters {lacking[:_MOST_QUOTED_CHARACTERS]}, "
        f"which the PDF shows as boxes; install {font}"
        for font, lacking in sorted(by_font.items())
    ]


def load_weasyprint() -> Any:
    """The module, or an error that says how to install what it lacks."""
    try:
        # It prints its own advice to standard output, which is for results.
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint
    except (OSError, ImportError):
        raise InputError(_NO_PANGO) from None
    return weasyprint


def _written(page: Page, *, variant: str | None, pictures: _Pictures) -> bytes:
    weasyprint = load_weasyprint()
    # Nothing outside the page is ever loaded, whoever names it.
    fetcher = weasyprint.URLFetcher(allowed_protocols=["data"])
    issued = datetime.fromisoformat(page.issued)
    attachment = weasyprint.Attachment(
        file_obj=io.BytesIO(page.results_json.encode()),
        name="results.json",
        description="The results that this report shows, with the checksums of their inputs",
        created=issued,
        modified=issued,
        relationship="Data",
    )
    document = weasyprint.HTML(string=page.html, url_fetcher=fetcher)
    pdf: bytes = document.write_pdf(pdf_variant=variant, attachments=[attachment], finisher=pictures)
    return pdf


def archival_pdf(page: Page) -> Pdf:
    """The page as PDF/A, with the results attached. If the page breaks that standard, the PDF does not claim it."""
    pictures = _Pictures()
    with _complaints() as complaints:
        data = _written(page, variant="pdf/a-3b", pictures=pictures)
    warnings = [
        f"the PDF leaves something out: {shortened(error, 200)}"
        for error in dict.fromkeys(complaints.errors)
        if not any(address in error for address in page.known_dropped)
    ]
    warnings += _missing_fonts(complaints.missing_characters)

    breaches = []
    if complaints.missing_characters:
        breaches.append("a character that no font has")
    if pictures.any_in_cmyk:
        breaches.append("a picture in CMYK colours among those in RGB")
    if breaches:
        warnings.append(f"the report is an ordinary PDF, and not PDF/A, which does not allow {' or '.join(breaches)}")
        with _complaints():
            data = _written(page, variant=None, pictures=pictures)
    return Pdf(data, warnings)
