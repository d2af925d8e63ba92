"""Convert countries-10m.json of the npm package world-atlas into compliance/data/borders.npz.

Usage: pip install iso3166; npm pack world-atlas; tar xf world-atlas-*.tgz
       python tools/make_borders.py package/countries-10m.json
"""

import json
import sys
from pathlib import Path
from typing import Any

import iso3166
import numpy as np
import shapely
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree
from shapely.geometry.base import BaseGeometry

from compliance.geography.borders import MAIN
from compliance.notation.wording import place
from compliance.physics.arrays import Floats, Ints
from compliance.physics.earth import WGS84
from compliance.physics.polygons import pieces, split_at_180
from compliance.readers.areas.shapes import FEWEST_RING_POINTS

Json = dict[str, Any]

TARGET = Path(__file__).parents[1] / "compliance" / "data" / "borders.npz"
STEP_DEG = 0.0001  # of the grid on which the vertices are stored
ISLET_RADIUS_DEG = 0.002  # given to land that has no area in the data
# Land with more sea than this around it is a part of its own.
GAP_KM = 350
# For measuring gaps, an outline is simplified by this much, and then has a point at least this often.
OUTLINE_TOLERANCE_DEG = 0.05
OUTLINE_STEP_DEG = 0.5

OTHER_NAMES = {
    "BIH": ["Bosnia"],
    "CIV": ["Ivory Coast"],
    "COD": ["Democratic Republic of the Congo", "DR Congo"],
    "COG": ["Republic of the Congo"],
    "CPV": ["Cape Verde"],
    "CZE": ["Czech Republic"],
    "GBR": ["UK", "Great Britain"],
    "KOR": ["Republic of Korea"],
    "PRK": ["Democratic People's Republic of Korea"],
    "SWZ": ["Swaziland"],
    "TLS": ["East Timor"],
    "USA": ["United States"],
}
# Where the data's own name is out of date.
CURRENT_NAMES = {"MKD": "North Macedonia", "SWZ": "Eswatini", "TUR": "Türkiye"}
# A far-off part takes the name of the first of these places (latitude, longitude) that lies within GAP_KM of it.
PART_NAMES = {
    "AUS": {"Macquarie Island": (-54.6, 158.9), "Lord Howe Island": (-31.5, 159.1)},
    "BRA": {
        "Trindade": (-20.5, -29.3),
        "Fernando de Noronha": (-3.9, -32.4),
        "Saint Peter and Saint Paul": (0.9, -29.3),
    },
    "CHL": {
        "Easter Island": (-27.1, -109.4),
        "Salas y Gómez": (-26.5, -105.4),
        "Juan Fernández": (-33.6, -78.8),
        "Desventuradas": (-26.3, -80.1),
    },
    "COL": {"San Andrés": (12.5, -81.7), "Malpelo": (4.0, -81.6)},
    "CRI": {"Cocos Island": (5.5, -87.1)},
    "ECU": {"Galápagos": (-0.7, -90.5)},
    "ESP": {"Canary Islands": (28.3, -16.5)},
    "FJI": {"Rotuma": (-12.5, 177.1), "Ceva-i-Ra": (-21.7, 174.6)},
    "FRA": {
        "French Guiana": (4.9, -52.3),
        "Antilles": (15.4, -61.3),
        "Réunion": (-21.1, 55.5),
        "Mayotte": (-12.8, 45.1),
    },
    "GBR": {"Rockall": (57.6, -13.7)},
    "GNQ": {"Annobón": (-1.4, 5.6)},
    "IND": {"Andaman and Nicobar": (11.6, 92.7)},
    "JPN": {"Ogasawara": (27.1, 142.2), "Minamitorishima": (24.3, 154.0)},
    "MEX": {"Revillagigedo": (18.8, -111.0), "Clarión": (18.4, -114.7)},
    "MUS": {"Rodrigues": (-19.7, 63.4), "Agaléga": (-10.4, 56.6)},
    "MYS": {"Peninsular Malaysia": (3.1, 101.7)},
    "NLD": {"Bonaire": (12.2, -68.3), "Saba and Sint Eustatius": (17.6, -63.1)},
    "NOR": {"Svalbard": (78.2, 15.6), "Jan Mayen": (71.0, -8.3), "Bouvet Island": (-54.4, 3.4)},
    "NZL": {
        "Chatham Islands": (-44.0, -176.5),
        "Kermadec Islands": (-29.3, -177.9),
        "Tokelau": (-9.2, -171.8),
        "Auckland and Campbell Islands": (-50.7, 166.1),
        "Antipodes Islands": (-49.7, 178.8),
    },
    "PRT": {"Azores": (38.6, -28.0), "Madeira": (32.7, -17.0)},
    "RUS": {"Kaliningrad": (54.7, 20.5), "Franz Josef Land": (80.6, 55.0)},
    "USA": {"Alaska": (61.2, -149.9), "Hawaii": (21.3, -157.9), "Northwestern Hawaiian Islands": (27.9, -175.8)},
    "ZAF": {"Prince Edward Islands": (-46.9, 37.7)},
}


