"""The text of an HTML cell, without what the page hides in it, such as a key to sort by."""

import re
from dataclasses import dataclass, field

TagAttributes = dict[str, str | None]

_HIDING_STYLE = re.compile(r"display\s*:\s*none|visibility\s*:\s*(hidden|collapse)|mso-hide\s*:\s*all", re.IGNORECASE)
# Those of common style sheets, which a page only links to.
_HIDING_CLASSES = frozenset({"hidden", "hide", "d-none", "is-hidden", "sr-only", "visually-hidden", "sortkey"})
_STYLE_SHEET = re.compile(r"<style\b[^<>]*>((?:[^<]|<!--)*+)", re.IGNORECASE)
_MEDIA_RULES = re.compile(r"@media[^{}@]*+\{(?:[^{}]*+\{[^{}]*+\})*+")
_CLASS_SELECTOR = re.compile(r"\s*(?:<!--\s*)?(?:(?:table|tr|td)[\s>]+)*\w*\.([\w-]+)\s*")
_MADE_BY_EXCEL = re.compile(r"""<meta\s+name=["']?Generator["']?\s+content=["']Microsoft Excel""", re.IGNORECASE)
_TAGS_WITH_NO_END = frozenset({"br", "hr", "img", "input", "wbr", "col", "link", "meta"})


class Hiding:
    """Which elements a page hides."""

    def __init__(self, page: str) -> None:
        # Excel hides the end of a text that is too long for its column, and that is a part of the value.
        self._is_by_excel = bool(_MADE_BY_EXCEL.search(page))
        self._classes = set(_HIDING_CLASSES)
        for style_sheet in _STYLE_SHEET.findall(page):
            for rule in _MEDIA_RULES.sub("", style_sheet).split("}"):
                selectors, _, style = rule.partition("{")
                if _HIDING_STYLE.search(style):
                    matches = map(_CLASS_SELECTOR.fullmatch, selectors.split(","))
                    self._classes |= {match[1] for match in matches if match}

    def hides(self, attributes: TagAttributes) -> bool:
        if not attributes or self._is_by_excel:
            return False
        if "hidden" in attributes or _HIDING_STYLE.search(attributes.get("style") or ""):
            return True
        return not self._classes.isdisjoint((attributes.get("class") or "").split())


@dataclass
class CellText:
    _shown: list[str] = field(default_factory=list)
    _hidden: list[str] = field(default_factory=list)
    _hiding_tag: str = ""
    _depth: int = 0  # of the open elements with that tag

    def open(self, tag: str, *, is_hidden: bool) -> None:
        if self._depth:
            self._depth += tag == self._hiding_tag
        elif is_hidden and tag not in _TAGS_WITH_NO_END:
            self._hiding_tag, self._depth = tag, 1
            self._hidden.append(" ")

    def close(self, tag: str) -> None:
        if self._depth and tag == self._hiding_tag:
            self._depth -= 1

    def add(self, text: str) -> None:
        (self._hidden if self._depth else self._shown).append(text)

    def joined(self) -> str:
        """A cell that shows nothing is read as a hidden column is."""
        shown = "".join(self._shown)
        return shown if shown.strip() else "".join(self._hidden)
