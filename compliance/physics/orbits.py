"""Orbits from their elements, and the design of repeating ones, with the secular effects of J2."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from compliance.physics.arrays import DEG, Floats, floats, wrap_deg
from compliance.physics.earth import WGS84
from compliance.problems import InputError

GM_KM3_S2 = 398_600.4418  # the Earth's gravitational parameter
J2 = 1.08262668e-3  # the Earth's oblateness, as its gravity shows it
RADIUS_KM = WGS84.radius_km
SPIN_RAD_S = 7.292115e-5  # one turn of the Earth in a sidereal day
SUN_RAD_S = 2 * math.pi / (365.2422 * 86400)  # one turn of the mean Sun in a tropical year
LOWEST_KM = 100.0
# Beyond the Earth's sphere of influence, the Sun rules the motion.
FARTHEST_KM = 925_000.0


class NoSuchOrbitError(InputError):
    """Says why the orbit cannot exist."""


class Rates(NamedTuple):
    """How fast the angles of an orbit grow, in radians a second."""

    node: float
    perigee: float
    mean_anomaly: float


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
        """The altitude of the perigee."""
        return self.semi_major_km * (1 - self.eccentricity) - RADIUS_KM

    @property
    def apogee_km(self) -> float:
        """The altitude of the apogee."""
        return self.semi_major_km * (1 + self.eccentricity) - RADIUS_KM

    @property
    def kepler_rad_s(self) -> float:
        """The mean motion by Kepler's third law, without J2."""
        return math.sqrt(GM_KM3_S2 / self.semi_major_km**3)

    @property
    def rates_rad_s(self) -> Rates:
        """The secular rates, to the first order in J2."""
        if self.stationary:
            return Rates(node=0.0, perigee=0.0, mean_anomaly=SPIN_RAD_S)
        one_less_e_squared = 1 - self.eccentricity**2
        semi_latus_rectum_km = self.semi_major_km * one_less_e_squared
        cos_inclination = math.cos(self.inclination_deg * DEG)
        j2_rad_s = 0.75 * self.kepler_rad_s * J2 * (RADIUS_KM / semi_latus_rectum_km) ** 2
        return Rates(
            node=-2 * j2_rad_s * cos_inclination,
            perigee=j2_rad_s * (5 * cos_inclination**2 - 1),
            mean_anomaly=self.kepler_rad_s + j2_rad_s * math.sqrt(one_less_e_squared) * (3 * cos_inclination**2 - 1),
        )

    @property
    def nodal_period_s(self) -> float:
        """The time from one ascending node to the next."""
        rates = self.rates_rad_s
        return 2 * math.pi / (rates.perigee + rates.mean_anomaly)

    @property
    def revolutions_per_day(self) -> float:
        """Nodal periods in one turn of the Earth under the orbit's plane."""
        rates = self.rates_rad_s
        return (rates.perigee + rates.mean_anomaly) / (SPIN_RAD_S - rates.node)

    def speed_km_s(self, altitude_km: float) -> float:
        """By the vis-viva equation."""
        return math.sqrt(GM_KM3_S2 * (2 / (RADIUS_KM + altitude_km) - 1 / self.semi_major_km))

    def checked(self) -> "Orbit":
        """The same orbit, if it clears the atmosphere and stays with the Earth."""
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
    semi_major_km = RADIUS_KM + (perigee_km + apogee_km) / 2
    eccentricity = (apogee_km - perigee_km) / (2 * semi_major_km)
    return Orbit(semi_major_km, eccentricity, inclination_deg).checked()


def _sun_synchronous_cos_inclination(orbit: Orbit) -> float:
    """The node's rate goes as cos i, and has to match the Sun's. Below −1, no inclination turns it fast enough."""
    return SUN_RAD_S / replace(orbit, inclination_deg=0.0).rates_rad_s.node


def _nearest_sun_synchronous(orbit: Orbit) -> Orbit:
    """The orbit at its sun-synchronous inclination, or at 180° if it has none."""
    cos_inclination = max(_sun_synchronous_cos_inclination(orbit), -1)
    return replace(orbit, inclination_deg=math.acos(cos_inclination) / DEG)


def sun_synchronous(orbit: Orbit) -> Orbit:
    """The orbit at the inclination that turns its plane once a year."""
    cos_inclination = _sun_synchronous_cos_inclination(orbit)
    if cos_inclination < -1:
        # The node's rate falls as the 3.5th power of the orbit's size.
        highest_km = orbit.semi_major_km * (-cos_inclination) ** (-2 / 7) - RADIUS_KM
        raise NoSuchOrbitError(
            f"no inclination makes it sun-synchronous: at a mean altitude of {orbit.semi_major_km - RADIUS_KM:,.0f} km "
            f"the Earth's bulge cannot turn the plane once a year (the highest is {highest_km:,.0f} km)"
        )
    return _nearest_sun_synchronous(orbit)


