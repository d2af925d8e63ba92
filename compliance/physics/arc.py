"""The least separation between a beam and the whole visible geostationary arc.

Annex 2 of Rec. ITU-R F.1249-4 gives the separation from one position. This module searches for the position at which
that is least. Symbols and equation numbers are the Annex's; see separation.py.

The arc is symmetric about the meridian, and the half on the beam's side is never the farther one. So every search
here mirrors the beam into the east and runs over the eastern half. A point of that half is named by its half tangent,
t = tan(δ/2), because sin δ = 2t/(1 + t²) and cos δ = 2/(1 + t²) − 1 then need no trigonometry.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from compliance.physics.arrays import DEG, Bools, Columns, Floats, floats, in_blocks, wrap_deg
from compliance.physics.search import Minimum, minimise
from compliance.physics.separation import Nearest, Pointing, Sites, arccos_deg, cos_separation

# Where a stretch of the arc is scanned, as shares of its length.
# They close up toward the horizon, where refraction curls the arc and makes a second minimum.
_SCAN = np.array([0, 0.18, 0.36, 0.52, 0.66, 0.77, 0.85, 0.91, 0.95, 0.975, 0.992, 1])
_REFINING_STEPS = 13
_STATIONS_AT_A_TIME = 8000
# For so few, the whole scan fits the cache, and is quicker in one call than step by step.
_FEW_STATIONS = 500


def half_tangent_at(sites: Sites, geometric_deg: Floats) -> Floats:
    """The point at which the arc sinks to a geometric elevation; 0, the meridian, if the arc is never so high."""
    cos_offset = np.minimum(sites.cos_arc_at(geometric_deg) / sites.cos_latitude, 1)  # equation 3 solved for cos δ
    return floats(np.sqrt((1 - cos_offset) / (1 + cos_offset)))


def offset_deg(half_tangent: Floats) -> Floats:
    """δ, the longitude of a point east of the station's."""
    return floats(2 * np.arctan(half_tangent) / DEG)


class ArcPoint(NamedTuple):
    """One point of the arc for each station, as that station sees it."""

    sin_azimuth: Floats  # of αs
    cos_azimuth: Floats
    elevation_deg: Floats  # εs, the apparent elevation that is nearest to the beam's

    @property
    def azimuth_deg(self) -> Floats:
        return floats(np.arctan2(self.sin_azimuth, self.cos_azimuth) / DEG)


def arc_point(sites: Sites, half_tangent: Floats) -> ArcPoint:
    """Equations 3 to 8."""
    one_plus_cos_offset = 2 / (1 + half_tangent * half_tangent)
    direction = sites.direction(sin_offset=half_tangent * one_plus_cos_offset, cos_offset=one_plus_cos_offset - 1)
    return ArcPoint(
        sin_azimuth=direction.east / direction.sin_arc,
        cos_azimuth=direction.north / direction.sin_arc,
        elevation_deg=sites.refraction.nearest_deg(direction.geometric_deg),
    )


@dataclass(frozen=True)
class ArcFunction(Columns, ABC):
    """A figure that varies along the arc, and whose least value is wanted for each station."""

    sites: Sites

    @abstractmethod
    def at(self, half_tangent: Floats) -> Floats:
        """The figure at one point of the arc for each station, or at each row of such points."""


class MinusCosSeparation(ArcFunction):
    """−cos SA of equation 9. It is least where the separation is, and saves an arccosine at every trial."""

    def at(self, half_tangent: Floats) -> Floats:
        sites = self.sites
        point = arc_point(sites, half_tangent)
        # This is cos(αr − αs), with the beam mirrored into the east.
        cos_azimuth_gap = np.abs(sites.sin_azimuth) * point.sin_azimuth + sites.cos_azimuth * point.cos_azimuth
        return -cos_separation(sites.sin_elevation, sites.cos_elevation * cos_azimuth_gap, point.elevation_deg)


def _dips(values: Floats) -> Bools:
    """The local minima down each column of a scan, which may be at its ends. Of a level run, the first counts."""
    is_dip = np.ones(values.shape, bool)
    is_dip[1:] &= values[1:] < values[:-1]
    is_dip[:-1] &= values[:-1] <= values[1:]
    return is_dip


def least_on_arc(function: ArcFunction, start: Floats, end: Floats, steps: int = _REFINING_STEPS) -> Minimum:
    """The least value between two half tangents for each station, and the half tangent at which it lies."""
    # Scan the stretch. The tables have one row a step of the scan and one column a station.
    places = start + _SCAN[:, None] * (end - start)
    few_stations = len(start) <= _FEW_STATIONS
    values = function.at(places) if few_stations else np.stack([function.at(step) for step in places])

    # Refine every dip between its neighbours in the scan, since the lowest in the scan need not be the deepest.
    station, step = np.nonzero(_dips(values).T)
    before = places[np.maximum(step - 1, 0), station]
    after = places[np.minimum(step + 1, len(_SCAN) - 1), station]
    refined = minimise(function.take(station).at, before, after, steps)
    improved = refined.value < values[step, station]
    places[step[improved], station[improved]] = refined.place[improved]
    values[step[improved], station[improved]] = refined.value[improved]

    # εsmin has a corner at ε′ = ε2, below which it stays on the horizon. A minimum may sit just there.
    sites = function.sites
    corner = np.clip(half_tangent_at(sites, sites.refraction.least.geometric_horizon_deg()), start, end)
    places = np.vstack([places, corner])
    values = np.vstack([values, function.at(corner)])

    best_step = values.argmin(axis=0)
    every_station = np.arange(len(start))
    return Minimum(place=places[best_step, every_station], value=values[best_step, every_station])


def arc_separation(pointing: Pointing) -> Nearest:
    """The point of the visible arc with the least separation from each beam."""
    count = len(pointing)
    nearest = Nearest(in_view=np.empty(count, bool), separation_deg=np.empty(count), longitude_deg=np.empty(count))

    def work(rows: slice) -> None:
        sites = Sites.of(pointing.take(rows))
        last_visible = half_tangent_at(sites, sites.hidden_below_deg())
        in_view = last_visible > 0
        least = least_on_arc(MinusCosSeparation(sites), start=np.zeros_like(last_visible), end=last_visible)
        east_deg = np.copysign(offset_deg(least.place), sites.sin_azimuth)  # back on the beam's own side

        nearest.in_view[rows] = in_view
        nearest.separation_deg[rows] = np.where(in_view, arccos_deg(-least.value), np.nan)
        nearest.longitude_deg[rows] = np.where(in_view, wrap_deg(pointing.longitude_deg[rows] + east_deg), np.nan)

    in_blocks(work, count, _STATIONS_AT_A_TIME)
    return nearest


def arc_reach_deg(pointing: Pointing) -> Floats:
    """How far east and west of each station the visible arc runs, in longitude."""
    sites = Sites.of(pointing)
    return offset_deg(half_tangent_at(sites, sites.hidden_below_deg()))


def azimuth_nearest_arc_deg(pointing: Pointing) -> Floats:
    """The azimuth that brings each beam nearest to the arc, at the elevation it has."""
    sites = Sites.of(pointing)
    refraction = sites.refraction
    # That is toward the point which the least bending puts at the beam's elevation, or else the last point in view.
    at_beam_deg = np.maximum(refraction.onto_beam_least_deg, sites.hidden_below_deg())
    geometric_deg = np.where(refraction.beam_under_least_horizon, sites.hidden_below_deg(), at_beam_deg)
    return arc_point(sites, half_tangent_at(sites, geometric_deg)).azimuth_deg
