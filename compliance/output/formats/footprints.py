"""Gain contours as GeoJSON, KML, GXT and CSV."""

from collections.abc import Iterator
from html import escape
from typing import Any

import numpy as np
import shapely

from compliance.calculators.footprints import Footprint, GroundContour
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


def _polygons(contour: GroundContour) -> list[list[Points]]:
    """Each piece of a contour once it is split at 180°, as its anticlockwise outline and then its holes."""
    snapped = shapely.orient_polygons(shapely.set_precision(contour.area, 10.0**-_DIGITS))
    return [
        [np.round(shapely.get_coordinates(ring), _DIGITS).tolist() for ring in shapely.get_rings(piece)]
        for piece in polygons.pieces(snapped)
    ]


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
        for contour in footprint.contours:
            properties = {"beam": footprint.name, "level_db": contour.level_db, "network": network.name}
            if footprint.shaped:
                properties["interpolated"] = contour.interpolated
            features.append({"type": "Feature", "properties": properties, "geometry": _geojson_geometry(contour)})
    return object_lines({"type": "FeatureCollection", "features": features})


def _geojson_geometry(contour: GroundContour) -> dict[str, Any]:
    pieces = _polygons(contour)
    if len(pieces) == 1:
        return {"type": "Polygon", "coordinates": pieces[0]}
    return {"type": "MultiPolygon", "coordinates": pieces}


def as_kml(network: Network, footprints: list[Footprint]) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<kml xmlns="http://www.opengis.net/kml/2.2"><Document>\n'
    yield f"{_kml_name(network.name)}\n{_KML_STYLE}\n"
    for footprint in footprints:
        yield f"<Folder>{_kml_name(footprint.name)}\n"
        for contour in footprint.contours:
            caveat = ", interpolated" if contour.interpolated else ""
            yield from _kml_placemark(f"{footprint.name} {contour.level_db:g} dB{caveat}", contour)
        yield "</Folder>\n"
    yield "</Document></kml>\n"


def _kml_name(name: str) -> str:
    return f"<name>{escape(printable(name))}</name>"


def _kml_boundary(tag: str, ring: Points) -> str:
    points = " ".join(f"{longitude:.{_DIGITS}f},{latitude:.{_DIGITS}f}" for longitude, latitude in ring)
    return f"<{tag}><LinearRing><coordinates>{points}</coordinates></LinearRing></{tag}>"


def _kml_placemark(name: str, contour: GroundContour) -> Iterator[str]:
    yield f"<Placemark>{_kml_name(name)}<styleUrl>#contour</styleUrl><MultiGeometry>\n"
    for outline, *holes in _polygons(contour):
        boundaries = _kml_boundary("outerBoundaryIs", outline)
        boundaries += "".join(_kml_boundary("innerBoundaryIs", hole) for hole in holes)
        yield f"<Polygon><tessellate>1</tessellate>{boundaries}</Polygon>\n"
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
    """A header, the boresights from B1 on, and the contours from C1 on. Gains are relative to the peak."""
    lines = [(contour.level_db, ring) for contour in footprint.contours for ring in contour.rings]
    yield _gxt_section(
        "COHeader",
        beam_id=footprint.name,
        emi_rcp="E",  # the satellite emits
        polar_disc="C",  # the gain is co-polar
        reason="C",
        n_bore=len(footprint.boresights),
        n_cont=len(lines),
    )
    for number, (longitude, latitude, gain_db) in enumerate(footprint.boresights, start=1):
        yield _gxt_section(f"B{number}", gain=f"{gain_db:z.2f}", p=_gxt_point(longitude, latitude))
    for contour_number, (level_db, ring) in enumerate(lines, start=1):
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
    """A level of a shaped beam may have several rings, so with such a beam a last column numbers them."""
    columns = 6 if any(footprint.shaped for footprint in footprints) else 5
    yield csv_line(["beam", "level_db", "point", "latitude", "longitude", "ring"][:columns])
    for footprint in footprints:
        for contour in footprint.contours:
            for ring_number, ring in enumerate(contour.rings, start=1):
                for number, (longitude, latitude) in enumerate(_unsplit_points(ring), start=1):
                    cells: list[str | float] = [
                        footprint.name,
                        contour.level_db,
                        number,
                        latitude,
                        longitude,
                        ring_number,
                    ]
                    yield csv_line(cells[:columns])
