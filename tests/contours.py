"""GXT files for the tests, drawn with no help from the code under test."""

import math

import numpy as np
import shapely

from tests.helpers import filing, write

EQUATOR_KM, POLE_KM, ORBIT_KM = 6378.137, 6356.752314, 42164.0


def ground(east_deg, north_deg, satellite=0):
    """The longitude and latitude that a satellite sees at these angles from the nadir."""
    ray = np.array([-1, math.tan(math.radians(east_deg)), math.tan(math.radians(north_deg))])
    axes, start = np.array([EQUATOR_KM, EQUATOR_KM, POLE_KM]), np.array([ORBIT_KM, 0, 0])
    a, b, c = (ray / axes) @ (ray / axes), (start / axes) @ (ray / axes), (start / axes) @ (start / axes) - 1
    x, y, z = start + ray * (-b - math.sqrt(b * b - a * c)) / a
    latitude = math.degrees(math.atan2(z * EQUATOR_KM**2 / POLE_KM**2, math.hypot(x, y)))
    return (satellite + math.degrees(math.atan2(y, x)) + 180) % 360 - 180, latitude


def ring(radius_deg, east_deg=0.0, north_deg=0.0, satellite=0, count=72):
    """A circle in the satellite's view, with its first point repeated."""
    angles = [2 * math.pi * (n % count) / count for n in range(count + 1)]
    return [
        ground(east_deg + radius_deg * math.cos(a), north_deg + radius_deg * math.sin(a), satellite) for a in angles
    ]


def across(north_deg, reach_deg=8.66):
    """A line from west to east in the view, whose ends are at about 6° of elevation."""
    half_deg = math.sqrt(reach_deg**2 - north_deg**2)
    return [ground(east_deg, north_deg) for east_deg in np.linspace(-half_deg, half_deg, 41)]


def clipped(radius_deg, mask_radius_deg):
    """A circle round a point 7.5° east of the nadir, closed along a circle round the nadir."""
    drawn = shapely.Point(7.5, 0).buffer(radius_deg, quad_segs=18)
    mask = shapely.Point(0, 0).buffer(mask_radius_deg, quad_segs=90)
    return [ground(east_deg, north_deg) for east_deg, north_deg in drawn.intersection(mask).exterior.coords]


def over_the_limb(count):
    """A circle of 4° round a point 6° east of the nadir, as one closed list of those points that meet the Earth."""
    angles = [math.pi + 2 * math.pi * (n % count) / count for n in range(count + 1)]
    in_view = [(6 + 4 * math.cos(angle), 4 * math.sin(angle)) for angle in angles]
    return [ground(east_deg, north_deg) for east_deg, north_deg in in_view if math.hypot(east_deg, north_deg) < 8.68]


def diagram(contours, boresights=((0, (0, 0)),), **header):
    """Contours are (level, points), and boresights are (gain, point)."""
    lines = ["[COHeader]", *(f"{key}={value}" for key, value in header.items())]
    lines += [f"n_bore={len(boresights)}", f"n_cont={len(contours)}"]
    for number, (gain, (longitude, latitude)) in enumerate(boresights, 1):
        lines += [f"[B{number}]", f"gain={gain}", f"p={longitude:.6f};{latitude:.6f}"]
    for number, (level, points) in enumerate(contours, 1):
        lines += [f"[C{number}]", f"gain={level}", f"n_point={len(points)}"]
        lines += [f"p{n}={longitude:.6f};{latitude:.6f}" for n, (longitude, latitude) in enumerate(points, 1)]
    return "\n".join(lines) + "\n"


def gxt(*diagrams, satellite=0, name="beam.gxt"):
    return write(name, f"[FormatInfo]\nformat_ver=1\n[GeoMain]\nlong_nom={satellite}\n" + "".join(diagrams))


def round_beam(levels=(-2, -4, -6, -10, -20), peak=0, width_deg=2.0, **centre):
    """The contours of a lobe that falls as 12 (angle / width)²."""
    return [(peak + level, ring(width_deg * math.sqrt(-level / 12), **centre)) for level in levels]


def seen_at(*angles):
    """Test points at pairs of angles east and north of the nadir."""
    places = [ground(east_deg, north_deg) for east_deg, north_deg in angles]
    return [{"name": f"P{n}", "latitude": y, "longitude": x} for n, (x, y) in enumerate(places, 1)]


def shaped_filing(**changes):
    return filing(**{"ellipse": None, "contours": {"file": "beam.gxt"}} | changes)
