"""The project file, compliance.toml, and the file of waivers, as their files spell them."""

from datetime import date
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from compliance.models.fields import Latitude, Longitude, Name, Number, Region, Strict, Text, Whole, between

Channels = list[Annotated[Whole, between(1, 200)]]


class StationEntry(Strict):
    latitude: Latitude
    longitude: Longitude
    frequency_mhz: Annotated[Number, Field(gt=0)]
    azimuth_deg: Annotated[Number, between(0, 360)] | None = Field(
        default=None, description="Where several rows have that id, site and frequency"
    )


class NetworkEntry(Strict):
    administration: Name
    name: Text
    orbital_longitude_deg: Longitude
    region: Region


class PowerEntry(Strict):
    """The most that was agreed, on the axis and in clear sky."""

    eirp_dbw: Number | None = None
    density_dbw_mhz: Number | None = None
    antenna_power_dbw: Number | None = None
    atpc_db: Annotated[Number, Field(ge=0)] | None = Field(default=None, description="What power control may add")
    least_eirp_dbw: Number | None = Field(default=None, description="A weaker beam fails again")


class HarmEntry(Strict):
    to: Text = Field(description="What is harmed, as the finding names it")
    unseen: bool = Field(default=False, description="It is below the satellite's horizon")
    margin: Number | None = Field(default=None, description="A smaller margin there fails again")
    latitudes: Annotated[list[Latitude], Field(min_length=2, max_length=2)] | None = Field(
        default=None, description="From south to north"
    )
    longitudes: Annotated[list[Longitude], Field(min_length=2, max_length=2)] | None = Field(
        default=None, description="From west to east"
    )
    area_km2: Annotated[Number, Field(ge=0)] | None = None
    channels: Channels | None = None
    their_channels: Channels | None = Field(default=None, description="Those of the neighbour")

    @model_validator(mode="after")
    def _south_comes_first(self) -> Self:
        if self.latitudes and self.latitudes[0] > self.latitudes[1]:
            raise ValueError("latitudes go from south to north; swap them")
        return self


class WaiverEntry(Strict):
    rule: Text
    subject: Name = Field(description="A station's id or a beam's name; see `key` in the JSON findings")
    reason: Annotated[Text, Field(pattern=r"\S")]  # more than spaces
    value: Number | None = Field(default=None, description="A finding with a worse value fails again")
    margin: Number | None = Field(default=None, description="A finding with a smaller margin fails again")
    expires: date | None = Field(default=None, description="The last day on which the waiver holds")
    count: Annotated[Whole, Field(ge=1)] | None = Field(default=None, description="The most findings it covers")
    file: Text | None = Field(default=None, description="A pattern of the files it holds for")
    station: StationEntry | None = Field(default=None, description="The station that it holds for")
    network: NetworkEntry | None = Field(default=None, description="The network whose beam it holds for")
    power: PowerEntry | None = Field(default=None, description="More power fails again")
    channels: Channels | None = Field(default=None, description="Any other channel fails again")
    fine_sample: bool = Field(default=False, description="Its harms are not from the coarse sample of earlier releases")
    harms: list[HarmEntry] | None = Field(default=None, description="Any other harm, or a worse one, fails again")


class WaiverFile(Strict):
    waivers: list[WaiverEntry] = Field(default_factory=list)


class ReportEntry(Strict):
    administration: str = Field(default="", max_length=200)
    reference: str = Field(default="", max_length=200, coerce_numbers_to_str=True)
    contact: str = Field(default="", max_length=400)
    logo: str = Field(default="", description="A PNG, JPEG or SVG file, for the head of the first page")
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
    terrain: str | list[str] = Field(default_factory=list, description="Elevation tiles, or folders of them")
    waivers_file: str | None = None
    column_maps: dict[str, str] = Field(default_factory=dict, description="File pattern to column map")
    rules: dict[str, dict[str, Any]] = Field(default_factory=dict, description="Levels and figures, by rule")
    confirmed: dict[str, dict[str, Any]] = Field(
        default_factory=dict, description="By rule, the edition and clause that were read, and every figure"
    )
    report: ReportEntry = ReportEntry()
