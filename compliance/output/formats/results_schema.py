"""The shape of the JSON results. These models exist only to give its schema, which shows their names and docstrings."""

from typing import Any, Literal

from pydantic import BaseModel, Field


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
    basis: Literal["primary", "confirmed by the administration", "secondary", "ours", "unconfirmed", "overridden"] = (
        Field(default="unconfirmed", description="The weakest of the figures, band and method that the finding used")
    )


class Remedy(BaseModel):
    """The one answer for a station with a failure or a warning. It holds for every rule of the run at once."""

    subject: str
    file: str
    line: int
    key: str
    power_reduction_db: float
    greatest_eirp_dbw: float | None = Field(description="In clear sky, at the present azimuth")
    limited_by: str = Field(description="The rule that asks for the least power")
    clear_azimuths_deg: list[float] | None = Field(description="The nearest anticlockwise, and the nearest clockwise")
    power_reduction_when_turned_db: float | None = Field(description="What is still needed at those azimuths")
    not_evaluated: list[str] = Field(description="The rules that may ask for more")
    message: str


class Problem(BaseModel):
    file: str
    line: int | None
    column: str | int | None = Field(description="A table's header, a document's key, or a position")
    message: str
    column_number: int | None


class Input(BaseModel):
    path: str
    sha256: str = Field(pattern="^[0-9a-f]{64}$")


class Confirmation(BaseModel):
    code: str
    edition: str
    clause: str


class Extract(BaseModel):
    """The verdict, the summary and the findings are those of only some stations and beams of the input."""

    subjects: list[str] = Field(description="The ids that were asked for")
    whole_verdict: Literal["pass", "fail", "incomplete", "error"]
    whole_summary: dict[str, int]


class Results(BaseModel):
    """What `compliance check --format json` prints. Later releases may add keys."""

    format_version: Literal[1] = Field(alias="schema")
    version: str
    extract: Extract | None = Field(default=None, description="Only in an extract")
    verdict: Literal["pass", "fail", "incomplete", "error"]
    summary: dict[str, int]
    inputs: list[Input]
    terrain: list[Input] = Field(default=[], description="The elevation tiles that were used, which are inputs too")
    findings: list[Finding]
    remedies: list[Remedy] = []
    beams: list[dict[str, Any]] = Field(description="Each beam as checked, with the figures at its test points")
    errors: list[Problem]
    doubts: list[Problem] = Field(
        default=[], description="Input that leaves the check incomplete, and how to settle it"
    )
    warnings: list[Problem]
    assumptions: list[dict[str, str]]
    skipped: list[dict[str, str]]
    overrides: list[str]
    confirmed: list[Confirmation] = Field(default=[], description="The rules and tables that the project has confirmed")
    region: int | None
    positions_edition: int
    criteria: list[dict[str, Any]]
