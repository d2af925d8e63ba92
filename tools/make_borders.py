"""Convert countries-10m.json of the npm package world-atlas into compliance/data/borders.npz.

Usage: pip install iso3166; npm pack world-atlas; tar xf world-atlas-*.tgz
       python tools/make_borders.py package/countries-10m.json
"""

import json
import sys
from pathlib import Path

import iso3166
import numpy as np
import shapely
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from compliance.notation.wording import place
from compliance.physics.earth import WGS84
from compliance.physics.polygons import pieces, split_at_180

TARGET = Path(__file__).parents[1] / "compliance" / "data" / "borders.npz"
STEP_DEG = 0.0001
# Land with more sea than this around it is a part of its own.
GAP_KM = 350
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
NAMES = {"MKD": "North Macedonia", "SWZ": "Eswatini", "TUR": "Türkiye"}
# A far-off part takes the name of the first of these places that lies within 350 km of it.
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


def ring_of(arcs, indices):
    ring = np.concatenate([arcs[index] if index >= 0 else arcs[~index][::-1] for index in indices])
    ring[:, 0] = np.unwrap(ring[:, 0], period=360)
    if abs(ring[-1, 0] - ring[0, 0]) > 180:
        # A ring that goes round the Earth is Antarctica's coast, or the data's edge near its pole.
        ring = np.vstack([ring, [ring[-1, 0], -90], [ring[0, 0], -90]])
    # The data's grid has left some rings with too few points to be one.
    return np.vstack([ring, ring[[0, 0]]]) if len(ring) < 4 else ring


def polygons_of(arcs, geometry):
    found = []
    for rings in geometry["arcs"] if geometry["type"] == "MultiPolygon" else [geometry["arcs"]]:
        shapes = [shapely.make_valid(shapely.Polygon(ring_of(arcs, ring)), method="structure") for ring in rings]
        shapes = sorted((shapely.union_all(pieces(split_at_180(shape))) for shape in shapes), key=lambda s: -s.area)
        land = shapes[0].difference(shapely.union_all([s for s in shapes[1:] if s.bounds[1] > -90]))
        # The data's grid has flattened the smallest states and islets to a line or a point.
        found.append(land if land.area else shapely.multipoints(ring_of(arcs, rings[0])).convex_hull.buffer(0.002, 1))
    merged = shapely.set_precision(shapely.union_all(found), STEP_DEG)
    return [piece for piece in pieces(merged) if piece.area]


def parts_of(code, polygons):
    """The name of each polygon's part; "main" is the largest."""
    outlines = [shapely.get_coordinates(polygon.simplify(0.05).segmentize(0.5)) for polygon in polygons]
    owner = np.repeat(np.arange(len(polygons)), [len(outline) for outline in outlines])
    longitude, latitude = np.concatenate(outlines).T
    tree = KDTree(WGS84.point(latitude, longitude))
    near = np.zeros((len(polygons),) * 2, bool)
    near[tuple(owner[tree.query_pairs(GAP_KM, output_type="ndarray")].T)] = True
    groups = connected_components(near, directed=False)[1]
    sizes = np.array([polygon.area * np.cos(np.radians(polygon.centroid.y)) for polygon in polygons])
    names = {np.bincount(groups, sizes).argmax(): "main"}
    for name, point in PART_NAMES.get(code, {}).items():
        distance_km, vertex = tree.query(WGS84.point(*point))
        if distance_km < GAP_KM:
            names.setdefault(groups[owner[vertex]], name)
    for index in np.argsort(-sizes):
        centre = polygons[index].centroid
        names.setdefault(groups[index], place(centre.y, centre.x, 0).replace("°", ""))
    return [names[group] for group in groups]


def main(source):
    topology = json.loads(Path(source).read_text(encoding="utf-8"))
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = [np.round(np.cumsum(arc, axis=0) * scale + shift, 9) for arc in topology["arcs"]]
    countries, shapes, codes_taken = [], [], set()
    for geometry in topology["objects"]["countries"]["geometries"]:
        iso = iso3166.countries_by_numeric.get(geometry.get("id")) if geometry.get("id") not in codes_taken else None
        codes_taken.add(geometry.get("id"))
        code, own = iso.alpha3 if iso else "", geometry["properties"]["name"]
        name = NAMES.get(code) or (iso.name if iso and "." in own else own)
        others = [iso.alpha2, iso.name, *OTHER_NAMES.get(code, [])] if iso else []
        polygons = polygons_of(arcs, geometry)
        names = [other for other in dict.fromkeys([own, *others]) if other != name]
        countries.append({"code": code, "name": name, "others": names, "parts": parts_of(code, polygons)})
        shapes += polygons
    _, coordinates, (rings, polygons) = shapely.to_ragged_array(shapes)
    steps = np.diff(np.round(coordinates / STEP_DEG).astype(np.int32), axis=0, prepend=0).astype(np.int32)
    np.savez_compressed(
        TARGET, steps=steps.T.copy(), step_deg=STEP_DEG, rings=rings, polygons=polygons, countries=json.dumps(countries)
    )


if __name__ == "__main__":
    main(sys.argv[1])
