"""Pydantic's validation errors in the words of the file that the user wrote."""

import re
from typing import Any, get_args

from pydantic import BaseModel

from compliance.notation.wording import quoted
from compliance.problems import unknown_key
from compliance.readers.files.keys import Key

# How pydantic's messages start: "Input should be a valid number", "List should have at least 1 item".
_SHOULD = re.compile(r"^\w+ should (be )?")


def _model_inside(annotation: Any) -> type[BaseModel] | None:
    """The model in an annotation such as ``list[BeamEntry]`` or ``Receiver | None``."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    for argument in get_args(annotation):
        if model := _model_inside(argument):
            return model
    return None


def _known_keys(model: type[BaseModel], table: Key) -> list[str]:
    """The keys that a table takes, which stands somewhere inside the model."""
    for part in table:
        if isinstance(part, str) and part in model.model_fields:
            model = _model_inside(model.model_fields[part].annotation) or model
    return [field.alias or name for name, field in model.model_fields.items()]


def explain(model: type[BaseModel], error: Any) -> str:
    """The message for one item of ``ValidationError.errors()``."""
    kind = error["type"]
    if kind == "extra_forbidden":
        *table, name = error["loc"]
        return unknown_key(str(name), _known_keys(model, tuple(table)))
    if kind == "missing":
        return "missing, and required"
    if kind == "value_error":  # raised by a validator of ours, and so already worded
        return str(error["ctx"]["error"])

    value = error["input"]
    requirement = "a table of keys" if kind == "model_type" else _SHOULD.sub("", error["msg"])
    if kind in ("too_long", "too_short") and isinstance(value, dict | list):
        return f"must {requirement}".replace(" after validation", "")
    return f"{quoted(value)} is not accepted; expected {requirement.removeprefix('have ')}"
