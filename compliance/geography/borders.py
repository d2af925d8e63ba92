"""The shipped borders: Natural Earth at 1:10 million, split at 180°."""

import json
import unicodedata
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import numpy as np
import shapely

from compliance.notation.numbers import names_nothing
from compliance.notation.units import squash
from compliance.notation.wording import listed, quoted
from compliance.problems import suggestion

MAIN = "main"  # the name of a country's largest part
CREDIT = "Borders: Natural Earth. They imply no position on the status of any territory."

# Shorter text is part of too many names, or like too many, to make a useful hint.
_SHORTEST_FRAGMENT = 4
_SHORTEST_SUGGESTION = 3


@dataclass(frozen=True)
class Country:
    code: str  # ISO 3166 alpha-3, or empty
    name: str
    other_names: list[str]
    polygons: list[shapely.Polygon]
    part_of_polygon: list[str]  # for each polygon, the name of the part that it belongs to

    @property
    def spellings(self) -> list[str]:
        """Every code and name that the country goes by."""
        return [self.code, self.name, *self.other_names]

    def parts(self) -> dict[str, shapely.MultiPolygon]:
        """The main territory first, then each group of land that lies far from the rest."""
        polygons_by_part: dict[str, list[shapely.Polygon]] = {}
        for polygon, part in zip(self.polygons, self.part_of_polygon, strict=True):
            polygons_by_part.setdefault(part, []).append(polygon)
        return {
            part: shapely.MultiPolygon(polygons_by_part[part]) for part in sorted(polygons_by_part, key=_part_order)
        }


def _part_order(name: str) -> tuple[bool, bool, str]:
    """Sorts the main part first, then those with names, then those known by their place, such as "24N 154E"."""
    is_outlying = name != MAIN
    is_nameless = name[0].isdigit()
    return is_outlying, is_nameless, name


@cache
def countries() -> list[Country]:
    """Every country in the file that tools/make_borders.py writes."""
    with (files("compliance") / "data" / "borders.npz").open("rb") as stream, np.load(stream) as data:
        # Each vertex is stored as whole steps of a grid from the one before, which compresses well.
        vertices_in_steps = np.cumsum(data["steps"], axis=1).T
        steps_per_degree = round(1 / data["step_deg"])
        vertices_deg = np.ascontiguousarray(vertices_in_steps / steps_per_degree)
        offsets = (data["rings"], data["polygons"])
        entries = json.loads(str(data["countries"]))

    all_polygons = shapely.from_ragged_array(shapely.GeometryType.POLYGON, vertices_deg, offsets)
    country_ends = np.cumsum([len(entry["parts"]) for entry in entries])
    polygons_by_country = np.split(all_polygons, country_ends[:-1])
    return [
        Country(
            code=entry["code"],
            name=entry["name"],
            other_names=entry["others"],
            polygons=list(polygons),
            part_of_polygon=entry["parts"],
        )
        for entry, polygons in zip(entries, polygons_by_country, strict=True)
    ]


def name_key(name: str) -> str:
    """A name without case, accents or a leading article."""
    without_article = name.casefold().removeprefix("the ")
    without_accents = unicodedata.normalize("NFKD", without_article).encode("ascii", "ignore").decode()
    return squash(without_accents)


def _name_with_code(country: Country) -> str:
    return f"{country.name} ({country.code})" if country.code else country.name


def _near_matches(name: str) -> str:
    """A clause that names the countries whose names contain this one, or else those spelled most like it."""
    fragment = name_key(name)
    if len(fragment) >= _SHORTEST_FRAGMENT:
        containing = [_name_with_code(country) for country in countries() if fragment in name_key(country.name)]
        if containing:
            return f"; did you mean {listed(containing, 'or', most=5)}?"
    spellings = [
        spelling for country in countries() for spelling in country.spellings if len(spelling) >= _SHORTEST_SUGGESTION
    ]
    return suggestion(name, spellings, most=3, cutoff=0.6)


def find_country(name: str) -> Country:
    """The country with an ISO code or an English name. Raises ValueError with the near matches."""
    wanted = name_key(name)
    # Without its punctuation, n/a would be the code of Namibia.
    is_placeholder = names_nothing(name) and name.strip().upper() != "NA"
    # An empty key would match the first territory that has no code.
    if wanted and not is_placeholder:
        for country in countries():
            if any(name_key(spelling) == wanted for spelling in country.spellings):
                return country
    raise ValueError(f"{quoted(name)} is not a known country{_near_matches(name)} (`compliance countries` lists them)")
