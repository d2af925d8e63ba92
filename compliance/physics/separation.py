"""The angle between a fixed station's beam and geostationary positions: Rec. ITU-R F.1249-4, Annex 2.

Equations 1 to 6 and 9 are here, and bending.py has the others. In the Annex's symbols:

    ζ         the station's geocentric latitude
    δ         the difference in longitude; here it is the satellite's less the station's
    ψ         the arc from the station to the point under the satellite, as an angle at the Earth's centre
    αr, εr    the azimuth and the elevation of the beam
    αs, εs    the azimuth and the apparent elevation of the satellite; ε′ is its geometric elevation

The Annex takes one station and one satellite at a time. A register has millions of such pairs, and sines and cosines
would take most of the time. So angles are carried as their sines and cosines, and whatever depends on the station
alone is worked out once. tests/physics/annex2.py has the equations in their plain form, and the tests compare the two.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from compliance.physics.arrays import DEG, Bools, Columns, Floats, Ints, floats, in_blocks
from compliance.physics.bending import Refraction

# Annex 2's own R, f and Rs, which differ slightly from WGS 84.
EARTH_RADIUS_KM = 6378.14
FLATTENING = 1 / 298.25
ORBIT_RADIUS_KM = 42164.0

# A station on the equator is moved two metres off it, so that a satellite overhead still has an azimuth.
_LEAST_TAN_LATITUDE = 3e-7
# Above this geometric elevation, one step of Newton's method solves equation 7b to 0.00001°.
_ONE_STEP_ABOVE_DEG = 8.0
_STATIONS_AT_A_TIME = 4000


@dataclass(frozen=True, eq=False)
class Pointing(Columns):
    """Where stations stand and where they aim."""

    latitude_deg: Floats
    longitude_deg: Floats
    azimuth_deg: Floats
    elevation_deg: Floats
    altitude_m: Floats
    horizon_m: Floats

    def __len__(self) -> int:
        return len(self.latitude_deg)


@dataclass(frozen=True, eq=False)
class Nearest:
    """The point of the orbit that is nearest to each beam. Both figures are NaN where none is in view."""

    in_view: Bools
    separation_deg: Floats
    longitude_deg: Floats


@dataclass(frozen=True, eq=False)
class Sites(Columns):
    """All of Annex 2 that does not depend on the satellite."""

    sin_latitude: Floats  # of ζ
    cos_latitude: Floats
    radius_ratio: Floats  # R₁ / Rs, which is 1/K
    sin_azimuth: Floats  # of αr
    cos_azimuth: Floats
    sin_elevation: Floats  # of εr
    cos_elevation: Floats
    refraction: Refraction

    @classmethod
    def of(cls, pointing: Pointing) -> "Sites":
        antenna_km = pointing.altitude_m / 1000
        horizon_km = pointing.horizon_m / 1000

        # Equation 1. The sine and the cosine of ζ follow from its tangent.
        tan_latitude = (1 - FLATTENING) ** 2 * np.tan(pointing.latitude_deg * DEG)
        on_equator = np.abs(tan_latitude) < _LEAST_TAN_LATITUDE
        beside_equator = np.where(tan_latitude < 0, -_LEAST_TAN_LATITUDE, _LEAST_TAN_LATITUDE)
        tan_latitude = np.where(on_equator, beside_equator, tan_latitude)
        cos_latitude = 1 / np.sqrt(1 + tan_latitude * tan_latitude)
        sin_latitude = tan_latitude * cos_latitude

        # Equation 2: R₁, the antenna's distance from the Earth's centre.
        radius_km = EARTH_RADIUS_KM * (1 - FLATTENING * sin_latitude * sin_latitude) + antenna_km

        return cls(
            sin_latitude=sin_latitude,
            cos_latitude=cos_latitude,
            radius_ratio=radius_km / ORBIT_RADIUS_KM,
            sin_azimuth=np.sin(pointing.azimuth_deg * DEG),
            cos_azimuth=np.cos(pointing.azimuth_deg * DEG),
            sin_elevation=np.sin(pointing.elevation_deg * DEG),
            cos_elevation=np.cos(pointing.elevation_deg * DEG),
            refraction=Refraction.of(pointing.elevation_deg, antenna_km, horizon_km),
        )

    def hidden_below_deg(self) -> Floats:
        """ε1, the lowest geometric elevation that can be seen in any weather."""
        return self.refraction.most.geometric_horizon_deg()

    def cos_arc_at(self, geometric_deg: Floats) -> Floats:
        """Equation 6 solved for cos ψ: how far away a satellite is that stands at this geometric elevation."""
        sin_geometric = np.sin(geometric_deg * DEG)
        cos_squared = 1 - sin_geometric * sin_geometric
        return floats(self.radius_ratio * cos_squared + sin_geometric * np.sqrt(1 - self.radius_ratio**2 * cos_squared))

    def direction(self, sin_offset: Floats, cos_offset: Floats) -> "Direction":
        """Equations 3 to 6, from the sine and the cosine of δ.

        Equation 4 gives an angle from the meridian, and 5a to 5d choose its quadrant. The components
        sin ψ sin αs = sin δ and sin ψ cos αs = −sin ζ cos δ say the same for every quadrant.
        """
        east = sin_offset
        north = -self.sin_latitude * cos_offset
        cos_arc = self.cos_latitude * cos_offset  # equation 3
        sin_arc = np.sqrt(east**2 + north**2)
        geometric_deg = _geometric_elevation_deg(cos_arc, sin_arc, self.radius_ratio)
        return Direction(east=east, north=north, sin_arc=sin_arc, geometric_deg=geometric_deg)


class Direction(NamedTuple):
    """Where satellites lie from stations, before any bending."""

    east: Floats  # sin ψ sin αs
    north: Floats  # sin ψ cos αs
    sin_arc: Floats  # sin ψ
    geometric_deg: Floats  # ε′


def _geometric_elevation_deg(cos_arc: Floats, sin_arc: Floats, radius_ratio: Floats) -> Floats:
    """Equation 6, with its numerator and its denominator divided by K."""
    return floats(np.arctan2(cos_arc - radius_ratio, sin_arc) / DEG)


def cos_separation(sin_beam_elevation: Floats, level_part: Floats, satellite_deg: Floats) -> Floats:
    """Equation 9: cos SA = level_part × cos εs + sin εr sin εs, where level_part is cos εr cos(αr − αs).

    With t = tan(εs/2), cos εs is (1 − t²)/(1 + t²) and sin εs is 2t/(1 + t²). One tangent costs less than those two.
    """
    tangent = np.tan(satellite_deg * (DEG / 2))
    squared = tangent * tangent
    return floats((level_part * (1 - squared) + 2 * sin_beam_elevation * tangent) / (1 + squared))


def arccos_deg(cosine: Floats) -> Floats:
    """A cosine past ±1 gives 0° or 180°."""
    return floats(np.arccos(np.clip(cosine, -1, 1)) / DEG)


def separation_at_deg(beam_deg: Floats, target_deg: Floats, gap_deg: Floats) -> Floats:
    """Equation 9, from the elevations of a beam and a target, and the difference between their azimuths."""
    beam_rad, target_rad = beam_deg * DEG, target_deg * DEG
    level_part = np.cos(beam_rad) * np.cos(target_rad) * np.cos(gap_deg * DEG)
    return arccos_deg(level_part + np.sin(beam_rad) * np.sin(target_rad))


class _VisiblePairs(NamedTuple):
    """The pairs of a station and a position that it can see."""

    cell: Ints  # in the flattened table of one row a station and one column a position
    station: Ints
    cos_separation: Floats


def _visible_pairs(pointing: Pointing, longitudes_deg: Floats) -> _VisiblePairs:
    """Annex 2 for every station and every position."""
    sites = Sites.of(pointing)

    # δ is the position's longitude less the station's, so sin δ and cos δ are linear in the cosine and the sine of
    # the position's longitude. That makes each table below one matrix product, and no pair needs a sine of its own.
    positions = np.stack([np.cos(longitudes_deg * DEG), np.sin(longitudes_deg * DEG)])
    cos_longitude = np.cos(pointing.longitude_deg * DEG)
    sin_longitude = np.sin(pointing.longitude_deg * DEG)

    # Equation 3: cos ψ = cos ζ cos δ.
    cos_arc = np.stack([sites.cos_latitude * cos_longitude, sites.cos_latitude * sin_longitude], axis=1) @ positions

    # Equations 4 and 5, as `Sites.direction` has them. Equation 9 needs αs only in cos εr cos(αr − αs), and
    # that × sin ψ = cos εr sin αr × sin δ − cos εr cos αr sin ζ × cos δ.
    with_sin_offset = sites.cos_elevation * sites.sin_azimuth
    with_cos_offset = -sites.cos_elevation * sites.cos_azimuth * sites.sin_latitude
    with_cos_position = with_cos_offset * cos_longitude - with_sin_offset * sin_longitude
    with_sin_position = with_cos_offset * sin_longitude + with_sin_offset * cos_longitude
    level_part_by_sin_arc = np.stack([with_cos_position, with_sin_position], axis=1) @ positions

    # A position is hidden where ε′ < ε1. The same test on cos ψ drops those pairs before any more work is done.
    visible = cos_arc >= sites.cos_arc_at(sites.hidden_below_deg())[:, None]
    cell = np.flatnonzero(visible)
    station = cell // len(longitudes_deg)
    cos_arc = cos_arc.take(cell)
    sin_arc = np.sqrt(1 - cos_arc * cos_arc)
    level_part = level_part_by_sin_arc.take(cell) / sin_arc

    geometric_deg = _geometric_elevation_deg(cos_arc, sin_arc, sites.radius_ratio.take(station))  # equation 6
    satellite_deg = _nearest_elevation_deg(sites.refraction, station, geometric_deg)  # equations 7 and 8
    cosine = cos_separation(sites.sin_elevation.take(station), level_part, satellite_deg)  # equation 9
    return _VisiblePairs(cell=cell, station=station, cos_separation=cosine)


def _nearest_elevation_deg(refraction: Refraction, station: Ints, geometric_deg: Floats) -> Floats:
    """Equations 7 and 8 for each pair: `Refraction.nearest_deg`, with a short cut for most of them.

    Most positions stand high and above the beam. That is case 8c, and there the first step of Note 3 solves 7b.
    """
    # With D = 1/τmin, Newton's step from ε′ is D / (D² + dD/dε). Low pairs are raised to keep off the fit's poles.
    least = refraction.least
    start_deg = np.maximum(geometric_deg, _ONE_STEP_ABOVE_DEG)
    square_term = least.square.take(station) * start_deg
    bracket = least.linear.take(station) + square_term
    fit = least.constant.take(station) + start_deg * bracket  # D; dD/dε is bracket + square_term
    satellite_deg: Floats = start_deg + fit / (fit * fit + bracket + square_term)

    # The pairs that are low, or not above the beam, get the whole method instead.
    short_cut_from_deg = np.maximum(refraction.onto_beam_least_deg, _ONE_STEP_ABOVE_DEG)
    low = np.flatnonzero(geometric_deg < short_cut_from_deg.take(station))
    satellite_deg[low] = refraction.take(station[low]).nearest_deg(geometric_deg[low])
    return satellite_deg


def separations_deg(pointing: Pointing, longitudes_deg: Floats) -> Floats:
    """The separation angles, with one row a station and one column a position; NaN where the position is hidden."""
    table = np.empty((len(pointing), len(longitudes_deg)))

    def work(rows: slice) -> None:
        pairs = _visible_pairs(pointing.take(rows), longitudes_deg)
        cells = table[rows].reshape(-1)
        cells.fill(np.nan)
        cells[pairs.cell] = arccos_deg(pairs.cos_separation)

    in_blocks(work, len(pointing), _STATIONS_AT_A_TIME)
    return table


def nearest_position(pointing: Pointing, longitudes_deg: Floats) -> Nearest:
    """The visible position with the least separation from each beam."""
    count = len(pointing)
    nearest = Nearest(in_view=np.empty(count, bool), separation_deg=np.empty(count), longitude_deg=np.empty(count))

    def work(rows: slice) -> None:
        block = pointing.take(rows)
        pairs = _visible_pairs(block, longitudes_deg)
        in_view = np.zeros(len(block), bool)
        in_view[pairs.station] = True

        # The least angle has the greatest cosine, so only one arccosine a station is needed.
        cosines = np.full((len(block), len(longitudes_deg)), -np.inf)
        cosines.reshape(-1)[pairs.cell] = pairs.cos_separation
        position = cosines.argmax(axis=1)
        separation_deg = arccos_deg(cosines[np.arange(len(block)), position])

        nearest.in_view[rows] = in_view
        nearest.separation_deg[rows] = np.where(in_view, separation_deg, np.nan)
        nearest.longitude_deg[rows] = np.where(in_view, longitudes_deg[position], np.nan)

    in_blocks(work, count, _STATIONS_AT_A_TIME)
    return nearest


class Sky(NamedTuple):
    """Positions as stations see them. Elevations are NaN where a position is hidden."""

    azimuth_deg: Floats  # αs
    lowest_deg: Floats  # εsmin
    highest_deg: Floats  # εsmax

    @property
    def in_view(self) -> Bools:
        return ~np.isnan(self.highest_deg)


def sky(pointing: Pointing, longitudes_deg: Floats) -> Sky:
    """Equations 1 to 7, with one row a station and one column a position."""
    sites = Sites.of(pointing).take((slice(None), None))
    offset_rad = (longitudes_deg - pointing.longitude_deg[:, None]) * DEG
    direction = sites.direction(np.sin(offset_rad), np.cos(offset_rad))
    hidden = direction.geometric_deg < sites.hidden_below_deg()
    # Hidden positions are lifted to the horizon, only so that equation 7 can be solved for the whole table.
    geometric_deg = np.maximum(direction.geometric_deg, sites.hidden_below_deg())
    return Sky(
        azimuth_deg=np.arctan2(direction.east, direction.north) / DEG % 360,
        lowest_deg=np.where(hidden, np.nan, sites.refraction.least.apparent_deg(geometric_deg)),
        highest_deg=np.where(hidden, np.nan, sites.refraction.most.apparent_deg(geometric_deg)),
    )
