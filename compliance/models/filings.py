"""A broadcasting-satellite filing, as its file spells it."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, ValidationInfo, field_validator, model_validator

from compliance.models import input_limits
from compliance.models.fields import Latitude, Longitude, Name, Number, Region, Strict, Text, Whole, between
from compliance.notation.numbers import names_nothing

BeamwidthDeg = Annotated[Number, between(0.01, 40)]
SemiAxisKm = Annotated[Number, Field(gt=0, le=5000)]

POINT_NAME_CHARACTERS = 200
_GROUND_ELLIPSE_KEYS = ("latitude", "longitude", "semi_major_km", "semi_minor_km", "azimuth_deg")
_RECEIVER_NOISE_KEYS = frozenset({"noise_figure_db", "feeder_loss_db", "ground_noise_k"})


def _check_minor_axis(minor: float | None, info: ValidationInfo, major_key: str) -> None:
    major = info.data.get(major_key)  # absent if it has an error of its own
    if minor is not None and major is not None and minor > major:
        raise ValueError(f"{minor:g} is above {major_key} ({major:g}); swap them and turn the ellipse by 90°")


class TestPoint(Strict):
    __test__ = False  # its name is the Regulations', not pytest's

    name: str = Field(default="", max_length=POINT_NAME_CHARACTERS, coerce_numbers_to_str=True)
    latitude: Latitude
    longitude: Longitude
    altitude_m: Annotated[Number, between(-500, 9000)] | None = Field(default=None, description="For the rain model")
    reference_margin_db: Annotated[Number, between(-100, 100)] | None = Field(
        default=None, description="Its equivalent protection margin in the Bureau's reference situation"
    )


class BeamEllipse(Strict):
    latitude: Latitude
    longitude: Longitude
    major_deg: BeamwidthDeg = Field(description="Full half-power width")
    minor_deg: BeamwidthDeg
    orientation_deg: Annotated[Number, between(-180, 360)] = Field(
        description="Of the major axis, anticlockwise from the east as the satellite sees it"
    )

    @field_validator("minor_deg")
    @classmethod
    def _minor_is_smaller(cls, value: float, info: ValidationInfo) -> float:
        _check_minor_axis(value, info, major_key="major_deg")
        return value


class Contours(Strict):
    """The gain contours of a shaped beam."""

    file: Text = Field(description="GXT, from the folder of the filing")
    beam: Name | None = Field(default=None, description="The beam_id of its diagram, if the file has several")


class ServiceArea(Strict):
    """A country, a file, or an ellipse on the ground."""

    country: Text | None = Field(default=None, description="ISO 3166 code or English name")
    parts: Annotated[list[Text], Field(min_length=1)] | None = Field(default=None, description="Default: all of them")
    file: Text | None = Field(
        default=None, description="GeoJSON, KML, KMZ, a shapefile or GXT, from the filing's folder"
    )
    beam: Name | None = Field(default=None, description="The beam_id of the diagram to take from a GXT file")
    latitude: Latitude | None = None
    longitude: Longitude | None = None
    semi_major_km: SemiAxisKm | None = None
    semi_minor_km: SemiAxisKm | None = None
    azimuth_deg: Annotated[Number, between(0, 360)] | None = None

    @field_validator("parts", mode="before")
    @classmethod
    def _one_part_as_a_list(cls, value: Any) -> Any:
        return [value] if isinstance(value, str) else value

    @field_validator("semi_minor_km")
    @classmethod
    def _minor_is_smaller(cls, value: float | None, info: ValidationInfo) -> float | None:
        _check_minor_axis(value, info, major_key="semi_major_km")
        return value

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        lacking = [key for key in _GROUND_ELLIPSE_KEYS if getattr(self, key) is None]
        has_ellipse = len(lacking) < len(_GROUND_ELLIPSE_KEYS)
        kinds_given = [self.country is not None, self.file is not None, has_ellipse]
        if kinds_given.count(True) != 1:
            raise ValueError(f"give one of: country, file, or a ground ellipse ({', '.join(_GROUND_ELLIPSE_KEYS)})")
        if has_ellipse and lacking:
            raise ValueError(f"the ground ellipse lacks {', '.join(lacking)}")
        if self.parts and not self.country:
            raise ValueError("parts goes with country")
        if self.beam and not self.file:
            raise ValueError("beam goes with file")
        return self


class Receiver(Strict):
    """A G/T that already allows for rain noise, or the parts, to which the sky's noise is added."""

    g_over_t_db_k: Annotated[Number, between(-20, 50)] | None = None
    diameter_m: Annotated[Number, between(0.1, 30)] | None = None
    efficiency: Annotated[Number, between(0.05, 1)] = 0.65
    noise_figure_db: Annotated[Number, between(0, 20)] | None = None
    feeder_loss_db: Annotated[Number, between(0, 20)] = 0.0
    ground_noise_k: Annotated[Number, between(0, 300)] = 30.0

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        has_g_over_t = self.g_over_t_db_k is not None
        has_parts = self.diameter_m is not None and self.noise_figure_db is not None
        if not has_g_over_t and not has_parts:
            raise ValueError("give g_over_t_db_k, or diameter_m and noise_figure_db")
        if has_g_over_t and self.model_fields_set & _RECEIVER_NOISE_KEYS:
            raise ValueError("g_over_t_db_k already holds the noise and the losses; give it or the parts")
        return self


