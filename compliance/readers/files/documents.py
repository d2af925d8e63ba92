"""TOML and JSON documents as validated models, with errors that name the key and its line."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from compliance.models import input_limits
from compliance.problems import InputError, Log, Problem
from compliance.readers.files.keys import Key, key_name, key_offsets
from compliance.readers.files.positions import START, Position, position_at
from compliance.readers.files.sources import Source
from compliance.readers.files.syntax import parse_json, parse_toml
from compliance.readers.files.validation import explain

Model = TypeVar("Model", bound=BaseModel)

_MOST_PROBLEMS = 200  # from one validation

# Text copied from a web page brings no-break spaces, which neither syntax allows between tokens.
_NO_BREAK_SPACES = re.compile(
    r"""  ^\xa0+                  # as indentation
        | \xa0(?=[ \xa0]*[=:])    # before = or :
        | (?<=[=:])\xa0           # after them""",
    re.VERBOSE | re.MULTILINE,
)


@dataclass
class Document:
    """Parsed data, with the text in which to find its keys."""

    source: Source
    text: str
    is_json: bool
    data: Any

    @classmethod
    def without_text(cls, name: str, data: Any) -> "Document":
        """Data that was not parsed from a file, so that its problems have no line."""
        return cls(source=Source(name, b""), text="", is_json=False, data=data)

    @cached_property
    def _offsets(self) -> dict[Key, int]:
        return key_offsets(self.text, self.is_json)

    def locate(self, key: Key) -> Position:
        """Line and column of a key, or of the nearest table around it."""
        while key:
            if key in self._offsets:
                return position_at(self.text, self._offsets[key])
            key = key[:-1]
        return START

    def problem(self, key: Key, message: str) -> Problem:
        """A message that starts with the name of a key, and has its place."""
        name = key_name(key) or None
        if name:
            message = f"{name}: {message}"
        if not self.text:
            return Problem(self.source.name, line=None, column=name, message=message)
        position = self.locate(key)
        return Problem(self.source.name, position.line, column=name, message=message, column_number=position.column)

    def error(self, key: Key, message: str) -> InputError:
        return InputError(self.problem(key, message))

    def validate(self, model: type[Model], data: Any, at: Key = ()) -> Model:
        """The model of some data, which stands at a key of this document."""
        try:
            return model.model_validate(data)
        except ValidationError as error:
            faults = error.errors()[:_MOST_PROBLEMS]
            problems = [self.problem((*at, *fault["loc"]), explain(model, fault)) for fault in faults]
            raise InputError(*problems) from None


def _as_plain_spaces(spaces: re.Match[str]) -> str:
    return " " * len(spaces[0])


def read_document(source: Source, log: Log) -> Document:
    """A file parsed as JSON if its name or its first character says so, and otherwise as TOML."""
    input_limits.refuse_above(input_limits.DOCUMENT_BYTES, len(source.data), "bytes", source.name)
    text = _NO_BREAK_SPACES.sub(_as_plain_spaces, source.text(log))
    is_json = text.lstrip().startswith("{") or source.suffix in (".json", ".geojson")
    data = parse_json(source.name, text) if is_json else parse_toml(source.name, text)
    return Document(source=source, text=text, is_json=is_json, data=data)
