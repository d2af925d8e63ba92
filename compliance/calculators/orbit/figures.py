"""The figures of an orbit, and its ground track."""

import math
from typing import NamedTuple

import numpy as np

from compliance.calculators.items import Item
from compliance.calculators.orbit.design import RepeatCycle
from compliance.physics import orbits
from compliance.physics.arrays import DEG, Floats
from compliance.physics.orbits import Orbit

_DAY_S = 86_400
_EQUATOR_KM = 2 * math.pi * orbits.RADIUS_KM
# A track of more revolutions than this would fill the map.
_MOST_TRACK_REVOLUTIONS = 30
_TRACK_POINTS = 20_000


class GroundTrack(NamedTuple):
    latitude_deg: Floats
    longitude_deg: Floats
    revolutions: int


def orbit_items(orbit: Orbit, cycle: RepeatCycle | None, min_elevation_deg: float) -> list[Item]:
    """``min_elevation_deg`` is the satellite's elevation as seen from the edge of its footprint."""
    return [
        Item("semi_major_km", "Semi-major axis", orbit.semi_major_km, unit="km", digits=1),
        Item("eccentricity", "Eccentricity", orbit.eccentricity, digits=5),
        Item("inclination_deg", "Inclination", orbit.inclination_deg, unit="°"),
        Item("perigee_km", "Perigee altitude", orbit.perigee_km, unit="km", digits=1),
        Item("apogee_km", "Apogee altitude", orbit.apogee_km, unit="km", digits=1),
        *_period_items(orbit),
        Item("perigee_speed_km_s", "Speed at perigee", orbit.speed_km_s(orbit.perigee_km), unit="km/s", digits=3),
        Item("apogee_speed_km_s", "Speed at apogee", orbit.speed_km_s(orbit.apogee_km), unit="km/s", digits=3),
        *_drift_items(orbit),
        *_track_items(orbit, cycle),
        *_footprint_items("perigee", orbit.perigee_km, min_elevation_deg),
        *_footprint_items("apogee", orbit.apogee_km, min_elevation_deg),
    ]


def orientation_items(*, perigee_argument_deg: float | None, node_longitude_deg: float | None) -> list[Item]:
    """Those that were given. No other figure depends on them."""
    note = "bears only on the track of --plot"
    items = []
    if perigee_argument_deg is not None:
        items.append(Item("perigee_argument_deg", "Argument of the perigee", perigee_argument_deg, unit="°", note=note))
    if node_longitude_deg is not None:
        items.append(Item("node_longitude_deg", "Longitude of the node", node_longitude_deg, unit="°E", note=note))
    return items


def _period_items(orbit: Orbit) -> list[Item]:
    if orbit.stationary:
        period_s = orbit.nodal_period_s
        basis = "sidereal day"
    else:
        period_s = 2 * math.pi / orbit.kepler_rad_s
        basis = "Kepler"
    return [
        Item("period_min", "Period", period_s / 60, unit="min", digits=3, note=basis),
        Item("nodal_period_min", "Nodal period", orbit.nodal_period_s / 60, unit="min", digits=3, note="with J2"),
    ]


def _deg_per_day(rate_rad_s: float) -> float:
    # Adding zero turns −0.0 into 0.0.
    return rate_rad_s * _DAY_S / DEG + 0.0


def _drift_items(orbit: Orbit) -> list[Item]:
    rates = orbit.rates_rad_s
    return [
        Item("node_rate_deg_day", "Drift of the node", _deg_per_day(rates.node), unit="°/day", digits=4),
        Item("perigee_rate_deg_day", "Drift of the perigee", _deg_per_day(rates.perigee), unit="°/day", digits=4),
    ]


def _track_items(orbit: Orbit, cycle: RepeatCycle | None) -> list[Item]:
    shift_km = _EQUATOR_KM / orbit.revolutions_per_day
    items = [
        Item("revolutions_per_day", "Revolutions a nodal day", orbit.revolutions_per_day, digits=4),
        Item("track_shift_km", "Shift between passes", shift_km, unit="km", digits=1, note="westward, at the equator"),
    ]
    if cycle is not None:
        spacing_km = _EQUATOR_KM / cycle.revolutions
        note = f"the track closes after {cycle.revolutions} rev in {cycle.days} d"
        items.append(Item("track_spacing_km", "Spacing of the tracks", spacing_km, unit="km", digits=1, note=note))
    return items


def _footprint_items(apsis: str, altitude_km: float, min_elevation_deg: float) -> list[Item]:
    """The footprint's radius, as an angle at the Earth's centre and along the ground."""
    radius_deg = orbits.reach_deg(altitude_km, min_elevation_deg)
    radius_km = radius_deg * DEG * orbits.RADIUS_KM
    note = f"to {min_elevation_deg:g}° of elevation"
    return [
        Item(f"{apsis}_reach_deg", f"Footprint radius at {apsis}", radius_deg, unit="°", note=note),
        Item(f"{apsis}_reach_km", "  along the ground", radius_km, unit="km", digits=0),
    ]


def ground_track(orbit: Orbit, cycle: RepeatCycle | None, node_longitude_deg: float) -> GroundTrack:
    """The track over a whole cycle if that is short, and otherwise over a day."""
    if cycle is not None and cycle.revolutions <= _MOST_TRACK_REVOLUTIONS:
        revolutions = cycle.revolutions
    else:
        revolutions = math.ceil(orbit.revolutions_per_day)
    times_s = np.linspace(0, revolutions * orbit.nodal_period_s, _TRACK_POINTS)
    latitude_deg, longitude_deg = orbits.ground_track(orbit, times_s, node_longitude_deg)
    return GroundTrack(latitude_deg=latitude_deg, longitude_deg=longitude_deg, revolutions=revolutions)
