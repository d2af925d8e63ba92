"""Units as people spell them, and their conversion to the ones used inside."""

import re
import unicodedata
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

DIPOLE_DBI = 2.15  # the gain of a half-wave dipole, from which dBd and e.r.p. count


class Unit(NamedTuple):
    """A unit, with the factor and the offset that take a value in it to the unit used inside."""

    symbol: str
    scale: float = 1.0
    offset: float = 0.0
    watts: bool = False  # the scaled value is in watts, and goes on to dBW

    def convert(self, values: NDArray[np.float64] | float) -> NDArray[np.float64]:
        """The values in the unit used inside. A power of 0 W or less is −∞ dBW, and a blank (NaN) stays blank."""
        with np.errstate(all="ignore"):
            scaled = np.asarray(values, np.float64) * self.scale
            if self.watts:
                no_power = scaled <= 0
                return np.where(no_power, -np.inf, 10 * np.log10(scaled))
            return scaled + self.offset

    def express(self, value: float) -> float:
        """A value of the unit used inside, in this one."""
        scaled = 10 ** (value / 10) if self.watts else value - self.offset
        return scaled / self.scale


# By squashed spelling. The first is the unit used inside.
Units = dict[str, Unit]


def squash(text: str) -> str:
    """A header or unit without case, spacing or punctuation: "dBW/MHz" becomes "dbwmhz"."""
    plain = unicodedata.normalize("NFKC", re.sub("[°º˚]", "deg", text))
    return re.sub(r"[\W_]+", "", plain.casefold())


def _spelled(unit: Unit, *spellings: str) -> Units:
    return dict.fromkeys(spellings, unit)


DEGREES = _spelled(Unit("degrees"), "deg", "degs", "degree", "degrees", "degtrue", "degt")
HEIGHT = {
    **_spelled(Unit("m"), "m", "metre", "metres", "meter", "meters"),
    **_spelled(Unit("ft", scale=0.3048), "ft", "feet"),
}
# What a height may say that it counts from.
SEA_LEVEL = ("asl", "amsl", "msl", "abovesea", "abovesealevel", "abovemeansealevel")
GROUND_LEVEL = ("agl", "aboveground", "abovegroundlevel")
HEIGHT_ABOVE_SEA = HEIGHT | {name + level: unit for name, unit in HEIGHT.items() for level in SEA_LEVEL}
HEIGHT_ABOVE_GROUND = HEIGHT | {name + level: unit for name, unit in HEIGHT.items() for level in GROUND_LEVEL}
LENGTH = {**HEIGHT, "cm": Unit("cm", scale=0.01)}
FREQUENCY = {
    "mhz": Unit("MHz"),
    "ghz": Unit("GHz", scale=1e3),
    "khz": Unit("kHz", scale=1e-3),
    "hz": Unit("Hz", scale=1e-6),
}
POWER = {
    "dbw": Unit("dBW"),
    "dbm": Unit("dBm", offset=-30),
    **_spelled(Unit("W", watts=True), "w", "watt", "watts"),
    "mw": Unit("mW", scale=1e-3, watts=True),
    "kw": Unit("kW", scale=1e3, watts=True),
}
DENSITY = {
    **_spelled(Unit("dBW/MHz"), "dbwmhz", "dbwpermhz"),
    **_spelled(Unit("dBm/MHz", offset=-30), "dbmmhz", "dbmpermhz"),
    "dbwhz": Unit("dBW/Hz", offset=60),
}
GAIN = {"dbi": Unit("dBi"), "dbd": Unit("dBd", offset=DIPOLE_DBI)}
RATIO = {"db": Unit("dB")}
VAPOUR = {"gm3": Unit("g/m³")}
