"""Contours as GeoJSON, KML, GXT and CSV."""

from collections.abc import Iterator
from html import escape

import numpy as np
import shapely

from compliance.calculators.beams import Footprint
from compliance.models.networks import Network
from compliance.notation.wording import printable
from compliance.output.formats.csv_rows import csv_line
from compliance.output.formats.json_results import object_lines
from compliance.physics import polygons
from compliance.physics.arrays import Floats, wrap_deg

_DIGITS = 6


def _parts(ring: Floats) -> list[list[list[float]]]:
    """The anticlockwise outer rings of a contour, split at 180°."""
    snapped = shapely.set_precision(polygons.ring_shape(ring), 10.0**-_DIGITS)
    shapes = polygons.pieces(shapely.orient_polygons(snapped))
    return [np.round(shapely.get_coordinates(shapely.get_exterior_ring(shape)), _DIGITS).tolist() for shape in shapes]


def _wrapped(ring: Floats) -> list[list[float]]:
    points: list[list[float]] = (np.round(np.stack([wrap_deg(ring[:, 0]), ring[:, 1]], axis=1), _DIGITS) + 0.0).tolist()
    return points


def as_geojson(network: Network, footprints: list[Footprint]) -> Iterator[str]:
    features = []
    for footprint in footprints:
        for level_db, ring in footprint.contours.items():
            parts = [[part] for part in _parts(ring)]
            geometry = (
                {"type": "Polygon", "coordinates": parts[0]}
                if len(parts) == 1
                else {"type": "MultiPolygon", "coordinates": parts}
            )
            properties = {"beam": footprint.name, "level_db": level_db, "network": network.name}
            features.append({"type": "Feature", "properties": properties, "geometry": geometry})
    return object_lines({"type": "FeatureCollection", "features": features})


def as_kml(network: Network, footprints: list[Footprint]) -> Iterator[str]:
    def name(text: str) -> str:
        return f"<name>{escape(printable(text))}</name>"

    yield '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document>\n'
    yield (
        f"{name(network.name)}\n<Style "
        'id="contour"><LineStyle><width>2</width></LineStyle><PolyStyle><fill>0</fill></PolyStyle></Style>\n'
    )
    for footprint in footprints:
        yield f"<Folder>{name(footprint.name)}\n"
        for level_db, ring in footprint.contours.items():
            title = name(f"{footprint.name} {level_db:g} dB")
            yield f"<Placemark>{title}<styleUrl>#contour</styleUrl><MultiGeometry>\n"
            for part in _parts(ring):
                points = " ".join(f"{x:.{_DIGITS}f},{y:.{_DIGITS}f}" for x, y in part)
                yield f"<Polygon><tessellate>1</tessellate><outerBoundaryIs><LinearRing><coordinates>{points}"
                yield "</coordinates></LinearRing></outerBoundaryIs></Polygon>\n"
            yield "</MultiGeometry></Placemark>\n"
        yield "</Folder>\n"
    yield "</Document></kml>\n"


def as_gxt(network: Network, footprints: list[Footprint]) -> Iterator[str]:
    def section(name: str, **keys: object) -> str:
        return f"[{name}]\n" + "".join(f"{key}={printable(str(value))}\n" for key, value in keys.items())

    def point(longitude: float, latitude: float) -> str:
        return f"{longitude:z.{_DIGITS}f};{latitude:z.{_DIGITS}f}"

    yield section("FormatInfo", format_ver=1)
    position = f"{network.orbital_longitude_deg:.10g}"
    yield section(
        "GeoMain", adm=network.administration, sat_name=network.name, long_nom=position, n_diag=len(footprints)
    )
    for footprint in footprints:
        yield section(
            "COHeader",
            beam_id=footprint.name,
            emi_rcp="E",
            polar_disc="C",
            reason="C",
            n_bore=1,
            n_cont=len(footprint.contours),
        )
        yield section("B1", gain="0.00", p=point(footprint.ellipse.longitude, footprint.ellipse.latitude))
        for number, (level_db, ring) in enumerate(footprint.contours.items(), 1):
            points = {f"P{index}": point(*own) for index, own in enumerate(_wrapped(ring), 1)}
            yield section(f"C{number}", gain=f"{level_db:g}", n_point=len(ring), **points)


def as_csv(network: Network, footprints: list[Footprint]) -> Iterator[str]:
    yield csv_line(["beam", "level_db", "point", "latitude", "longitude"])
    for footprint in footprints:
        for level_db, ring in footprint.contours.items():
            for number, (longitude, latitude) in enumerate(_wrapped(ring), 1):
                yield csv_line([footprint.name, level_db, number, latitude, longitude])
