"""The options that several commands share, and the reading of their values."""

from collections.abc import Callable
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from compliance.notation.wording import quoted
from compliance.problems import InputError

if TYPE_CHECKING:
    from compliance.physics.earth import Earth


class TextOrJson(StrEnum):
    text = "text"
    json = "json"


def option(*names: str, help: str, show_default: bool = False, **settings: Any) -> Any:
    """A Typer option that always has help, and shows no default unless asked to."""
    return typer.Option(*names, help=help, show_default=show_default, **settings)


def angle(*names: str, help: str) -> Any:
    """An option that is taken as text, because it may be in degrees, minutes and seconds."""
    return option(*names, help=help, metavar="ANGLE")


Paths = Annotated[
    list[Path], typer.Argument(metavar="PATH...", help="Station tables, filings or folders; - is standard input.")
]
Format = Annotated[TextOrJson, option("--format", "-f", help="The form of the results.", show_default=True)]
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
Terrain = Annotated[
    list[Path] | None,
    option(metavar="PATH", help="Elevation tiles (.hgt or GeoTIFF), or a folder of them, for F1249-DRS (repeatable)."),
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
Year = Annotated[int | None, option(min=1901, max=2099, metavar="YYYY", help="Default: this year.")]
UtcOffset = Annotated[
    float | None,
    option(
        "--utc-offset",
        "--utc-offset-h",
        min=-12,
        max=14,
        metavar="HOURS",
        help="Of the local clock. Default: mean solar time.",
    ),
]
Zone = Annotated[str | None, option("--timezone", metavar="NAME", help="Such as Asia/Seoul; follows summer time.")]


def latitude_of(flag: str, text: str) -> float:
    """The degrees north that a flag's text spells. Raises InputError, which names the flag."""
    from compliance.notation.coordinates import parse_latitude

    return _parsed(flag, text, parse_latitude)


def longitude_of(flag: str, text: str) -> float:
    """The degrees east that a flag's text spells. Raises InputError, which names the flag."""
    from compliance.notation.coordinates import parse_longitude

    return _parsed(flag, text, parse_longitude)


def _parsed(flag: str, text: str, parse: Callable[[str], float]) -> float:
    try:
        return parse(text)
    except ValueError as error:
        raise InputError(f"{flag} {quoted(text)} {error}") from None


def earth_of(sphere_km: float | None, orbit_radius_km: float | None) -> "Earth":
    """WGS 84 and its geostationary orbit, with whatever the flags change."""
    from compliance.physics.earth import WGS84

    earth = WGS84
    if sphere_km is not None:
        earth = replace(earth, radius_km=sphere_km, flattening=0.0)
    if orbit_radius_km is not None:
        earth = replace(earth, orbit_radius_km=orbit_radius_km)
    return earth
