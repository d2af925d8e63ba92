"""The orbit that a user asks for: by its size, or by the cycle in which its ground track repeats."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from compliance.calculators.orbit.kinds import OrbitKind
from compliance.physics import orbits
from compliance.physics.orbits import NoSuchOrbitError, Orbit

_GIVE_ONE_SIZE = "give one of: --altitude-km; --perigee-km and --apogee-km; --semi-major-km; --revolutions"


class RepeatCycle(NamedTuple):
    """The revolutions and the days until the ground track closes, in lowest terms."""

    revolutions: int
    days: int


@dataclass(frozen=True, kw_only=True)
class OrbitRequest:
    """What was asked for. None is an element that was not given."""

    kind: OrbitKind | None = None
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
    def follows_sun(self) -> bool:
        return self.sun_synchronous or self.kind is OrbitKind.sun_synchronous

    @property
    def sizes_km(self) -> list[float]:
        """Those of the altitudes and the semi-major axis that were given."""
        sizes_km = [self.altitude_km, self.perigee_km, self.apogee_km, self.semi_major_km]
        return [size_km for size_km in sizes_km if size_km is not None]

    @property
    def cycle(self) -> RepeatCycle | None:
        """None if the track is not asked to repeat. A count that is left out is 1."""
        kind_repeats = self.kind not in (None, OrbitKind.sun_synchronous)
        if not kind_repeats and self.revolutions is None and self.days is None:
            return None
        revolutions = self.revolutions or 1
        days = self.days or 1
        common_factor = math.gcd(revolutions, days)
        return RepeatCycle(revolutions=revolutions // common_factor, days=days // common_factor)


def design_orbit(request: OrbitRequest) -> Orbit:
    """The orbit that meets the request. Raises NoSuchOrbitError with the reason if there is none."""
    if request.eccentricity is not None and not 0 <= request.eccentricity < 1:
        raise NoSuchOrbitError(
            f"an eccentricity of {request.eccentricity:g} gives no closed orbit; it has to be from 0 to under 1"
        )
    if request.follows_sun and request.inclination_deg is not None:
        raise NoSuchOrbitError("a sun-synchronous orbit's inclination follows from its size; leave out --inclination")
    if request.kind is OrbitKind.geostationary:
        if request != OrbitRequest(kind=OrbitKind.geostationary):
            raise NoSuchOrbitError("the geostationary orbit has no free element; try --design synchronous")
        return orbits.geostationary()

    if request.cycle is not None:
        orbit = _from_cycle(request, request.cycle)
    elif request.follows_sun:
        orbit = orbits.sun_synchronous(_from_size(request))
    else:
        orbit = _from_size(request)
    return replace(orbit, perigee_argument_deg=request.perigee_argument_deg)


def _from_size(request: OrbitRequest) -> Orbit:
    inclination_deg = request.inclination_deg or 0.0
    if request.perigee_km is not None and request.apogee_km is not None:
        if request.altitude_km is not None or request.semi_major_km is not None:
            raise NoSuchOrbitError(_GIVE_ONE_SIZE)
        if request.eccentricity is not None:
            raise NoSuchOrbitError("the perigee and the apogee already fix the eccentricity")
        return orbits.from_altitudes(request.perigee_km, request.apogee_km, inclination_deg)

    if len(request.sizes_km) > 1:
        raise NoSuchOrbitError(_GIVE_ONE_SIZE)
    if request.semi_major_km is not None:
        semi_major_km = request.semi_major_km
    elif request.altitude_km is not None:
        semi_major_km = orbits.RADIUS_KM + request.altitude_km
    else:
        raise NoSuchOrbitError(_GIVE_ONE_SIZE)
    return Orbit(semi_major_km, eccentricity=request.eccentricity or 0.0, inclination_deg=inclination_deg).checked()


def _from_cycle(request: OrbitRequest, cycle: RepeatCycle) -> Orbit:
    if request.sizes_km:
        raise NoSuchOrbitError("revolutions and days already fix the orbit's size; leave out the altitudes")
    if definition := _unmet_definition(request.kind, cycle):
        raise NoSuchOrbitError(f"a {request.kind} orbit takes {definition}")
    eccentricity = request.eccentricity or 0.0
    if request.follows_sun:
        return orbits.repeating(cycle.revolutions, cycle.days, eccentricity, inclination_deg=None)
    return orbits.repeating(cycle.revolutions, cycle.days, eccentricity, inclination_deg=request.inclination_deg or 0.0)


def _unmet_definition(kind: OrbitKind | None, cycle: RepeatCycle) -> str | None:
    """The counts that make an orbit of this kind, if the cycle does not have them."""
    revolutions, days = cycle
    if kind is OrbitKind.recurrent and days != 1:
        return "--revolutions in one day"
    if kind is OrbitKind.near_recurrent and not (revolutions > 1 and days > 1):
        return "--revolutions and --days, each 2 or more, with no common factor"
    if kind is OrbitKind.sub_synchronous and not (revolutions > 1 and days == 1):
        return "--revolutions of 2 or more in one day"
    if kind is OrbitKind.super_synchronous and not (revolutions == 1 and days > 1):
        return "one revolution in --days of 2 or more"
    if kind is OrbitKind.synchronous and not (revolutions == 1 and days == 1):
        return "one revolution in one day"
    return None
