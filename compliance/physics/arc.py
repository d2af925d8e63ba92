"""The least separation between a beam and the whole visible geostationary arc.

The arc is symmetric about the meridian, and the half on the beam's side is never the farther one.
So every search here folds the beam into the east and runs over the eastern half.
"""

from collections.abc import Callable

import numpy as np

from compliance.physics.arrays import DEG, Floats, floats, in_blocks, wrap_deg
from compliance.physics.search import minimise
from compliance.physics.separation import Nearest, Pointing, Sites, angle_deg, cos_separation

Cost = Callable[[Sites, Floats], Floats]

# Closer together toward the horizon, where refraction curls the arc and makes a second minimum.
_SCAN = np.array([0, 0.18, 0.36, 0.52, 0.66, 0.77, 0.85, 0.91, 0.95, 0.975, 0.992, 1])
_STEPS = 13
_BLOCK = 16000


def half_tangent_at(sites: Sites, geometric_deg: Floats) -> Floats:
    """tan(offset / 2) of the longitude at which the arc sinks to an elevation; 0 if it is never so high.

    The searches use this variable because its sine and cosine are rational.
    """
    cosine = np.minimum(sites.cos_arc_at(geometric_deg) / sites.cos_latitude, 1)
    return floats(np.sqrt((1 - cosine) / (1 + cosine)))


def arc_point(sites: Sites, half_tangent: Floats) -> tuple[Floats, Floats, Floats]:
    """Sine and cosine of a point's azimuth, and its apparent elevation nearest to the beam's."""
    scale = 2 / (1 + half_tangent * half_tangent)
    sin_offset, cos_offset = half_tangent * scale, scale - 1
    geometric, sin_arc = sites.geometric(sin_offset, cos_offset)
    return (sin_offset / sin_arc, -sites.sin_latitude * cos_offset / sin_arc, sites.refraction.nearest_deg(geometric))


def _remoteness(sites: Sites, half_tangent: Floats) -> Floats:
    east, north, elevation = arc_point(sites, half_tangent)
    level = sites.cos_elevation * (np.abs(sites.sin_azimuth) * east + sites.cos_azimuth * north)
    return -cos_separation(sites.sin_elevation, level, elevation)


def least_on_arc(cost: Cost, sites: Sites, start: Floats, end: Floats) -> tuple[Floats, Floats]:
    """Half tangent and value of the least cost on a stretch of the arc. Every dip of a scan is refined."""
    grid = start + _SCAN[:, None] * (end - start)
    costs = np.stack([cost(sites, line) for line in grid])
    walled = np.pad(costs, ((1, 1), (0, 0)), constant_values=np.inf)
    row, step = np.nonzero(((costs < walled[:-2]) & (costs <= walled[2:])).T)
    dips = sites.take(row)
    low, high = grid[np.maximum(step - 1, 0), row], grid[np.minimum(step + 1, len(_SCAN) - 1), row]
    place, value = minimise(lambda trial: cost(dips, trial), low, high, _STEPS)
    improved = value < costs[step, row]
    grid[step[improved], row[improved]] = place[improved]
    costs[step[improved], row[improved]] = value[improved]

    # The band's lower edge has a corner where the least bending meets the horizon.
    least = sites.refraction.least
    corner = np.clip(half_tangent_at(sites, least.geometric_deg(least.horizon_deg)), start, end)
    grid, costs = np.vstack([grid, corner]), np.vstack([costs, cost(sites, corner)])
    best, rows = costs.argmin(axis=0), np.arange(len(start))
    return grid[best, rows], costs[best, rows]


def arc_separation(pointing: Pointing) -> Nearest:
    """The least separation in degrees and the longitude it is found at; infinity and NaN with no arc."""
    separation, longitude = np.empty(len(pointing)), np.empty(len(pointing))

    def work(rows: slice) -> None:
        sites = Sites.of(pointing.take(rows))
        edge = half_tangent_at(sites, sites.hidden_below_deg())
        place, value = least_on_arc(_remoteness, sites, np.zeros_like(edge), edge)
        offset_deg = np.copysign(2 * np.arctan(place) / DEG, sites.sin_azimuth)
        separation[rows] = np.where(edge > 0, angle_deg(-value), np.inf)
        longitude[rows] = np.where(edge > 0, wrap_deg(pointing.longitude_deg[rows] + offset_deg), np.nan)

    in_blocks(work, len(pointing), _BLOCK)
    seen = np.isfinite(separation)
    return Nearest(seen, np.where(seen, separation, np.nan), longitude)


def arc_reach_deg(pointing: Pointing) -> Floats:
    """How far east and west of each station the visible arc runs, in longitude."""
    sites = Sites.of(pointing)
    return floats(2 * np.arctan(half_tangent_at(sites, sites.hidden_below_deg())) / DEG)


def azimuth_nearest_arc_deg(pointing: Pointing) -> Floats:
    """The azimuth that brings each beam nearest to the arc, at the elevation it has."""
    sites = Sites.of(pointing)
    onto_beam = np.maximum(sites.refraction.onto_beam_least_deg, sites.hidden_below_deg())
    east, north, _ = arc_point(sites, half_tangent_at(sites, onto_beam))
    return floats(np.arctan2(east, north) / DEG)
