"""JSON Schemas of the files that users keep."""

from typing import Any, Literal

from pydantic import BaseModel, Field

from compliance.models.config import Config, MapFile, WaiverFile
from compliance.models.criteria import LEVELS
from compliance.models.filings import FilingFile
from compliance.models.links import LinkFile
from compliance.rules.shipped import shipped_criteria


class Finding(BaseModel):
    rule: str
    subject: str
    status: Literal["pass", "warn", "fail", "waived", "not_evaluated"]
    value: float | None
    limit: float | None
    margin: float | None = Field(description="Positive is room to spare")
    unit: str
    message: str
    remedy: str | None
    file: str
    line: int
    name: str
    key: str = Field(description="What a waiver calls the subject")
    details: dict[str, Any]


class Problem(BaseModel):
    file: str
    line: int | None
    column: str | int | None = Field(description="A table's header, a document's key, or a position")
    message: str
    column_number: int | None


class Input(BaseModel):
    path: str
    sha256: str = Field(pattern="^[0-9a-f]{64}$")


class Results(BaseModel):
    """What `compliance check --format json` prints. Later releases may add keys."""

    format_version: Literal[1] = Field(alias="schema")
    version: str
    verdict: Literal["pass", "fail", "incomplete", "error"]
    summary: dict[str, int]
    inputs: list[Input]
    findings: list[Finding]
    beams: list[dict[str, Any]] = Field(description="Each beam as checked, with the figures at its test points")
    errors: list[Problem]
    warnings: list[Problem]
    assumptions: list[dict[str, str]]
    skipped: list[dict[str, str]]
    overrides: list[str]
    region: int | None
    positions_edition: int
    criteria: list[dict[str, Any]]


_MODELS: dict[str, type[BaseModel]] = {
    "filing": FilingFile,
    "config": Config,
    "results": Results,
    "waivers": WaiverFile,
    "columns": MapFile,
    "link": LinkFile,
}


def _figure_schema(value: Any) -> dict[str, Any]:
    return {"type": "array", "items": _figure_schema(value[0])} if isinstance(value, list) else {"type": "number"}


def _closed(properties: dict[str, Any], description: str) -> dict[str, Any]:
    return {"type": "object", "description": description, "properties": properties, "additionalProperties": False}


def json_schema(name: str) -> dict[str, Any]:
    schema = {"$schema": "https://json-schema.org/draft/2020-12/schema", **_MODELS[name].model_json_schema()}
    if name == "config":
        rules = {
            code: _closed(
                {key: _figure_schema(value) | {"default": value} for key, value in rule.figures.items()}
                | ({"level": {"enum": list(LEVELS), "default": rule.level}} if rule.level else {}),
                rule.title,
            )
            for code, rule in shipped_criteria().sections.items()
        }
        schema["properties"]["rules"] = _closed(rules, "Levels and figures, by rule")
    return schema
