"""The styles of an ods workbook: which sheets they hide, and their number formats in the syntax of Excel."""

import math
import re
from dataclasses import dataclass, field

from compliance.readers.tables.sheets.format_codes import CONDITIONAL, adds_words_or_scales, can_alter_meaning
from compliance.readers.tables.sheets.xml_events import Attributes, XmlPass, without_prefixes

_NUMBER_STYLES = ("number-style", "percentage-style", "currency-style", "text-style")
_WORDS = ("text", "currency-symbol", "embedded-text")
_CONDITION = re.compile(r"value\(\)\s*(?P<comparison>[<>=!]+)\s*(?P<bound>[-+.\d]+)")
# The conditions that the sections of a format have by their order alone.
_USUAL_CONDITIONS = (["[>=0]"], ["[>0]", "[<0]"])
_MOST_DIGITS = 30


@dataclass
class _NumberStyle:
    code: str = ""
    others: list[tuple[str, str]] = field(default_factory=list)  # a condition, and the style that it calls for


def _literal(words: str) -> str:
    return "".join(f"\\{character}" for character in words)


class OdsStyles(XmlPass):
    """Is given the elements of styles.xml, and those that come before the sheets in content.xml."""

    def __init__(self) -> None:
        self.hiding_styles: set[str] = set()
        self._cell_styles: dict[str, Attributes] = {}
        self._number_styles: dict[str, _NumberStyle] = {}
        self._conditional_styles: dict[str, list[str]] = {}  # by a style of cells, those that it may turn into
        self._formats: dict[str, str] = {}
        self._style_name = ""
        self._number_style: _NumberStyle | None = None
        self._words = ""
        self._number: Attributes = {}
        self._embedded: dict[int, str] = {}  # by the count of whole digits after them
        self._position = 0

    def start_element(self, tag: str, attributes: Attributes) -> None:
        attributes = without_prefixes(attributes)
        self._words = ""
        if tag == "style":
            self._style_name = attributes.get("name", "")
            if attributes.get("family") == "table-cell":
                self._cell_styles[self._style_name] = attributes
        elif tag == "table-properties" and attributes.get("display") == "false":
            self.hiding_styles.add(self._style_name)
        elif tag in _NUMBER_STYLES:
            self._number_style = self._number_styles[attributes.get("name", "")] = _NumberStyle()
        elif self._number_style is not None:
            self._start_part(self._number_style, tag, attributes)
        elif tag == "map":
            self._conditional_styles.setdefault(self._style_name, []).append(attributes.get("apply-style-name", ""))

    def _start_part(self, style: _NumberStyle, tag: str, attributes: Attributes) -> None:
        if tag == "number":
            self._number = attributes
            self._embedded = {}
        elif tag == "embedded-text":
            self._position = min(int(attributes.get("position", 0)), _MOST_DIGITS)
        elif tag in ("scientific-number", "fraction"):
            style.code += "0"
        elif tag == "text-content":
            style.code += "@"
        elif tag == "text-properties" and "color" in attributes:
            style.code += "[Colour]"
        elif tag == "map" and (condition := _CONDITION.fullmatch(attributes.get("condition", ""))):
            comparison = condition["comparison"].replace("!=", "<>")
            style.others.append((f"[{comparison}{condition['bound']}]", attributes.get("apply-style-name", "")))

    def characters(self, text: str) -> None:
        self._words += text

    def end_element(self, tag: str) -> None:
        if self._number_style is None:
            return
        if tag in _NUMBER_STYLES:
            self._number_style = None
        elif tag == "embedded-text":
            self._embedded[self._position] = self._words
        elif tag in _WORDS:
            self._number_style.code += _literal(self._words)
        elif tag == "number":
            self._number_style.code += self._number_code()

    def _number_code(self) -> str:
        positions = range(max(self._embedded, default=0), -1, -1)
        digits = "".join("0" + _literal(self._embedded.get(position, "")) for position in positions)
        thousands = math.log10(float(self._number.get("display-factor", 1))) / 3
        return digits + "," * math.ceil(round(abs(thousands), 6))

    def _whole_code(self, style: _NumberStyle) -> str:
        conditions = [condition for condition, _ in style.others]
        if conditions in _USUAL_CONDITIONS:
            conditions = [""] * len(conditions)
        codes = [self._number_styles.get(name, _NumberStyle("0")).code for _, name in style.others]
        sections = [condition + code for condition, code in zip(conditions, codes, strict=True)]
        return ";".join([*sections, style.code])

    def _inherited_code(self, cell_style: str) -> str:
        seen = set()
        while cell_style in self._cell_styles and cell_style not in seen:
            seen.add(cell_style)
            attributes = self._cell_styles[cell_style]
            if "data-style-name" in attributes:
                return self._whole_code(self._number_styles.get(attributes["data-style-name"], _NumberStyle()))
            cell_style = attributes.get("parent-style-name", "")
        return ""

    def format_of(self, cell_style: str) -> str:
        """The number format of a style of cells, or nothing if it cannot alter a meaning."""
        if cell_style not in self._formats:
            code = self._inherited_code(cell_style)
            other_codes = map(self._inherited_code, self._conditional_styles.get(cell_style, []))
            if any(other != code and adds_words_or_scales(other) for other in other_codes):
                code = CONDITIONAL
            self._formats[cell_style] = code if can_alter_meaning(code) else ""
        return self._formats[cell_style]
