"""The columns of a station table: their names, units and ranges."""

import re
from dataclasses import dataclass, field
from functools import cache
from typing import Literal, NamedTuple

from compliance.notation import units
from compliance.notation.coordinates import LATITUDE, LONGITUDE
from compliance.notation.units import Unit, Units, squash
from compliance.physics.bending import ALTITUDE_RANGE_M

DEGREE = units.DEGREES["deg"]
SEXAGESIMAL = Unit("degrees, minutes and seconds")


@dataclass(frozen=True, eq=False)
class Quantity:
    key: str  # the column's own name
    names: str  # what headers call it, less the unit; the first is our own
    note: str
    kind: Literal["number", "angle", "text"] = "number"
    units: Units = field(default_factory=dict)
    low: float = 0.0
    high: float = 0.0
    tolerance: float = 0.0  # between two columns that both give it
    hemispheres: str = ""

    @property
    def stem(self) -> str:
        return self.names.split()[0]

    @property
    def expected(self) -> str:
        return f"expected {self.low:g} to {self.high:g} {next(iter(self.units.values())).symbol}"

    @property
    def unit_choice(self) -> str:
        return ", ".join(dict.fromkeys(unit.symbol for unit in self.units.values()))


def _also(names: str, prefixes: str) -> str:
    return " ".join(f"{prefix}_{name}" for prefix in prefixes.split() for name in names.split())


def _near(names: str) -> str:
    return f"{names} {_also(names, 'tx site station')} " + " ".join(f"{name}_tx" for name in names.split())


def _far(names: str) -> str:
    return f"{_also(names, 'rx far far_end')} " + " ".join(f"{name}_rx" for name in names.split())


def _coordinate(key: str, names: str, note: str, hemispheres: str) -> Quantity:
    plus, minus = ("n", "south") if hemispheres == LATITUDE else ("e", "west")
    spellings = units.DEGREES | {"dms": SEXAGESIMAL, f"deg{minus}": Unit(f"degrees {minus}", scale=-1)}
    spellings |= dict.fromkeys(["d", "dd", "decimal", "decimaldegrees", "wgs84", f"deg{plus}"], DEGREE)
    low, high = (-90, 90) if hemispheres == LATITUDE else (-180, 360)
    return Quantity(key, names, note, "angle", spellings, low, high, 5e-4, hemispheres)


def _height(key: str, names: str, note: str, bounds: tuple[float, float] = ALTITUDE_RANGE_M) -> Quantity:
    return Quantity(key, names, note, "number", units.HEIGHT, *bounds, 0.6)


def _level(key: str, names: str, note: str, spellings: Units, low: float, high: float) -> Quantity:
    return Quantity(key, names, note, "number", spellings, low, high, 0.1)


_LAT, _LON = "latitude lat", "longitude lon lng long"
_ALTITUDE = "altitude alt antenna_altitude altitude_amsl altitude_asl"
_GROUND = "ground ground_elevation ground_level ground_altitude ground_height"
_MAST = "mast mast_height height_agl antenna_height_agl"

