"""The figures of an orbit, and the design of one."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from compliance.calculators.items import Item
from compliance.physics import orbits
from compliance.physics.arrays import DEG, Floats
from compliance.physics.orbits import NoSuchOrbitError, Orbit

# Which counts of revolutions and days make each kind, and how to say so.
_REPEATS: dict[str, tuple[Callable[[int, int], bool], str]] = {
    "recurrent": (lambda turns, days: days == 1, "--revolutions in one day"),
    "near-recurrent": (
        lambda turns, days: days > 1 and turns > 1,
        "--revolutions and --days, each 2 or more, with no common factor",
    ),
    "sub-synchronous": (lambda turns, days: days == 1 and turns > 1, "--revolutions of 2 or more in one day"),
    "super-synchronous": (lambda turns, days: turns == 1 and days > 1, "one revolution in --days of 2 or more"),
    "synchronous": (lambda turns, days: turns == days == 1, "one revolution in one day"),
}
_MOST_TRACK_REVOLUTIONS = 30


@dataclass(frozen=True)
class Request:
    design: str | None = None
    altitude_km: float | None = None
    perigee_km: float | None = None
    apogee_km: float | None = None
    semi_major_km: float | None = None
    eccentricity: float | None = None
    inclination_deg: float | None = None
    revolutions: int | None = None
    days: int | None = None
    sun_synchronous: bool = False
    perigee_argument_deg: float = 0.0

    @property
    def repeat(self) -> tuple[int, int] | None:
        """Revolutions and days until the track closes, in lowest terms."""
        if not (self.revolutions or self.days or self.design in (*_REPEATS, "geostationary")):
            return None
        common = math.gcd(self.revolutions or 1, self.days or 1)
        return (self.revolutions or 1) // common, (self.days or 1) // common


def _from_size(request: Request) -> Orbit:
    given = [
        request.altitude_km is not None,
        (request.perigee_km, request.apogee_km) != (None, None),
        request.semi_major_km is not None,
    ]
    if sum(given) != 1 or (given[1] and None in (request.perigee_km, request.apogee_km)):
        raise NoSuchOrbitError(
            "give one of: --altitude-km; --perigee-km and --apogee-km; --semi-major-km; --revolutions"
        )
    if request.perigee_km is not None and request.apogee_km is not None:
        if request.eccentricity is not None:
            raise NoSuchOrbitError("the perigee and the apogee already fix the eccentricity")
        return orbits.from_altitudes(request.perigee_km, request.apogee_km, request.inclination_deg or 0.0)
    size_km = request.semi_major_km or orbits.RADIUS_KM + (request.altitude_km or 0)
    return Orbit(size_km, request.eccentricity or 0.0, request.inclination_deg or 0.0).checked()


def design(request: Request) -> Orbit:
    """Raises NoSuchOrbitError with the reason."""
    if not 0 <= (request.eccentricity or 0) < 1:
        raise NoSuchOrbitError(
            f"an eccentricity of {request.eccentricity:g} gives no closed orbit; it has to be from 0 to under 1"
        )
    toward_sun = request.sun_synchronous or request.design == "sun-synchronous"
    if toward_sun and request.inclination_deg is not None:
        raise NoSuchOrbitError("a sun-synchronous orbit's inclination follows from its size; leave out --inclination")
    if request.design == "geostationary":
        if request != Request("geostationary"):
            raise NoSuchOrbitError("the geostationary orbit has no free element; try --design synchronous")
        return orbits.geostationary()
    if not (repeat := request.repeat):
        orbit = orbits.sun_synchronous(_from_size(request)) if toward_sun else _from_size(request)
    elif (request.altitude_km, request.perigee_km, request.apogee_km, request.semi_major_km) != (None,) * 4:
        raise NoSuchOrbitError("revolutions and days already fix the orbit's size; leave out the altitudes")
    elif request.design in _REPEATS and not _REPEATS[request.design][0](*repeat):
        raise NoSuchOrbitError(f"a {request.design} orbit takes {_REPEATS[request.design][1]}")
    else:
        orbit = orbits.repeating(
            *repeat, request.eccentricity or 0.0, None if toward_sun else request.inclination_deg or 0.0
        )
    return replace(orbit, perigee_argument_deg=request.perigee_argument_deg)


def orbit_items(orbit: Orbit, repeat: tuple[int, int] | None, elevation_deg: float) -> list[Item]:
    node_rate, perigee_rate, _ = (rate * 86400 / DEG + 0.0 for rate in orbit.rates_rad_s)
    equator_km, period_s = (
        2 * math.pi * orbits.RADIUS_KM,
        orbit.nodal_period_s if orbit.stationary else 2 * math.pi / orbit.kepler_rad_s,
    )
    items = [
        Item("semi_major_km", "Semi-major axis", orbit.semi_major_km, "km", 1),
        Item("eccentricity", "Eccentricity", orbit.eccentricity, "", 5),
        Item("inclination_deg", "Inclination", orbit.inclination_deg, "°"),
        Item("perigee_km", "Perigee altitude", orbit.perigee_km, "km", 1),
        Item("apogee_km", "Apogee altitude", orbit.apogee_km, "km", 1),
        Item("period_min", "Period", period_s / 60, "min", 3, "sidereal day" if orbit.stationary else "Kepler"),
        Item("nodal_period_min", "Nodal period", orbit.nodal_period_s / 60, "min", 3, "with J2"),
        Item("perigee_speed_km_s", "Speed at perigee", orbit.speed_km_s(orbit.perigee_km), "km/s", 3),
        Item("apogee_speed_km_s", "Speed at apogee", orbit.speed_km_s(orbit.apogee_km), "km/s", 3),
        Item("node_rate_deg_day", "Drift of the node", node_rate, "°/day", 4),
        Item("perigee_rate_deg_day", "Drift of the perigee", perigee_rate, "°/day", 4),
        Item("revolutions_per_day", "Revolutions a nodal day", orbit.revolutions_per_day, "", 4),
        Item(
            "track_shift_km",
            "Shift between passes",
            equator_km / orbit.revolutions_per_day,
            "km",
            1,
            "westward, at the equator",
        ),
    ]
    if repeat:
        closes = f"the track closes after {repeat[0]} rev in {repeat[1]} d"
        items.append(Item("track_spacing_km", "Spacing of the tracks", equator_km / repeat[0], "km", 1, closes))
    for end, altitude_km in (("perigee", orbit.perigee_km), ("apogee", orbit.apogee_km)):
        reach = orbits.reach_deg(altitude_km, elevation_deg)
        items += [
            Item(
                f"{end}_reach_deg", f"Footprint radius at {end}", reach, "°", 2, f"to {elevation_deg:g}° of elevation"
            ),
            Item(f"{end}_reach_km", "  along the ground", reach * DEG * orbits.RADIUS_KM, "km", 0),
        ]
    return items


def track(orbit: Orbit, repeat: tuple[int, int] | None, node_longitude_deg: float) -> tuple[Floats, Floats, int]:
    """Latitudes, longitudes and the number of revolutions: a whole cycle if it is short, else a day."""
    turns = repeat[0] if repeat and repeat[0] <= _MOST_TRACK_REVOLUTIONS else math.ceil(orbit.revolutions_per_day)
    seconds = np.linspace(0, turns * orbit.nodal_period_s, 20_000)
    return *orbits.ground_track(orbit, seconds, node_longitude_deg), turns
