"""The project file, compliance.toml, and the file of waivers, as their files spell them."""

from datetime import date
from typing import Annotated, Any, Literal

from pydantic import Field

from compliance.models.fields import Name, Number, Region, Strict, Text, Whole, between


class WaiverEntry(Strict):
    rule: Text
    subject: Name = Field(description="A station's id or a beam's name; see `key` in the JSON findings")
    reason: Annotated[Text, Field(pattern=r"\S")]  # more than spaces
    value: Number | None = Field(default=None, description="A finding with a worse value fails again")
    margin: Number | None = Field(default=None, description="A finding with a smaller margin fails again")
    expires: date | None = Field(default=None, description="The last day on which the waiver holds")
    count: Annotated[Whole, Field(ge=1)] | None = Field(default=None, description="The most findings it covers")
    file: Text | None = Field(default=None, description="A pattern of the files it holds for")


class WaiverFile(Strict):
    waivers: list[WaiverEntry] = Field(default_factory=list)


class ReportEntry(Strict):
    administration: str = Field(default="", max_length=200)
    reference: str = Field(default="", max_length=200, coerce_numbers_to_str=True)
    contact: str = Field(default="", max_length=400)
    paper: Literal["A4", "Letter"] = "A4"
    max_sheets: Annotated[Whole, between(0, 1000)] = Field(default=12, description="The most station sheets")


class Config(WaiverFile):
    """Paths and patterns count from the folder of this file."""

    region: Region | None = None
    select: list[str] = Field(default_factory=list)
    ignore: list[str] = Field(default_factory=list)
    strict: bool = False
    allow_incomplete: bool = False
    positions_edition: Literal[4, 5] = 4
    encoding: str | None = None
    exclude: list[str] = Field(default_factory=list)
    templates: str | None = None
    waivers_file: str | None = None
    column_maps: dict[str, str] = Field(default_factory=dict, description="File pattern to column map")
    rules: dict[str, dict[str, Any]] = Field(default_factory=dict, description="Levels and figures, by rule")
    report: ReportEntry = ReportEntry()
