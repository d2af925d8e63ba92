"""The elements of a KML file, each with its place. No entity is expanded, and nothing is loaded."""

import re
from dataclasses import dataclass, field
from xml.parsers import expat

from compliance.models import input_limits
from compliance.problems import InputError, Log, Problem
from compliance.readers.files.markup import markup_text
from compliance.readers.files.positions import Position, position_at
from compliance.readers.files.sources import Source
from compliance.readers.tables.sheets.xml_events import local_name

_MOST_ELEMENTS = 2 * input_limits.VERTICES
_MOST_LEVELS = 200
# Text, styles, views and legends. Nothing inside them is drawn on the ground, so it is not kept.
_NOT_ON_THE_GROUND = frozenset(
    ["description", "snippet", "metadata", "style", "stylemap", "lookat", "camera", "region", "screenoverlay", "tour"]
)
# Blank lines may have crept in before it, which XML forbids. The text is already decoded, so it has no more to say.
_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*>")


@dataclass(slots=True)
class Element:
    tag: str  # in lower case, and without its prefix
    position: Position
    name: str  # its attribute of that name
    text: str = ""
    children: list["Element"] = field(default_factory=list)

    def all(self, tag: str) -> list["Element"]:
        return [child for child in self.children if child.tag == tag]

    def text_of(self, tag: str) -> str:
        """The text of the first child with a tag, on one line. It is empty if there is none."""
        return next((" ".join(child.text.split()) for child in self.all(tag)), "")


class KmlFile:
    """A parsed file. ``root`` is its outermost element."""

    def __init__(self, source: Source, log: Log) -> None:
        self._file = source.name
        self._text = _DECLARATION.sub(lambda found: re.sub(r".", " ", found[0]), markup_text(source, log))
        self._open = [Element("", Position(1, 1), name="")]
        self._open_texts: list[list[str]] = [[]]
        self._unkept_levels = 0
        self._element_count = 0
        self._parser = expat.ParserCreate()
        self._parse()
        self.root = self._open[0].children[0]

    def _error_at(self, position: Position, message: str) -> InputError:
        return InputError(Problem(self._file, position.line, position.column, message, column_number=position.column))

    def error(self, element: Element, message: str, at_text: str = "") -> InputError:
        """An error at an element, or at a pattern for some of its text."""
        line, column = element.position
        if at_text:
            from_its_line = self._text.split("\n", line - 1)[-1]
            start = len(self._text) - len(from_its_line) + column - 1
            if found := re.compile(at_text).search(self._text, start):
                return self._error_at(position_at(self._text, found.start()), message)
        return self._error_at(element.position, message)

    def _position(self) -> Position:
        return Position(self._parser.CurrentLineNumber, self._parser.CurrentColumnNumber + 1)

    def _refuse_entities(self, *_: object) -> None:
        # With them, a small file can expand without bound, or take in another file.
        raise self._error_at(self._position(), "XML entities are not read; save the file without its DOCTYPE")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if len(self._open) + self._unkept_levels > _MOST_LEVELS:
            raise self._error_at(self._position(), f"over the limit of {_MOST_LEVELS} levels of elements")
        if self._unkept_levels or self._open[-1].tag in _NOT_ON_THE_GROUND:
            self._unkept_levels += 1
            return
        self._element_count += 1
        if self._element_count > _MOST_ELEMENTS:
            raise self._error_at(self._position(), f"over the limit of {_MOST_ELEMENTS:,} elements")
        element = Element(local_name(tag).lower(), self._position(), name=attributes.get("name", ""))
        self._open[-1].children.append(element)
        self._open.append(element)
        self._open_texts.append([])

    def _end(self, _: str) -> None:
        if self._unkept_levels:
            self._unkept_levels -= 1
        else:
            self._open.pop().text = "".join(self._open_texts.pop()).strip()

    def _parse(self) -> None:
        parser = self._parser
        parser.buffer_text = True
        parser.EntityDeclHandler = self._refuse_entities
        parser.SkippedEntityHandler = self._refuse_entities
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = lambda text: self._open_texts[-1].append(text)
        try:
            parser.Parse(self._text, True)
        except expat.ExpatError as error:
            message = f"not well-formed XML: {expat.ErrorString(error.code).removeprefix('not well-formed ')}"
            raise self._error_at(Position(error.lineno, error.offset + 1), message) from None
