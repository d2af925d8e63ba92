"""JSON Schemas of the files that users keep."""

import json
from collections.abc import Iterator
from typing import Any

from pydantic import BaseModel

from compliance.models.config import Config, WaiverFile
from compliance.models.criteria import LEVELS, Rule
from compliance.models.filings import FilingFile
from compliance.models.links import LinkFile
from compliance.models.map_file import MapFile
from compliance.output.formats.results_schema import Results
from compliance.rules.shipped import shipped_criteria

Schema = dict[str, Any]

_MODELS: dict[str, type[BaseModel]] = {
    "filing": FilingFile,
    "config": Config,
    "results": Results,
    "waivers": WaiverFile,
    "columns": MapFile,
    "link": LinkFile,
}


def schema_lines(kind_of_file: str) -> Iterator[str]:
    model = _MODELS[kind_of_file]
    schema = {"$schema": "https://json-schema.org/draft/2020-12/schema", **model.model_json_schema()}
    if model is Config:
        # The model takes any table here, because only the criteria know each rule's figures.
        schema["properties"]["rules"] = _overrides_schema()
    yield json.dumps(schema, indent=2) + "\n"


def _overrides_schema() -> Schema:
    rules = {code: _rule_schema(rule) for code, rule in shipped_criteria().sections.items()}
    return _object_of_only(rules, description="Levels and figures, by rule")


def _rule_schema(rule: Rule) -> Schema:
    properties = {key: {**_figure_type(value), "default": value} for key, value in rule.figures.items()}
    if rule.level:
        properties["level"] = {"enum": list(LEVELS), "default": rule.level}
    return _object_of_only(properties, description=rule.title)


def _figure_type(shipped_value: Any) -> Schema:
    if isinstance(shipped_value, list):
        return {"type": "array", "items": _figure_type(shipped_value[0])}
    return {"type": "number"}


def _object_of_only(properties: dict[str, Schema], *, description: str) -> Schema:
    return {"type": "object", "description": description, "properties": properties, "additionalProperties": False}