def decoded_arcs(topology: Json) -> list[Floats]:
    """The stretches of border, as rows of longitude and latitude. TopoJSON stores them as steps on a grid."""
    scale = topology["transform"]["scale"]
    origin = topology["transform"]["translate"]
    return [np.round(np.cumsum(steps, axis=0) * scale + origin, 9) for steps in topology["arcs"]]


def arc_at(arcs: list[Floats], index: int) -> Floats:
    """In TopoJSON, the index −1 means arc 0 backward, −2 means arc 1 backward, and so on."""
    if index >= 0:
        return arcs[index]
    return arcs[-index - 1][::-1]


def ring_of(arcs: list[Floats], indices: list[int]) -> Floats:
    """Some arcs joined into a ring, whose longitudes run on past 180° without a jump."""
    ring = np.concatenate([arc_at(arcs, index) for index in indices])
    ring[:, 0] = np.unwrap(ring[:, 0], period=360)
    start_longitude = ring[0, 0]
    end_longitude = ring[-1, 0]
    if abs(end_longitude - start_longitude) > 180:
        # A ring that goes round the Earth is Antarctica's coast, or the data's edge near its pole.
        ring = np.vstack([ring, [end_longitude, -90], [start_longitude, -90]])
    if len(ring) < FEWEST_RING_POINTS:
        # The data's grid has left some rings with too few points to be one.
        ring = np.vstack([ring, ring[0], ring[0]])
    return ring


def inside_of(ring: Floats) -> BaseGeometry:
    """The inside of a ring as a valid shape, split at 180°."""
    shape = shapely.make_valid(shapely.Polygon(ring), method="structure")
    return shapely.union_all(pieces(split_at_180(shape)))


def reaches_south_pole(shape: BaseGeometry) -> bool:
    _, south, _, _ = shape.bounds
    return south <= -90


def land_of(rings: list[Floats]) -> BaseGeometry:
    """The land of one TopoJSON polygon: its largest ring, less the others."""
    shell, *others = sorted((inside_of(ring) for ring in rings), key=lambda shape: shape.area, reverse=True)
    # The data's edge near the pole is no hole in Antarctica.
    holes = [shape for shape in others if not shape.is_empty and not reaches_south_pole(shape)]
    land = shell.difference(shapely.union_all(holes))
    if land.area > 0:
        return land
    # The data's grid has flattened the smallest states and islets to a line or a point.
    return shapely.multipoints(rings[0]).convex_hull.buffer(ISLET_RADIUS_DEG, quad_segs=1)


def polygons_of(arcs: list[Floats], geometry: Json) -> list[BaseGeometry]:
    """A country's land as single polygons, with their vertices on our grid."""
    arcs_by_polygon = geometry["arcs"] if geometry["type"] == "MultiPolygon" else [geometry["arcs"]]
    lands = []
    for arcs_by_ring in arcs_by_polygon:
        lands.append(land_of([ring_of(arcs, indices) for indices in arcs_by_ring]))
    merged = shapely.set_precision(shapely.union_all(lands), STEP_DEG)
    return [piece for piece in pieces(merged) if piece.area > 0]