def repeating(revolutions: int, days: int, eccentricity: float, inclination_deg: float | None) -> Orbit:
    """The orbit whose track closes after so many revolutions and nodal days.

    Given no inclination, it is sun-synchronous.
    """
    from scipy.optimize import brentq

    wanted_per_day = revolutions / days

    def orbit_of(semi_major_km: float) -> Orbit:
        if inclination_deg is None:
            return _nearest_sun_synchronous(Orbit(semi_major_km, eccentricity))
        return Orbit(semi_major_km, eccentricity, inclination_deg)

    def surplus_per_day(semi_major_km: float) -> float:
        return orbit_of(semi_major_km).revolutions_per_day - wanted_per_day

    smallest_km = (RADIUS_KM + LOWEST_KM) / (1 - eccentricity)
    most_per_day = orbit_of(smallest_km).revolutions_per_day
    if most_per_day < wanted_per_day:
        raise NoSuchOrbitError(
            f"{wanted_per_day:.4g} revolutions a day would put the perigee in the atmosphere or under "
            f"the ground; at this eccentricity the most is {most_per_day:.2f}"
        )
    # The search runs well past the farthest orbit, so that the refusal can say how far out this one would be.
    largest_km = 10 * FARTHEST_KM
    even_larger = surplus_per_day(largest_km) > 0
    semi_major_km = largest_km if even_larger else brentq(surplus_per_day, smallest_km, largest_km)
    orbit = orbit_of(semi_major_km).checked()
    return sun_synchronous(orbit) if inclination_deg is None else orbit


def geostationary() -> Orbit:
    """The circle over the equator on which gravity, with J2, turns a satellite as fast as the Earth spins."""
    from scipy.optimize import brentq

    def surplus_gravity_km_s2(radius_km: float) -> float:
        gravity_km_s2 = GM_KM3_S2 / radius_km**2 * (1 + 1.5 * J2 * (RADIUS_KM / radius_km) ** 2)
        return gravity_km_s2 - SPIN_RAD_S**2 * radius_km

    return Orbit(brentq(surplus_gravity_km_s2, RADIUS_KM, FARTHEST_KM), stationary=True)


def reach_deg(altitude_km: float, elevation_deg: float) -> float:
    """The angle at the Earth's centre out to which a satellite stands at least this high."""
    return math.acos(RADIUS_KM / (RADIUS_KM + altitude_km) * math.cos(elevation_deg * DEG)) / DEG - elevation_deg


def _true_anomaly_rad(mean_anomaly_rad: Floats, eccentricity: float) -> Floats:
    """By Kepler's equation, M = E − e sin E, for mean anomalies from 0 to 2π."""
    from scipy.optimize import newton

    def error_rad(eccentric_rad: Floats) -> Floats:
        return floats(eccentric_rad - eccentricity * np.sin(eccentric_rad) - mean_anomaly_rad)

    def slope(eccentric_rad: Floats) -> Floats:
        return floats(1 - eccentricity * np.cos(eccentric_rad))

    # From E = π, Newton's method converges at every eccentricity.
    eccentric_rad = newton(error_rad, np.full_like(mean_anomaly_rad, np.pi), fprime=slope)
    axis_ratio = math.sqrt(1 - eccentricity * eccentricity)
    return floats(np.arctan2(axis_ratio * np.sin(eccentric_rad), np.cos(eccentric_rad) - eccentricity))


def ground_track(orbit: Orbit, seconds: Floats, node_longitude_deg: float = 0.0) -> tuple[Floats, Floats]:
    """Geocentric latitude and longitude under the satellite, at times from a passage of its perigee."""
    rates = orbit.rates_rad_s
    true_anomaly_rad = _true_anomaly_rad(rates.mean_anomaly * seconds % (2 * np.pi), orbit.eccentricity)
    from_node_rad = true_anomaly_rad + orbit.perigee_argument_deg * DEG + rates.perigee * seconds
    inclination_rad = orbit.inclination_deg * DEG

    latitude_rad = np.arcsin(math.sin(inclination_rad) * np.sin(from_node_rad))
    east_of_node_rad = np.arctan2(math.cos(inclination_rad) * np.sin(from_node_rad), np.cos(from_node_rad))
    node_drift_rad = (rates.node - SPIN_RAD_S) * seconds  # over the turning Earth
    return latitude_rad / DEG, wrap_deg(node_longitude_deg + (east_of_node_rad + node_drift_rad) / DEG)