QUANTITIES = {
    quantity.key: quantity
    for quantity in (
        Quantity("id", "id station_id link_id", "Optional. The default is the line number.", "text"),
        Quantity("name", "name station_name site_name", "Optional.", "text"),
        _coordinate("latitude", _near(_LAT), "46.2233 or 46°13′24″N. South is negative.", LATITUDE),
        _coordinate("longitude", _near(_LON), "21.0083 or 21°00′30″E. West is negative.", LONGITUDE),
        _height("altitude_m", _near(_ALTITUDE), "The antenna above sea level; or give ground and mast."),
        _height("ground_m", _near(_GROUND), "The ground above sea level."),
        _height("mast_m", _near(_MAST), "The antenna above the ground.", (0, 1500)),
        _height("horizon_m", "horizon horizon_altitude", "The horizon above sea level. Blank is sea level."),
        Quantity(
            "azimuth_deg",
            _near("azimuth az azim azi bearing"),
            "Clockwise from true north; ND if non-directional. Blank is derived from the far end.",
            "angle",
            units.DEGREES,
            *(0, 360, 0.051),
        ),
        Quantity(
            "elevation_deg",
            "elevation el elev elevation_angle beam_elevation",
            "Of the beam, positive upward. Blank is derived from the far end.",
            "angle",
            units.DEGREES,
            *(-90, 90, 0.051),
        ),
        _coordinate("rx_latitude", _far(_LAT), "The far end.", LATITUDE),
        _coordinate("rx_longitude", _far(_LON), "The far end.", LONGITUDE),
        _height("rx_altitude_m", _far(_ALTITUDE), "The far antenna above sea level.", (-500, 9000)),
        _height("rx_ground_m", _far(_GROUND), "The far ground above sea level.", (-500, 9000)),
        _height("rx_mast_m", _far(_MAST), "The far antenna above the ground.", (0, 1500)),
        Quantity(
            "frequency_mhz",
            _near("frequency freq") + " f centre_frequency center_frequency",
            "The centre of the emission.",
            "number",
            units.FREQUENCY,
            *(0.003, 450_000, 0.51),
        ),
        Quantity(
            "bandwidth_mhz",
            "bandwidth bw necessary_bandwidth occupied_bandwidth",
            "Or give the emission.",
            "number",
            units.FREQUENCY,
            *(1e-6, 20_000, 0.051),
        ),
        Quantity("emission", "emission emission_designator", "One or more designators: 28M0D7W.", "text"),
        _level("eirp_dbw", _near("eirp"), "Clear sky; or give power and gain.", units.POWER, -100, 120),
        _level("power_dbw", _near("power pwr") + " transmit_power", "Of the transmitter.", units.POWER, -100, 70),
        _level("gain_dbi", _near("gain antenna_gain ant_gain"), "On the axis.", units.GAIN, -20, 75),
        _level("feeder_loss_db", "feeder_loss line_loss cable_loss", "Blank is 0.", units.RATIO, 0, 60),
        _level("eirp_density_dbw_mhz", "eirp_density eirp", "The peak, if it is not flat.", units.DENSITY, -120, 120),
        _level("atpc_db", "atpc atpc_range", "The most that power control adds.", units.RATIO, 0, 60),
        Quantity(
            "diameter_m",
            "diameter antenna_diameter dish_diameter",
            "Optional. Blank is estimated from the gain.",
            "number",
            units.LENGTH,
            *(0.01, 35, 0.025),
        ),
        Quantity("pattern", "pattern antenna_pattern", "F.699 (default), F.1245 or an envelope's file.", "text"),
        _level(
            "water_vapour_g_m3",
            "water_vapour water_vapor",
            "Driest month, at sea level. Claims the gas allowance.",
            units.VAPOUR,
            *(0, 35),
        ),
        _level("diffraction_loss_db", "diffraction_loss", "Toward one relay position.", units.RATIO, 0, 100),
        _coordinate("diffraction_toward_deg", "diffraction_toward", "That position's longitude.", LONGITUDE),
    )
}

COORDINATES = ("latitude", "longitude", "rx_latitude", "rx_longitude")
_PARTS = {
    "minutes": "min mins m minute minutes",
    "seconds": "sec secs s second seconds",
    "hemisphere": "hem hemi hemisphere h dir direction ns ew",
}


class Meaning(NamedTuple):
    """What a header says. ``unit`` is None when it names none; ``part`` marks a piece of a coordinate."""

    quantity: Quantity
    unit: Unit | None
    part: str = ""
    own_name: bool = True


@cache
def vocabulary() -> dict[str, Meaning]:
    """Every header that we know, squashed."""
    known: dict[str, Meaning] = {}
    for quantity in QUANTITIES.values():
        for index, name in enumerate(quantity.names.replace("_", "").split()):
            endings = {ending: Meaning(quantity, unit, "", not index) for ending, unit in quantity.units.items()}
            endings[""] = Meaning(quantity, DEGREE if quantity.kind == "angle" else None, "", not index)
            if quantity.key in COORDINATES:
                for part, spellings in _PARTS.items():
                    endings |= dict.fromkeys(spellings.split(), Meaning(quantity, None, part, not index))
            for ending, meaning in endings.items():
                known.setdefault(name + ending, meaning)
    del known["f"]
    known["ns"], known["ew"] = known["latns"], known["lonew"]
    return known


def meaning_of(header: str) -> Meaning | None:
    # A minute or second sign is all that tells "lat (′)" from "lat".
    for sign, word in (("″", "sec"), ('"', "sec"), ("''", "sec"), ("′", "min"), ("'", "min")):
        if sign in header and "°" not in header:
            header = header.replace(sign, word)
    # Apart from "degs", which is only a plural.
    header = re.sub(r"(?i:°|deg[ _.]+)\s*([SsWw])\b", lambda m: "degsouth" if m[1] in "Ss" else "degwest", header)
    return vocabulary().get(squash(header.replace(" in ", " ")[:200]))
