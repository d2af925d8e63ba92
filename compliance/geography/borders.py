"""The shipped borders: Natural Earth at 1:10 million, split at 180°."""

import json
import unicodedata
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import numpy as np
import shapely

from compliance.notation.units import squash
from compliance.notation.wording import listed, quoted
from compliance.problems import suggestion

MAIN = "main"
CREDIT = "Borders: Natural Earth. They imply no position on the status of any territory."


@dataclass(frozen=True)
class Country:
    code: str  # ISO 3166 alpha-3, or empty
    name: str
    other_names: list[str]
    polygons: list[shapely.Polygon]
    part_of_polygon: list[str]

    def parts(self) -> dict[str, shapely.MultiPolygon]:
        """The main territory first, then each group of land that lies far from the rest."""
        names = sorted(set(self.part_of_polygon), key=lambda name: (name != MAIN, name[0].isdigit(), name))
        pairs = list(zip(self.polygons, self.part_of_polygon, strict=True))
        return {name: shapely.MultiPolygon([polygon for polygon, part in pairs if part == name]) for name in names}


@cache
def countries() -> list[Country]:
    with (files("compliance") / "data" / "borders.npz").open("rb") as stream, np.load(stream) as data:
        coordinates = np.ascontiguousarray(np.cumsum(data["steps"], axis=1).T / round(1 / data["step_deg"]))
        shapes = shapely.from_ragged_array(shapely.GeometryType.POLYGON, coordinates, (data["rings"], data["polygons"]))
        entries = json.loads(str(data["countries"]))
    ends = np.cumsum([len(entry["parts"]) for entry in entries])
    return [
        Country(entry["code"], entry["name"], entry["others"], list(own), entry["parts"])
        for entry, own in zip(entries, np.split(shapes, ends[:-1]), strict=True)
    ]


def name_key(name: str) -> str:
    """A name without case, accents or a leading article."""
    return squash(
        unicodedata.normalize("NFKD", name.casefold().removeprefix("the ")).encode("ascii", "ignore").decode()
    )


def find_country(name: str) -> Country:
    """By ISO code or English name. Raises ValueError with the near matches."""
    wanted = name_key(name)
    for country in countries():
        if wanted and wanted in map(name_key, (country.code, country.name, *country.other_names)):
            return country
    holding = [
        f"{c.name} ({c.code})" if c.code else c.name
        for c in countries()
        if len(wanted) > 3 and wanted in name_key(c.name)
    ]
    known = [
        word for country in countries() for word in (country.code, country.name, *country.other_names) if len(word) > 2
    ]
    hint = f"; did you mean {listed(holding, 'or', 5)}?" if holding else suggestion(name, known, 3, 0.6)
    raise ValueError(f"{quoted(name)} is not a known country{hint or ''} (`compliance countries` lists them)")
