"""Gain contours as GeoJSON, KML, GXT and CSV."""

from collections.abc import Iterator
from html import escape
from typing import Any

import numpy as np
import shapely

from compliance.calculators.beams import Footprint
from compliance.models.networks import Network
from compliance.notation.wording import printable
from compliance.output.formats.csv_text import csv_line
from compliance.output.formats.json_text import object_lines
from compliance.physics import polygons
from compliance.physics.arrays import Floats, wrap_deg

# Each point is [longitude, latitude], in degrees.
Points = list[list[float]]

# A millionth of a degree is about 0.1 m on the ground.
_DIGITS = 6
_KML_STYLE = '<Style id="contour"><LineStyle><width>2</width></LineStyle><PolyStyle><fill>0</fill></PolyStyle></Style>'


def _outlines(ring: Floats) -> list[Points]:
    """The anticlockwise outline of each piece of a contour, once it is split at 180°."""
    snapped = shapely.set_precision(polygons.ring_shape(ring), 10.0**-_DIGITS)
    outlines = []
    for piece in polygons.pieces(shapely.orient_polygons(snapped)):
        points = shapely.get_coordinates(shapely.get_exterior_ring(piece))
        outlines.append(np.round(points, _DIGITS).tolist())
    return outlines


def _unsplit_points(ring: Floats) -> Points:
    """The points of a contour as one line, with their longitudes within ±180°."""
    longitude_deg, latitude_deg = ring.T
    wrapped = np.column_stack([wrap_deg(longitude_deg), latitude_deg])
    # Adding zero turns −0.0 into 0.0.
    points: Points = (np.round(wrapped, _DIGITS) + 0.0).tolist()
    return points


def as_geojson(network: Network, footprints: list[Footprint]) -> Iterator[str]:
    features = []
    for footprint in footprints:
        for level_db, ring in footprint.contours.items():
            properties = {"beam": footprint.name, "level_db": level_db, "network": network.name}
            features.append({"type": "Feature", "properties": properties, "geometry": _geojson_geometry(ring)})
    return object_lines({"type": "FeatureCollection", "features": features})


def _geojson_geometry(ring: Floats) -> dict[str, Any]:
    # A GeoJSON polygon is a list of rings: its outline, and then its holes, of which a contour has none.
    outlines = _outlines(ring)
    if len(outlines) == 1:
        return {"type": "Polygon", "coordinates": outlines}
    return {"type": "MultiPolygon", "coordinates": [[outline] for outline in outlines]}


def as_kml(network: Network, footprints: list[Footprint]) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<kml xmlns="http://www.opengis.net/kml/2.2"><Document>\n'
    yield f"{_kml_name(network.name)}\n{_KML_STYLE}\n"
    for footprint in footprints:
        yield f"<Folder>{_kml_name(footprint.name)}\n"
        for level_db, ring in footprint.contours.items():
            yield from _kml_placemark(f"{footprint.name} {level_db:g} dB", ring)
        yield "</Folder>\n"
    yield "</Document></kml>\n"


def _kml_name(name: str) -> str:
    return f"<name>{escape(printable(name))}</name>"


def _kml_placemark(name: str, ring: Floats) -> Iterator[str]:
    yield f"<Placemark>{_kml_name(name)}<styleUrl>#contour</styleUrl><MultiGeometry>\n"
    for outline in _outlines(ring):
        points = " ".join(f"{longitude:.{_DIGITS}f},{latitude:.{_DIGITS}f}" for longitude, latitude in outline)
        boundary = f"<outerBoundaryIs><LinearRing><coordinates>{points}</coordinates></LinearRing></outerBoundaryIs>"
        yield f"<Polygon><tessellate>1</tessellate>{boundary}</Polygon>\n"
    yield "</MultiGeometry></Placemark>\n"


def as_gxt(network: Network, footprints: list[Footprint]) -> Iterator[str]:
    yield _gxt_section("FormatInfo", format_ver=1)
    yield _gxt_section(
        "GeoMain",
        adm=network.administration,
        sat_name=network.name,
        long_nom=f"{network.orbital_longitude_deg:.10g}",
        n_diag=len(footprints),
    )
    for footprint in footprints:
        yield from _gxt_diagram(footprint)


def _gxt_diagram(footprint: Footprint) -> Iterator[str]:
    """A header, the boresight B1, and the contours C1, C2 and so on. Gains are relative to the peak."""
    yield _gxt_section(
        "COHeader",
        beam_id=footprint.name,
        emi_rcp="E",  # the satellite emits
        polar_disc="C",  # the gain is co-polar
        reason="C",
        n_bore=1,
        n_cont=len(footprint.contours),
    )
    yield _gxt_section("B1", gain="0.00", p=_gxt_point(footprint.ellipse.longitude, footprint.ellipse.latitude))
    for contour_number, (level_db, ring) in enumerate(footprint.contours.items(), start=1):
        points = {
            f"P{number}": _gxt_point(longitude, latitude)
            for number, (longitude, latitude) in enumerate(_unsplit_points(ring), start=1)
        }
        yield _gxt_section(f"C{contour_number}", gain=f"{level_db:g}", n_point=len(points), **points)


def _gxt_section(name: str, **entries: object) -> str:
    lines = [f"{key}={printable(str(value))}\n" for key, value in entries.items()]
    return f"[{name}]\n" + "".join(lines)


def _gxt_point(longitude_deg: float, latitude_deg: float) -> str:
    return f"{longitude_deg:z.{_DIGITS}f};{latitude_deg:z.{_DIGITS}f}"


def as_csv(footprints: list[Footprint]) -> Iterator[str]:
    yield csv_line(["beam", "level_db", "point", "latitude", "longitude"])
    for footprint in footprints:
        for level_db, ring in footprint.contours.items():
            for number, (longitude, latitude) in enumerate(_unsplit_points(ring), start=1):
                yield csv_line([footprint.name, level_db, number, latitude, longitude])
