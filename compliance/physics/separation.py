"""The angle between a fixed station's beam and geostationary positions: Rec. ITU-R F.1249-4, Annex 2."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from compliance.physics.arrays import DEG, Bools, Columns, Floats, Ints, floats, in_blocks
from compliance.physics.bending import Bending, least_bending, most_bending

# Annex 2's own constants, which differ slightly from WGS 84.
EARTH_RADIUS_KM = 6378.14
FLATTENING = 1 / 298.25
ORBIT_RADIUS_KM = 42164.0

_BLOCK = 4000
# Above this elevation one Newton step leaves less than 0.00001°.
_SETTLED_ABOVE_DEG = 8.0


@dataclass(frozen=True)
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


@dataclass(frozen=True)
class Refraction(Columns):
    """Both bending limits, and the geometric elevations that each of them bends onto the beam."""

    beam_deg: Floats
    most: Bending
    least: Bending
    onto_beam_most_deg: Floats
    onto_beam_least_deg: Floats

    def nearest_deg(self, geometric_deg: Floats) -> Floats:
        """The apparent elevation of a satellite that is nearest to the beam's (equation 8)."""
        below = geometric_deg < self.onto_beam_most_deg
        bending = Bending(
            np.where(below, self.most.constant, self.least.constant),
            np.where(below, self.most.linear, self.least.linear),
            np.where(below, self.most.square, self.least.square),
            np.where(below, self.most.horizon_deg, self.least.horizon_deg),
        )
        apart = below | (geometric_deg > self.onto_beam_least_deg)
        return np.where(apart, bending.apparent_deg(geometric_deg), self.beam_deg)


@dataclass(frozen=True)
class Sites(Columns):
    """All of Annex 2 that does not depend on the satellite."""

    sin_latitude: Floats  # geocentric
    cos_latitude: Floats
    radius_ratio: Floats  # of the antenna to the orbit
    sin_azimuth: Floats
    cos_azimuth: Floats
    sin_elevation: Floats
    cos_elevation: Floats
    refraction: Refraction

    @classmethod
    def of(cls, pointing: Pointing) -> "Sites":
        tangent = (1 - FLATTENING) ** 2 * np.tan(pointing.latitude_deg * DEG)
        # Two metres off the equator, a satellite overhead still has an azimuth.
        tangent = np.where(np.abs(tangent) < 3e-7, np.where(tangent < 0, -3e-7, 3e-7), tangent)
        cosine = 1 / np.sqrt(1 + tangent * tangent)
        sine = tangent * cosine
        antenna_km, horizon_km = pointing.altitude_m / 1000, pointing.horizon_m / 1000
        most, least = most_bending(antenna_km, horizon_km), least_bending(antenna_km, horizon_km)
        beam = pointing.elevation_deg
        onto_beam = [np.where(beam < b.horizon_deg, -np.inf, b.geometric_deg(beam)) for b in (most, least)]
        return cls(
            sine,
            cosine,
            (EARTH_RADIUS_KM * (1 - FLATTENING * sine * sine) + antenna_km) / ORBIT_RADIUS_KM,
            np.sin(pointing.azimuth_deg * DEG),
            np.cos(pointing.azimuth_deg * DEG),
            np.sin(beam * DEG),
            np.cos(beam * DEG),
            Refraction(beam, most, least, *onto_beam),
        )

    def cos_arc_at(self, geometric_deg: Floats) -> Floats:
        """Cosine of the angle at the Earth's centre to a satellite seen at this geometric elevation."""
        sine = np.sin(geometric_deg * DEG)
        cos_squared = 1 - sine * sine
        return floats(self.radius_ratio * cos_squared + sine * np.sqrt(1 - self.radius_ratio**2 * cos_squared))

    def hidden_below_deg(self) -> Floats:
        """The lowest geometric elevation that can be seen in any weather."""
        most = self.refraction.most
        return most.geometric_deg(most.horizon_deg)

    def geometric(self, sin_offset: Floats, cos_offset: Floats) -> tuple[Floats, Floats]:
        """Geometric elevation in degrees, and the sine of the central angle, of an offset in longitude."""
        sin_arc = np.sqrt(sin_offset**2 + (self.sin_latitude * cos_offset) ** 2)
        return np.arctan2(self.cos_latitude * cos_offset - self.radius_ratio, sin_arc) / DEG, sin_arc


def cos_separation(sin_beam: Floats, level: Floats, elevation_deg: Floats) -> Floats:
    """Equation 9. ``level`` is cos(beam elevation) × cos(difference in azimuth)."""
    # One tangent of the half angle costs less than a sine and a cosine.
    half = np.tan(elevation_deg * (DEG / 2))
    square = half * half
    return floats((level * (1 - square) + 2 * sin_beam * half) / (1 + square))


