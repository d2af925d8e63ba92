"""A pass over XML that expands no entity and loads nothing."""

from typing import IO
from xml.parsers import expat

Attributes = dict[str, str]


def local_name(name: str) -> str:
    """An XML name without its prefix: "table-row" for "table:table-row"."""
    return name.rpartition(":")[-1]


def without_prefixes(attributes: Attributes) -> Attributes:
    return {local_name(name): value for name, value in attributes.items()}


def _refuse_entities(*_: object) -> None:
    # With them, a small file can expand without bound, or take in another file.
    raise ValueError("it declares XML entities")


class XmlPass:
    """Is told of each element, by its tag without the prefix, and of each text."""

    def start_element(self, tag: str, attributes: Attributes) -> None:
        """An element opens."""

    def end_element(self, tag: str) -> None:
        """An element closes."""

    def characters(self, text: str) -> None:
        """Some text, which may come in several pieces."""

    def run(self, xml: IO[bytes] | str) -> None:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.EntityDeclHandler = _refuse_entities
        parser.SkippedEntityHandler = _refuse_entities
        parser.StartElementHandler = lambda tag, attributes: self.start_element(local_name(tag), attributes)
        parser.EndElementHandler = lambda tag: self.end_element(local_name(tag))
        parser.CharacterDataHandler = self.characters
        if isinstance(xml, str):
            parser.Parse(xml, True)
        else:
            parser.ParseFile(xml)
