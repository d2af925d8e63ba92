"""HTML and XML files: which kind one is, and its text in the encoding that it declares."""

import codecs
import re
from dataclasses import replace
from enum import Enum, auto

from compliance.problems import Log
from compliance.readers.files.code_pages import WESTERN
from compliance.readers.files.decoding import is_utf8
from compliance.readers.files.sources import Source

_XML_2003 = r"<(\w+:)?Workbook\b[^>]*urn:schemas-microsoft-com:office:spreadsheet"
# Whatever may come before the first tag that tells the kind.
_PREAMBLE = r"(?:\s|<\?[^>]*>|<!--.*?-->)*+"
_HTML_TAGS = "!doctype html|html|head|body|meta|title|link|style|script|table|div|span|form|center|font|h[1-6]|p|br|b"
_TABLE_WITH_A_ROW = r"<table\b.{0,2000}?<tr\b"
_NOTICE_KEY = r"(?m)^[ \t]*t_\w+ *="  # T11 notices open with <HEAD> too
_PAGE_SUFFIXES = (".xls", ".htm", ".html", ".doc", ".php", ".asp", ".aspx", ".jsp")
_DECLARED_ENCODING = r"""(?i)<(?:\?xml[^>]*encoding|meta[^>]*charset)\s*=\s*["']?([\w.:-]+)"""
# Programs that declare the first mean the second, which holds it.
_WIDER_ENCODINGS = {
    "ascii": WESTERN,
    "iso8859-1": WESTERN,
    "euc_kr": "cp949",
    "gb2312": "gb18030",
    "shift_jis": "cp932",
}


class Markup(Enum):
    HTML = auto()
    XML_2003 = auto()
    OTHER_XML = auto()


def markup_kind(source: Source) -> Markup | None:
    opening = source.opening().lstrip()
    flags = re.IGNORECASE | re.DOTALL
    if not opening.startswith("<"):
        # A script may print a title or a warning before its table.
        is_page = source.suffix in _PAGE_SUFFIXES and re.search(_TABLE_WITH_A_ROW, opening, flags)
        return Markup.HTML if is_page and "\0" not in opening else None
    if re.search(_NOTICE_KEY, opening, flags):
        return None
    if re.match(rf"{_PREAMBLE}<({_HTML_TAGS})[\s/>]", opening, flags):
        return Markup.HTML
    if re.search(_XML_2003, opening):
        return Markup.XML_2003
    if source.suffix in _PAGE_SUFFIXES and re.search(_TABLE_WITH_A_ROW, opening, flags):
        return Markup.HTML
    return Markup.OTHER_XML if opening.startswith("<?xml") or source.suffix == ".xml" else None


def _declared_encoding(source: Source) -> str | None:
    """The legacy encoding that the file names, if its bytes bear that out."""
    declared = re.search(_DECLARED_ENCODING, source.opening())
    if not declared or is_utf8(source.data):
        return None
    try:
        name = codecs.lookup(declared[1]).name
        encoding = _WIDER_ENCODINGS.get(name, name)
        # A file may be converted and keep its declaration.
        return encoding if source.data.decode(encoding).count("<") == source.data.count(b"<") else None
    except (LookupError, ValueError):
        return None


def markup_text(source: Source, log: Log) -> str:
    return replace(source, encoding=source.encoding or _declared_encoding(source)).text(log)
