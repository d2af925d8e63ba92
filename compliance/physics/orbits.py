"""Orbits from their elements, and the design of repeating ones, with the secular effects of J2."""

import math
from dataclasses import dataclass, replace

import numpy as np

from compliance.physics.arrays import DEG, Bools, Floats, floats, wrap_deg
from compliance.physics.earth import WGS84
from compliance.physics.search import bisect
from compliance.problems import InputError

GM_KM3_S2 = 398_600.4418
J2 = 1.08262668e-3
RADIUS_KM = WGS84.radius_km
SPIN_RAD_S = 7.292115e-5
SUN_RAD_S = 2 * math.pi / (365.2422 * 86400)
LOWEST_KM = 100.0
# Beyond the Earth's sphere of influence, the Sun rules the motion.
FARTHEST_KM = 925_000.0


class NoSuchOrbitError(InputError):
    """Says why the orbit cannot exist."""


@dataclass(frozen=True)
class Orbit:
    semi_major_km: float
    eccentricity: float = 0.0
    inclination_deg: float = 0.0
    perigee_argument_deg: float = 0.0
    # Set for the geostationary orbit, whose size is its true radius and not a mean element.
    stationary: bool = False

    @property
    def perigee_km(self) -> float:
        return self.semi_major_km * (1 - self.eccentricity) - RADIUS_KM

    @property
    def apogee_km(self) -> float:
        return self.semi_major_km * (1 + self.eccentricity) - RADIUS_KM

    @property
    def kepler_rad_s(self) -> float:
        return math.sqrt(GM_KM3_S2 / self.semi_major_km**3)

    @property
    def rates_rad_s(self) -> tuple[float, float, float]:
        """Of the node, the perigee and the mean anomaly."""
        if self.stationary:
            return 0.0, 0.0, SPIN_RAD_S
        roundness, cosine = 1 - self.eccentricity**2, math.cos(self.inclination_deg * DEG)
        pull = 0.75 * self.kepler_rad_s * J2 * (RADIUS_KM / (self.semi_major_km * roundness)) ** 2
        anomaly = self.kepler_rad_s + pull * math.sqrt(roundness) * (3 * cosine**2 - 1)
        return -2 * pull * cosine, pull * (5 * cosine**2 - 1), anomaly

    @property
    def nodal_period_s(self) -> float:
        return 2 * math.pi / sum(self.rates_rad_s[1:])

    @property
    def revolutions_per_day(self) -> float:
        """Nodal periods in one turn of the Earth under the orbit's plane."""
        node, perigee, anomaly = self.rates_rad_s
        return (perigee + anomaly) / (SPIN_RAD_S - node)

    def speed_km_s(self, altitude_km: float) -> float:
        return math.sqrt(GM_KM3_S2 * (2 / (RADIUS_KM + altitude_km) - 1 / self.semi_major_km))

    def checked(self) -> "Orbit":
        if self.perigee_km < LOWEST_KM - 1e-6:
            where = "under the ground" if self.perigee_km < 0 else "in the atmosphere"
            raise NoSuchOrbitError(
                f"the perigee is at {self.perigee_km:,.0f} km, {where}; it has to be above {LOWEST_KM:g} km"
            )
        if self.apogee_km > FARTHEST_KM:
            raise NoSuchOrbitError(
                f"the apogee is at {self.apogee_km:,.0f} km, beyond the Earth's hold of {FARTHEST_KM:,.0f} km"
            )
        return self


def from_altitudes(perigee_km: float, apogee_km: float, inclination_deg: float = 0.0) -> Orbit:
    if apogee_km < perigee_km:
        raise NoSuchOrbitError(f"the apogee ({apogee_km:g} km) is below the perigee ({perigee_km:g} km)")
    size_km = RADIUS_KM + (perigee_km + apogee_km) / 2
    return Orbit(size_km, (apogee_km - perigee_km) / (2 * size_km), inclination_deg).checked()


