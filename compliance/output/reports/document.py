"""A report as one self-contained HTML file, and as PDF/A-3 with its JSON results attached."""

import contextlib
import io
import logging
import os
import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path
from typing import Any

from compliance.models.settings import Settings
from compliance.notation.wording import printable
from compliance.problems import InputError, file_error
from compliance.version import __version__

_PACKAGE = Path(__file__).parents[2]
# A wheel carries the templates inside the package. In a checkout they stand beside it.
TEMPLATES = _PACKAGE / "templates" if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent / "templates"
_NO_PANGO = (
    "a PDF needs the Pango library, which could not be loaded; HTML reports work without it. Install it with "
    "`apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core` (Debian, Ubuntu), "
    "`dnf install pango` (Fedora), `brew install pango` (macOS), "
    "or `pacman -S mingw-w64-x86_64-pango` in MSYS2 (Windows)"
)


def report_kind(target: Path) -> str:
    if (kind := {".pdf": "pdf", ".html": "html", ".htm": "html"}.get(target.suffix.lower())) is None:
        raise file_error(target.as_posix(), "a report's name ends in .pdf or .html")
    return kind


def issued() -> datetime:
    """Now, or SOURCE_DATE_EPOCH where that is set."""
    epoch = os.environ.get("SOURCE_DATE_EPOCH", "").strip()
    try:
        return datetime.fromtimestamp(int(epoch), UTC) if epoch else datetime.now(UTC).replace(microsecond=0)
    except (ValueError, OverflowError, OSError):
        raise InputError(f'SOURCE_DATE_EPOCH is "{epoch}"; expected a number of seconds since 1970') from None


def _font_for(character: str) -> str:
    name = unicodedata.name(character, "")
    if name.startswith(("HANGUL", "CJK", "HIRAGANA", "KATAKANA", "IDEOGRAPHIC", "FULLWIDTH")):
        return "Noto Sans CJK (Debian: fonts-noto-cjk)"
    return (
        "Noto Color Emoji (Debian: fonts-noto-color-emoji)"
        if ord(character) >= 0x1F000
        else "Noto Sans (Debian: fonts-noto-core)"
    )


@contextlib.contextmanager
def _missing_glyphs() -> Iterator[set[str]]:
    """Collects the characters that WeasyPrint finds no font for, and keeps its other chatter quiet."""
    missing: set[str] = set()

    class Collector(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            if "notdef" in (message := record.getMessage()):
                missing.update(chr(int(code, 16)) for code in re.findall(r"U\+([0-9A-Fa-f]{4,6})", message))

    handler, loggers = Collector(), [logging.getLogger(name) for name in ("weasyprint", "fontTools")]
    for logger in loggers:
        logger.addHandler(handler)
    try:
        yield missing
    finally:
        for logger in loggers:
            logger.removeHandler(handler)


def _weasyprint() -> Any:
    try:
        # It prints its own advice to standard output, which is for results.
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint
    except (OSError, ImportError):
        raise InputError(_NO_PANGO) from None
    return weasyprint


@dataclass
class Report:
    template: str
    context: dict[str, Any]
    settings: Settings
    results_json: Callable[[], str]

    @cached_property
    def issued(self) -> datetime:
        return issued()

    @cached_property
    def html(self) -> str:
        import jinja2
        from jinja2.sandbox import SandboxedEnvironment
        from markupsafe import Markup

        shipped = jinja2.FileSystemLoader(TEMPLATES)
        own = [jinja2.FileSystemLoader(self.settings.templates)] if self.settings.templates else []
        environment = SandboxedEnvironment(
            loader=jinja2.ChoiceLoader([jinja2.PrefixLoader({"shipped": shipped}), *own, shipped]),
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            finalize=lambda value: (
                printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value
            ),
        )
        environment.globals.update(letterhead=self.settings.letterhead, version=__version__, issued=self.issued)
        try:
            return environment.get_template(self.template).render(self.context)
        except (jinja2.TemplateError, ArithmeticError, TypeError, ValueError, RecursionError) as error:
            if not own:
                raise
            where = getattr(error, "filename", None) or str(self.settings.templates)
            raise file_error(where, f"the template cannot be used: {error}", getattr(error, "lineno", None)) from None

    def pdf(self, warn: Callable[[str], None]) -> bytes:
        weasyprint, html = _weasyprint(), self.html
        # Nothing outside the page is ever loaded, whoever names it.
        fetcher = weasyprint.URLFetcher(allowed_protocols=["data"])
        attachment = weasyprint.Attachment(
            file_obj=io.BytesIO(self.results_json().encode()),
            name="results.json",
            description="The results that this report shows, with the checksums of their inputs",
            created=self.issued,
            modified=self.issued,
            relationship="Data",
        )
        with _missing_glyphs() as missing:
            document = weasyprint.HTML(string=html, url_fetcher=fetcher)
            pdf: bytes = document.write_pdf(pdf_variant="pdf/a-3b", attachments=[attachment])
        for font in sorted(set(map(_font_for, missing))):
            own = "".join(sorted(character for character in missing if _font_for(character) == font))
            warn(f"no installed font has the characters {own[:20]}, which the PDF shows as boxes; install {font}")
        return pdf


def write_reports(
    report: Report, targets: list[Path], save: Callable[[Path, str | bytes], None], warn: Callable[[str], None]
) -> None:
    """HTML goes first, so that it is there even when no PDF can be made."""
    for target in sorted(targets, key=report_kind):
        save(target, report.html if report_kind(target) == "html" else report.pdf(warn))
