"""TOML and JSON documents as validated models, with errors that name the key and its line."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError

from compliance.models import input_limits
from compliance.notation.wording import quoted
from compliance.problems import InputError, Log, Problem, suggestion
from compliance.readers.files.sources import Source
from compliance.readers.files.syntax import Key, key_offsets, line_and_column, parse_json, parse_toml

Model = TypeVar("Model", bound=BaseModel)


def key_name(key: Key) -> str:
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in key).lstrip(".")


@dataclass
class Document:
    source: Source
    text: str
    is_json: bool
    data: Any

    @cached_property
    def _offsets(self) -> dict[Key, int]:
        return key_offsets(self.text, self.is_json)

    def locate(self, key: Key) -> tuple[int, int]:
        """Line and column of a key, or of the nearest table around it."""
        while key and key not in self._offsets:
            key = key[:-1]
        return line_and_column(self.text, self._offsets[key]) if key else (1, 1)

    def problem(self, key: Key, message: str) -> Problem:
        line, column = self.locate(key) if self.text else (None, None)
        name = key_name(key)
        return Problem(self.source.name, line, name or None, f"{name}: {message}" if name else message, column)

    def error(self, key: Key, message: str) -> InputError:
        return InputError(self.problem(key, message))

    def validate(self, model: type[Model], data: Any, at: Key = ()) -> Model:
        """The model of some data, which stands at a key of this document."""
        try:
            return model.model_validate(data)
        except ValidationError as error:
            found = [self.problem((*at, *item["loc"]), _explain(model, item)) for item in error.errors()[:200]]
            raise InputError(*found) from None


def read_document(source: Source, log: Log) -> Document:
    input_limits.refuse_above(input_limits.DOCUMENT_BYTES, len(source.data), "bytes", source.name)
    # Text copied from a web page brings no-break spaces, which neither syntax allows between tokens.
    text = re.sub(r"^\xa0+|\xa0(?=[ \xa0]*[=:])|(?<=[=:])\xa0", lambda m: " " * len(m[0]), source.text(log), flags=re.M)
    is_json = text.lstrip().startswith("{") or source.suffix in (".json", ".geojson")
    return Document(source, text, is_json, (parse_json if is_json else parse_toml)(source.name, text))


def _model_in(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_in, get_args(annotation))), None)


def _keys_at(model: type[BaseModel], key: Key) -> list[str]:
    for part in key:
        if isinstance(part, str) and part in model.model_fields:
            model = _model_in(model.model_fields[part].annotation) or model
    return [field.alias or name for name, field in model.model_fields.items()]


def _explain(model: type[BaseModel], error: Any) -> str:
    kind, key = error["type"], error["loc"]
    if kind == "extra_forbidden":
        known = _keys_at(model, key[:-1])
        return "unknown key" + (suggestion(str(key[-1]), known) or f"; the keys here are {', '.join(known)}")
    if kind == "missing":
        return "missing, and required"
    if kind == "value_error":
        return str(error["ctx"]["error"])
    expected = "a table of keys" if kind == "model_type" else re.sub(r"^\w+ should (be )?", "", error["msg"])
    if isinstance(error["input"], dict | list) and kind in ("too_long", "too_short"):
        return f"must {expected}".replace(" after validation", "")
    return f"{quoted(error['input'])} is not accepted; expected {expected.removeprefix('have ')}"
