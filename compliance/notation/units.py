"""Units as people spell them, and their conversion to the ones used inside."""

import re
import unicodedata
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

DIPOLE_DBI = 2.15


class Unit(NamedTuple):
    symbol: str
    scale: float = 1.0
    offset: float = 0.0
    watts: bool = False

    def convert(self, values: NDArray[np.float64] | float) -> NDArray[np.float64]:
        with np.errstate(all="ignore"):
            scaled = np.asarray(values, np.float64) * self.scale
            if self.watts:
                return np.where(scaled <= 0, -np.inf, 10 * np.log10(scaled))
            return scaled + self.offset


Units = dict[str, Unit]


def squash(text: str) -> str:
    """A header or unit without case, spacing or punctuation."""
    plain = unicodedata.normalize("NFKC", re.sub("[°º˚]", "deg", text))
    return re.sub(r"[\W_]+", "", plain.casefold())


def _named(*entries: tuple[str, Unit]) -> Units:
    return {name: unit for names, unit in entries for name in names.split()}


DEGREES = _named(("deg degs degree degrees degtrue degt", Unit("degrees")))
HEIGHT = _named(("m metre metres meter meters masl mamsl magl", Unit("m")), ("ft feet", Unit("ft", scale=0.3048)))
LENGTH = HEIGHT | {"cm": Unit("cm", scale=0.01)}
FREQUENCY = {
    "mhz": Unit("MHz"),
    "ghz": Unit("GHz", scale=1e3),
    "khz": Unit("kHz", scale=1e-3),
    "hz": Unit("Hz", scale=1e-6),
}
POWER = _named(
    ("dbw", Unit("dBW")),
    ("dbm", Unit("dBm", offset=-30)),
    ("w watt watts", Unit("W", watts=True)),
    ("mw", Unit("mW", scale=1e-3, watts=True)),
    ("kw", Unit("kW", scale=1e3, watts=True)),
)
DENSITY = _named(
    ("dbwmhz dbwpermhz", Unit("dBW/MHz")),
    ("dbmmhz dbmpermhz", Unit("dBm/MHz", offset=-30)),
    ("dbwhz", Unit("dBW/Hz", offset=60)),
)
GAIN = {"dbi": Unit("dBi"), "dbd": Unit("dBd", offset=DIPOLE_DBI)}
RATIO = {"db": Unit("dB")}
VAPOUR = {"gm3": Unit("g/m³")}