def _sun_cosine(orbit: Orbit) -> float:
    return SUN_RAD_S / replace(orbit, inclination_deg=0.0).rates_rad_s[0]


def _toward_sun(orbit: Orbit) -> Orbit:
    return replace(orbit, inclination_deg=math.acos(max(_sun_cosine(orbit), -1)) / DEG)


def sun_synchronous(orbit: Orbit) -> Orbit:
    """The orbit at the inclination that turns its plane once a year."""
    if (cosine := _sun_cosine(orbit)) < -1:
        highest_km = orbit.semi_major_km * (-cosine) ** (-2 / 7) - RADIUS_KM
        raise NoSuchOrbitError(
            f"no inclination makes it sun-synchronous: at a mean altitude of {orbit.semi_major_km - RADIUS_KM:,.0f} km "
            f"the Earth's bulge cannot turn the plane once a year (the highest is {highest_km:,.0f} km)"
        )
    return _toward_sun(orbit)


def repeating(revolutions: int, days: int, eccentricity: float, inclination_deg: float | None) -> Orbit:
    """The orbit whose track closes after so many revolutions and nodal days. No inclination: sun-synchronous."""

    def sized(size_km: Floats) -> Orbit:
        orbit = Orbit(float(size_km), eccentricity, inclination_deg or 0.0)
        return _toward_sun(orbit) if inclination_deg is None else orbit

    def slow_enough(size_km: Floats) -> Bools:
        return np.asarray(sized(size_km).revolutions_per_day <= revolutions / days)

    smallest_km = (RADIUS_KM + LOWEST_KM) / (1 - eccentricity)
    if (most := sized(floats(smallest_km)).revolutions_per_day) < revolutions / days:
        raise NoSuchOrbitError(
            f"{revolutions / days:.4g} revolutions a day would put the perigee in the atmosphere or under "
            f"the ground; at this eccentricity the most is {most:.2f}"
        )
    orbit = sized(bisect(slow_enough, smallest_km, 10 * FARTHEST_KM, steps=60)).checked()
    return sun_synchronous(orbit) if inclination_deg is None else orbit


def geostationary() -> Orbit:
    radius_km = WGS84.orbit_radius_km
    for _ in range(4):
        radius_km = (GM_KM3_S2 * (1 + 1.5 * J2 * (RADIUS_KM / radius_km) ** 2) / SPIN_RAD_S**2) ** (1 / 3)
    return Orbit(radius_km, stationary=True)


def reach_deg(altitude_km: float, elevation_deg: float) -> float:
    """The angle at the Earth's centre out to which a satellite stands at least this high."""
    return math.acos(RADIUS_KM / (RADIUS_KM + altitude_km) * math.cos(elevation_deg * DEG)) / DEG - elevation_deg


def ground_track(orbit: Orbit, seconds: Floats, node_longitude_deg: float = 0.0) -> tuple[Floats, Floats]:
    """Geocentric latitude and longitude under the satellite, from a passage of its perigee."""
    node_rate, perigee_rate, anomaly_rate = orbit.rates_rad_s
    mean, e = anomaly_rate * seconds % (2 * np.pi), orbit.eccentricity
    eccentric = bisect(lambda trial: trial - e * np.sin(trial) >= mean, 0.0, 2 * np.pi)
    true = np.arctan2(math.sqrt(1 - e * e) * np.sin(eccentric), np.cos(eccentric) - e)
    along, tilt = (true + orbit.perigee_argument_deg * DEG + perigee_rate * seconds, orbit.inclination_deg * DEG)
    longitude = np.arctan2(math.cos(tilt) * np.sin(along), np.cos(along)) + (node_rate - SPIN_RAD_S) * seconds
    return np.arcsin(math.sin(tilt) * np.sin(along)) / DEG, wrap_deg(node_longitude_deg + longitude / DEG)