def _not_blank(name: str) -> str:
    """Beams that all had a blank would be one set, and only one of them would count in BSS-MARGIN."""
    if names_nothing(name) or name.strip().casefold() in ("no", "false"):
        raise ValueError("names no set; leave the key out for a beam that has no alternatives")
    return name


class BeamEntry(Strict):
    name: Name
    channels: list[Annotated[Whole, between(1, 200)]] = Field(default_factory=list, max_length=200)
    polarization: Literal["left", "right", "horizontal", "vertical"] | None = None
    eirp_dbw: Annotated[Number, between(0, 100)] | None = Field(default=None, description="Peak, per channel")
    status: Literal["list", "plan"] = "list"
    gain_dbi: Annotated[Number, between(3.1, 80)] | None = Field(default=None, description="Declared peak gain")
    pattern: Literal["R13TSS", "R2TSS", "R123FR"] | None = None
    emission: Text | None = None
    alternative_set: Annotated[Text, AfterValidator(_not_blank)] | None = Field(
        default=None, description="Beams with the same text here are never on one channel at the same time"
    )
    test_points: list[TestPoint] = Field(default_factory=list, max_length=input_limits.TEST_POINTS)
    test_points_file: Text | None = Field(default=None, description="A table of name, latitude and longitude")
    service_area: ServiceArea | None = None
    ellipse: BeamEllipse | None = Field(default=None, description="Leave out to have the smallest beam fitted")
    contours: Contours | None = Field(default=None, description="For a shaped beam, in place of ellipse")
    coverage_level_db: Annotated[Number, between(-40, 0)] | None = Field(
        default=None, description="For a shaped beam, the contour that has to hold the area. Default: -3"
    )
    receiver: Receiver | None = None

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if self.contours and self.ellipse:
            raise ValueError("give contours or an ellipse, and not both")
        if self.contours and self.pattern:
            raise ValueError("pattern goes with an ellipse; the gain of a shaped beam comes from its contours")
        if self.coverage_level_db is not None and not self.contours:
            raise ValueError("coverage_level_db goes with contours; an ellipse has to hold its area at -3 dB")
        return self


class FilingHead(Strict):
    schema_url: str | None = Field(default=None, alias="$schema")
    administration: Name
    network: Text
    region: Region | None = Field(default=None, description="Required unless the project gives one")
    orbital_longitude_deg: Longitude
    utc_offset_h: Annotated[Number, between(-12, 14)] | None = Field(
        default=None, description="Default: mean solar time"
    )


class FilingFile(FilingHead):
    """A broadcasting-satellite network with its beams."""

    beams: list[BeamEntry] = Field(min_length=1, max_length=input_limits.BEAMS)
