"""The shipped countries and their parts, as text and JSON."""

from collections.abc import Iterator

from compliance.geography.borders import CREDIT, Country
from compliance.notation.wording import listed, place
from compliance.output.formats.json_text import object_lines
from compliance.output.formats.tables import table_lines


def as_overview(countries: list[Country]) -> Iterator[str]:
    """A line for each country."""
    rows = [["Code", "Name", "Parts besides main"]]
    for country in countries:
        _main_part, *other_parts = country.parts()
        rows.append([country.code, country.name, listed(other_parts)])
    yield from table_lines(rows, left=3)
    yield f"\n{CREDIT}\n"


def as_parts(country: Country) -> Iterator[str]:
    """A line for each part of a country, with the middle of the part's largest piece of land."""
    rows = [["Part", "Around"]]
    for part, shape in country.parts().items():
        middle = max(shape.geoms, key=lambda piece: piece.area).centroid
        rows.append([part, place(middle.y, middle.x, digits=1)])
    yield f"{country.name} {country.code}\n"
    yield from table_lines(rows, left=2)


def as_json(countries: list[Country]) -> Iterator[str]:
    # A territory that has no ISO code gets null.
    records = [
        {"code": country.code or None, "name": country.name, "parts": list(country.parts())} for country in countries
    ]
    return object_lines({"schema": 1, "countries": records})
