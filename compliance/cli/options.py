"""The options that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from compliance.notation.wording import quoted
from compliance.problems import InputError

if TYPE_CHECKING:
    from compliance.physics.earth import Earth


class Plain(StrEnum):
    text = "text"
    json = "json"


def option(*names: str, help: str, **settings: Any) -> Any:
    """A Typer option that always has help, and shows no default unless asked to."""
    return typer.Option(*names, help=help, **{"show_default": False, **settings})


def angle(*names: str, help: str) -> Any:
    return option(*names, help=help, metavar="ANGLE")


Paths = Annotated[
    list[Path], typer.Argument(metavar="PATH...", help="Station tables, filings or folders; - is standard input.")
]
Format = Annotated[Plain, option("--format", "-f", help="The form of the results.", show_default=True)]
Output = Annotated[
    Path | None, option("--output", "-o", metavar="FILE", help="Write the results here, not to standard output.")
]
Config = Annotated[
    Path | None, option(metavar="FILE", help="The project file. Default: the nearest compliance.toml upward.")
]
Columns = Annotated[Path | None, option(metavar="FILE", help="A column map, for tables with their own headers.")]
Waivers = Annotated[Path | None, option(metavar="FILE", help="The file of waivers. Default: compliance-waivers.toml.")]
Templates = Annotated[
    Path | None, option(metavar="DIR", help="Templates that replace the shipped ones of the same name.")
]
Region = Annotated[
    int | None, option(min=1, max=3, metavar="1|2|3", help="The ITU Region. Default: the shared bands of all three.")
]
Edition = Annotated[
    int | None,
    option("--positions-edition", min=4, max=5, metavar="4|5", help="The F.1249 list of relay positions. Default: 4."),
]
Select = Annotated[
    list[str] | None, option(metavar="PREFIX", help="Run only these rules (repeatable, or with commas).")
]
Ignore = Annotated[list[str] | None, option(metavar="PREFIX", help="Leave out these rules.")]
Strict = Annotated[bool, option("--strict", help="A rule's warning counts as a failure.")]
Encoding = Annotated[
    str | None, option(metavar="NAME", help="Of text files without a byte-order mark, such as cp1252.")
]
Sheet = Annotated[
    str | None, option(metavar="NAME", help="The sheet of a workbook. Default: the one with the columns.")
]
Reports = Annotated[
    list[Path] | None, option("--report", metavar="FILE", help="Also write a report, .pdf or .html (repeatable).")
]
Plot = Annotated[Path | None, option(metavar="FILE", help="Also write a plot: .svg, .png or .pdf.")]
Latitude = Annotated[str, angle("--latitude", "--lat", help="Of the site: 37.38, or 37°22′48″N.")]
Longitude = Annotated[str, angle("--longitude", "--lon", help="Of the site: 126.955, or 126°57′18″E.")]
Satellite = Annotated[str, angle("--satellite", help="The orbital longitude: 110, or 10W.")]
Sphere = Annotated[
    float | None,
    option(
        "--sphere-km",
        "--earth-radius-km",
        min=6000,
        max=7000,
        metavar="KM",
        help="Use a sphere of this radius, not WGS 84.",
    ),
]
OrbitRadius = Annotated[
    float | None, option(min=40000, max=45000, metavar="KM", help="Of the geostationary orbit. Default: 42164.")
]


def coordinate(flag: str, text: str) -> float:
    """A flag's latitude if its name says so, and else its longitude."""
    from compliance.notation.coordinates import parse_latitude, parse_longitude

    try:
        return (parse_latitude if "latitude" in flag else parse_longitude)(text)
    except ValueError as error:
        raise InputError(f"{flag} {quoted(text)} {error}") from None


def earth_of(sphere_km: float | None, orbit_radius_km: float | None) -> "Earth":
    from compliance.physics.earth import WGS84, Earth

    shape = (sphere_km, 0.0) if sphere_km else (WGS84.radius_km, WGS84.flattening)
    return Earth(*shape, orbit_radius_km or WGS84.orbit_radius_km)
