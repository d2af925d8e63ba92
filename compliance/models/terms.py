"""The terms on which a finding is accepted: whose it is, at what power, and what it harms.

The same records describe a finding as it is today, and a waiver as it was agreed. Their fields are a waiver's keys.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from compliance.notation.wording import east_west, place

# In degrees this is about a metre, and in MHz it is 10 Hz.
_IDENTITY_DIGITS = 5
_ALL_ROUND_DEG = 360

THE_ARC = "the arc"
# The arc is sampled at this step to find the stretches that a station harms.
ARC_STEP_DEG = 0.5

# From south to north, or from west to east. One that crosses 180° ends on a lower number than it starts.
Span = tuple[float, float]


class StationIdentity(NamedTuple):
    latitude: float
    longitude: float
    frequency_mhz: float

    def comparable(self) -> "StationIdentity":
        return StationIdentity(*(round(figure, _IDENTITY_DIGITS) for figure in self))

    def __str__(self) -> str:
        return (
            f"the station at {place(self.latitude, self.longitude, _IDENTITY_DIGITS)} on {self.frequency_mhz:.12g} MHz"
        )


class NetworkIdentity(NamedTuple):
    administration: str
    name: str
    orbital_longitude_deg: float
    region: int

    def comparable(self) -> "NetworkIdentity":
        return self._replace(
            administration=self.administration.strip().casefold(),
            name=self.name.strip().casefold(),
            orbital_longitude_deg=round(self.orbital_longitude_deg, _IDENTITY_DIGITS),
        )

    def __str__(self) -> str:
        position = east_west(self.orbital_longitude_deg, _IDENTITY_DIGITS)
        return f"the network {self.name} of {self.administration} at {position} in Region {self.region}"


Identity = StationIdentity | NetworkIdentity


class Power(NamedTuple):
    """Levels on the axis, in clear sky. None is one that is not known, or that the waiver does not bound."""

    eirp_dbw: float | None = None
    density_dbw_mhz: float | None = None
    antenna_power_dbw: float | None = None
    atpc_db: float | None = None
    least_eirp_dbw: float | None = None  # where the harm is too weak a signal


class Harm(NamedTuple):
    """One thing that a finding harms, such as a relay position, a neighbour's test point or a part of an area."""

    to: str
    unseen: bool = False  # it is below the satellite's horizon
    margin: float | None = None
    latitudes: Span | None = None
    longitudes: Span | None = None
    area_km2: float | None = None
    channels: tuple[int, ...] | None = None
    their_channels: tuple[int, ...] | None = None  # those of a neighbour
    name: str = ""  # of a test point. It is only for people, since the point is known by its place


class Resampled(NamedTuple):
    """The harm to one shape, as a coarse sample of it shows, and as the rule finds it."""

    coarse: Harm
    fine: Harm


@dataclass(frozen=True, kw_only=True)
class Terms:
    """What a failure or a warning amounts to. Where its input is in doubt, that is the worst of all the readings."""

    identity: Identity
    power: Power
    power_keys: tuple[str, ...]  # the levels that bear on the rule, which a new waiver bounds
    harms: tuple[Harm, ...] = ()
    channels: tuple[int, ...] | None = None  # those on which a beam breaks the rule
    azimuth_deg: float | None = None
    known_by_azimuth: bool = False  # nothing else tells the station from another row
    unsettled: str | None = None  # why the harm cannot be told yet, and what to do about it
    # Waivers of earlier releases have the figures of the coarse sample. This takes a step of e.i.r.p., in dB.
    resampled: Callable[[float], list[Resampled]] | None = None


def width_deg(longitudes: Span) -> float:
    west_deg, east_deg = longitudes
    if east_deg - west_deg >= _ALL_ROUND_DEG:
        return _ALL_ROUND_DEG
    return (east_deg - west_deg) % _ALL_ROUND_DEG


def longitudes_hold(outer: Span, inner: Span) -> bool:
    """Whether one span of longitudes lies within another."""
    if width_deg(outer) == _ALL_ROUND_DEG:
        return True
    start_deg = round(inner[0] - outer[0], _IDENTITY_DIGITS) % _ALL_ROUND_DEG
    return round(start_deg + width_deg(inner) - width_deg(outer), _IDENTITY_DIGITS) <= 0