def _visible_cosines(pointing: Pointing, orbit: Floats) -> tuple[Ints, Floats]:
    """Flat indices of the visible pairs of station and position, and their separations' cosines."""
    sites = Sites.of(pointing)
    cos_own, sin_own = np.cos(pointing.longitude_deg * DEG), np.sin(pointing.longitude_deg * DEG)
    # Both products are linear in the position's (cosine, sine), so no pair needs a sine of its own.
    cos_arc = np.stack([sites.cos_latitude * cos_own, sites.cos_latitude * sin_own], axis=1) @ orbit
    east = sites.cos_elevation * sites.sin_azimuth
    south = sites.cos_elevation * sites.cos_azimuth * sites.sin_latitude
    along = np.stack([-east * sin_own - south * cos_own, east * cos_own - south * sin_own], axis=1) @ orbit

    pairs = np.flatnonzero(cos_arc >= sites.cos_arc_at(sites.hidden_below_deg())[:, None])
    row = pairs // orbit.shape[1]
    cos_arc, along = cos_arc.take(pairs), along.take(pairs)
    sin_arc = np.sqrt(1 - cos_arc * cos_arc)
    geometric = np.arctan2(cos_arc - sites.radius_ratio.take(row), sin_arc) / DEG

    # Most positions stand well above the beam, where the least bending counts and one step is enough.
    refraction, least = sites.refraction, sites.refraction.least
    high = np.maximum(geometric, _SETTLED_ABOVE_DEG)
    rising = least.square.take(row) * high
    inner = least.linear.take(row) + rising
    fit = least.constant.take(row) + high * inner
    apparent = high + fit / (fit * fit + inner + rising)
    low = np.flatnonzero(geometric < np.maximum(refraction.onto_beam_least_deg, _SETTLED_ABOVE_DEG).take(row))
    apparent[low] = refraction.take(row[low]).nearest_deg(geometric[low])
    return pairs, cos_separation(sites.sin_elevation.take(row), along / sin_arc, apparent)


def _orbit(longitudes_deg: Floats) -> Floats:
    return np.stack([np.cos(longitudes_deg * DEG), np.sin(longitudes_deg * DEG)])


def angle_deg(cosine: Floats) -> Floats:
    return floats(np.arccos(np.clip(cosine, -1, 1)) / DEG)


def separations_deg(pointing: Pointing, longitudes_deg: Floats) -> Floats:
    """One row a station and one column a position; NaN where the position is hidden."""
    orbit = _orbit(longitudes_deg)
    table = np.empty((len(pointing), len(longitudes_deg)))

    def work(rows: slice) -> None:
        pairs, cosines = _visible_cosines(pointing.take(rows), orbit)
        block = table[rows].reshape(-1)
        block.fill(np.nan)
        block[pairs] = angle_deg(cosines)

    in_blocks(work, len(pointing), _BLOCK)
    return table


@dataclass(frozen=True)
class Nearest:
    in_view: Bools
    separation_deg: Floats
    longitude_deg: Floats


def nearest_position(pointing: Pointing, longitudes_deg: Floats) -> Nearest:
    """The least separation of each station (infinite when it sees no position), and that position's index."""
    orbit = _orbit(longitudes_deg)
    least, index = np.empty(len(pointing)), np.empty(len(pointing), dtype=np.intp)

    def work(rows: slice) -> None:
        block = pointing.take(rows)
        pairs, cosines = _visible_cosines(block, orbit)
        table = np.full((len(block), len(longitudes_deg)), -2.0)
        table.reshape(-1)[pairs] = cosines
        index[rows] = table.argmax(axis=1)
        best = table[np.arange(len(block)), index[rows]]
        least[rows] = np.where(best == -2, np.inf, angle_deg(best))

    in_blocks(work, len(pointing), _BLOCK)
    seen = np.isfinite(least)
    return Nearest(seen, np.where(seen, least, np.nan), np.where(seen, longitudes_deg[index], np.nan))


class Sky(NamedTuple):
    """Positions as stations see them. Elevations are NaN where a position is hidden."""

    azimuth_deg: Floats
    lowest_deg: Floats
    highest_deg: Floats


def sky(pointing: Pointing, longitudes_deg: Floats) -> Sky:
    """One row a station and one column a position, with the elevations at least and most bending."""
    sites = Sites.of(pointing).take((slice(None), None))
    offset = (longitudes_deg - pointing.longitude_deg[:, None]) * DEG
    geometric, _ = sites.geometric(np.sin(offset), np.cos(offset))
    hidden = geometric < sites.hidden_below_deg()
    geometric = np.maximum(geometric, sites.hidden_below_deg())
    return Sky(
        np.arctan2(np.sin(offset), -sites.sin_latitude * np.cos(offset)) / DEG % 360,
        np.where(hidden, np.nan, sites.refraction.least.apparent_deg(geometric)),
        np.where(hidden, np.nan, sites.refraction.most.apparent_deg(geometric)),
    )
