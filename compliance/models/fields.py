"""The building blocks of the files that pydantic validates."""

from collections.abc import Callable
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, WithJsonSchema

from compliance.notation.coordinates import parse_latitude, parse_longitude
from compliance.notation.numbers import tidy_name
from compliance.notation.wording import quoted


# Unknown keys are errors, since a misspelled one would otherwise change a result in silence.
class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


def _no_truth_value(value: Any) -> Any:
    """Refuses true and false, which pydantic would take as 1 and 0."""
    if isinstance(value, bool):
        raise ValueError(f"{str(value).lower()} is not a number")
    return value


def _coordinate(parse: Callable[[str], float]) -> BeforeValidator:
    """Reads a number or any spelling of an angle, and quotes the value in an error."""

    def validate(value: Any) -> float:
        try:
            return parse(str(value))
        except ValueError as error:
            raise ValueError(f"{quoted(value)} {error}") from None

    return BeforeValidator(validate)


def between(low: float, high: float) -> Any:
    """A range that includes both its ends."""
    return Field(ge=low, le=high)


_COORDINATE_SCHEMA = WithJsonSchema(
    {"type": ["number", "string"], "description": "Degrees, or degrees-minutes-seconds"}
)

Number = Annotated[float, BeforeValidator(_no_truth_value)]
Whole = Annotated[int, BeforeValidator(_no_truth_value)]
Latitude = Annotated[float, _coordinate(parse_latitude), _COORDINATE_SCHEMA]
Longitude = Annotated[float, _coordinate(parse_longitude), _COORDINATE_SCHEMA]
Region = Annotated[Whole, between(1, 3)]
Text = Annotated[str, Field(min_length=1, max_length=2000, coerce_numbers_to_str=True)]
Name = Annotated[Text, AfterValidator(tidy_name)]