class Outlines:
    """Points along the outlines of a country's polygons, for measuring the gaps between them."""

    def __init__(self, polygons: list[BaseGeometry]) -> None:
        outlines = [
            shapely.get_coordinates(polygon.simplify(OUTLINE_TOLERANCE_DEG).segmentize(OUTLINE_STEP_DEG))
            for polygon in polygons
        ]
        longitude, latitude = np.concatenate(outlines).T
        self.polygon_count = len(polygons)
        self.polygon_of_point = np.repeat(np.arange(len(polygons)), [len(outline) for outline in outlines])
        self.tree = KDTree(WGS84.point(latitude, longitude))

    def groups(self) -> Ints:
        """For each polygon, the number of its group. No chain of gaps under GAP_KM leads from one group to another."""
        near_points = self.tree.query_pairs(GAP_KM, output_type="ndarray")
        one_polygon, other_polygon = self.polygon_of_point[near_points].T
        are_near = np.zeros((self.polygon_count, self.polygon_count), bool)
        are_near[one_polygon, other_polygon] = True
        _, group_of_polygon = connected_components(are_near, directed=False)
        return group_of_polygon

    def polygon_near(self, latitude: float, longitude: float) -> int | None:
        """The index of the nearest polygon, if it is within GAP_KM."""
        distance_km, point = self.tree.query(WGS84.point(latitude, longitude))
        if distance_km >= GAP_KM:
            return None
        return int(self.polygon_of_point[point])


def parts_of(code: str, polygons: list[BaseGeometry]) -> list[str]:
    """The name of each polygon's part. Of the three ways to name a part, the first that applies is used."""
    outlines = Outlines(polygons)
    group_of_polygon = outlines.groups()
    # In proportion to the areas on the ground.
    areas = np.array([polygon.area * np.cos(np.radians(polygon.centroid.y)) for polygon in polygons])

    largest_group = np.bincount(group_of_polygon, weights=areas).argmax()
    name_of_group = {largest_group: MAIN}

    for name, (latitude, longitude) in PART_NAMES.get(code, {}).items():
        index = outlines.polygon_near(latitude, longitude)
        if index is not None:
            name_of_group.setdefault(group_of_polygon[index], name)

    # Any other part goes by the place of its largest polygon, such as "24N 154E".
    for index in np.argsort(-areas):
        centre = polygons[index].centroid
        name = place(centre.y, centre.x, digits=0).replace("°", "")
        name_of_group.setdefault(group_of_polygon[index], name)
    return [name_of_group[group] for group in group_of_polygon]


def names_of(data_name: str, iso: iso3166.Country | None) -> Json:
    """A country's code, its name and its other names."""
    if iso is None:
        return {"code": "", "name": data_name, "others": []}
    if iso.alpha3 in CURRENT_NAMES:
        name = CURRENT_NAMES[iso.alpha3]
    elif "." in data_name:  # abbreviated, such as "Dem. Rep. Congo"
        name = iso.name
    else:
        name = data_name
    spellings = dict.fromkeys([data_name, iso.alpha2, iso.name, *OTHER_NAMES.get(iso.alpha3, [])])
    return {"code": iso.alpha3, "name": name, "others": [other for other in spellings if other != name]}


def save(countries: list[Json], polygons: list[BaseGeometry]) -> None:
    """Writes each vertex as whole steps of our grid from the one before, which compresses well."""
    _, vertices_deg, (ring_offsets, polygon_offsets) = shapely.to_ragged_array(polygons)
    vertices_in_steps = np.round(vertices_deg / STEP_DEG).astype(np.int32)
    steps = np.diff(vertices_in_steps, axis=0, prepend=0).astype(np.int32)
    np.savez_compressed(
        TARGET,
        steps=steps.T.copy(),
        step_deg=STEP_DEG,
        rings=ring_offsets,
        polygons=polygon_offsets,
        countries=json.dumps(countries),
    )


def main(source: str) -> None:
    topology = json.loads(Path(source).read_text(encoding="utf-8"))
    arcs = decoded_arcs(topology)
    # A territory may carry the numeric code of its country. Only the first to carry a code gets it.
    unclaimed_codes = dict(iso3166.countries_by_numeric)
    countries = []
    all_polygons = []
    for geometry in topology["objects"]["countries"]["geometries"]:
        iso = unclaimed_codes.pop(geometry.get("id"), None)
        country = names_of(geometry["properties"]["name"], iso)
        polygons = polygons_of(arcs, geometry)
        country["parts"] = parts_of(country["code"], polygons)
        countries.append(country)
        all_polygons += polygons
    save(countries, all_polygons)


if __name__ == "__main__":
    main(sys.argv[1])
