"""The columns of a station table: their names, units and ranges."""

from dataclasses import dataclass, field
from enum import StrEnum

from compliance.notation import units
from compliance.notation.coordinates import LATITUDE, LONGITUDE
from compliance.notation.units import Unit, Units
from compliance.physics.bending import ALTITUDE_RANGE_M

DEGREE = units.DEGREES["deg"]
SEXAGESIMAL = Unit("degrees, minutes and seconds")


class Kind(StrEnum):
    """How the cells of a column are written."""

    NUMBER = "number"  # needs a unit, in the header or in the cell
    ANGLE = "angle"  # in degrees, which may have minutes and seconds
    TEXT = "text"


@dataclass(frozen=True, eq=False, kw_only=True)
class Quantity:
    """What a column can give. Its range and tolerance are in the first of its units, which is the one used inside."""

    key: str  # the column's own name
    names: tuple[str, ...]  # what headers call it, less the unit; the first is our own
    note: str
    kind: Kind = Kind.NUMBER
    units: Units = field(default_factory=dict)
    low: float = 0.0
    high: float = 0.0
    tolerance: float = 0.0  # between two columns that both give it
    hemispheres: str = ""  # of a coordinate: the letter of the positive side, then that of the negative side

    @property
    def stem(self) -> str:
        """Our own name for it, less the unit."""
        return self.names[0]

    @property
    def expected(self) -> str:
        """The range, as a message gives it."""
        return self.expected_in(None)

    def expected_in(self, unit: Unit | None) -> str:
        """The range in the unit of a column, or in our own if it has none."""
        if unit is None:
            unit = next(iter(self.units.values()))
        return f"expected {unit.express(self.low):g} to {unit.express(self.high):g} {unit.symbol}"

    @property
    def unit_choice(self) -> str:
        """The units that it may be given in, as a message lists them."""
        symbols = dict.fromkeys(unit.symbol for unit in self.units.values())
        return ", ".join(symbols)

    def allows(self, value: float) -> bool:
        """Whether a value lies within the range."""
        return self.low <= value <= self.high


def _near_end(*names: str) -> tuple[str, ...]:
    """The names, bare and as headers mark them for the station itself: tx_lat, site_lat, lat_tx."""
    prefixed = [f"{prefix}_{name}" for prefix in ("tx", "site", "station") for name in names]
    suffixed = [f"{name}_tx" for name in names]
    return (*names, *prefixed, *suffixed)


def _far_end(*names: str) -> tuple[str, ...]:
    """The names as headers mark them for the far end of the hop: rx_lat, far_lat, lat_rx."""
    prefixed = [f"{prefix}_{name}" for prefix in ("rx", "far", "far_end") for name in names]
    suffixed = [f"{name}_rx" for name in names]
    return (*prefixed, *suffixed)


def _far_site(*names: str) -> tuple[str, ...]:
    """The same for a coordinate, which has further marks: "Site B latitude", remote_lat, to_lat, lat_b."""
    marks = ("site_b", "end_b", "b_end", "site_2", "remote", "remote_site", "receiver", "rx_site", "far_site", "to")
    prefixed = [f"{mark}_{name}" for mark in marks for name in names]
    suffixed = [f"{name}_{mark}" for mark in ("b", "site_b", "remote", "to") for name in names]
    return (*_far_end(*names), *prefixed, *suffixed)


def _coordinate_units(*, positive: str, negative: str) -> Units:
    """The ways in which a header gives a coordinate's unit. Under "deg west", 21 is a longitude of −21°."""
    spellings = dict(units.DEGREES)
    spellings["dms"] = SEXAGESIMAL
    spellings[f"deg{negative}"] = Unit(f"degrees {negative}", scale=-1)
    for spelling in ("d", "dd", "decimal", "decimaldegrees", "wgs84", f"deg{positive}"):
        spellings[spelling] = DEGREE
    return spellings


# Two columns for one quantity may each have been rounded, so they agree within these.
_COORDINATE_TOLERANCE_DEG = 5e-4
_AIM_TOLERANCE_DEG = 0.051
_HEIGHT_TOLERANCE_M = 0.6
_LEVEL_TOLERANCE_DB = 0.1


def _text(*, key: str, names: tuple[str, ...], note: str) -> Quantity:
    return Quantity(key=key, names=names, note=note, kind=Kind.TEXT)


def _latitude(*, key: str, names: tuple[str, ...], note: str) -> Quantity:
    return Quantity(
        key=key,
        names=names,
        note=note,
        kind=Kind.ANGLE,
        units=_coordinate_units(positive="n", negative="south"),
        low=-90,
        high=90,
        tolerance=_COORDINATE_TOLERANCE_DEG,
        hemispheres=LATITUDE,
    )


def _longitude(*, key: str, names: tuple[str, ...], note: str) -> Quantity:
    return Quantity(
        key=key,
        names=names,
        note=note,
        kind=Kind.ANGLE,
        units=_coordinate_units(positive="e", negative="west"),
        low=-180,
        high=360,
        tolerance=_COORDINATE_TOLERANCE_DEG,
        hemispheres=LONGITUDE,
    )


def _height(
    *,
    key: str,
    names: tuple[str, ...],
    note: str,
    range_m: tuple[float, float],
    spellings: Units = units.HEIGHT_ABOVE_SEA,
) -> Quantity:
    low_m, high_m = range_m
    return Quantity(
        key=key, names=names, note=note, units=spellings, low=low_m, high=high_m, tolerance=_HEIGHT_TOLERANCE_M
    )


_LATITUDE_NAMES = ("latitude", "lat")
_LONGITUDE_NAMES = ("longitude", "lon", "lng", "long")
_ALTITUDE_NAMES = ("altitude", "alt", "antenna_altitude", "altitude_amsl", "altitude_asl")
_GROUND_NAMES = ("ground", "ground_elevation", "ground_level", "ground_altitude", "ground_height")
_HORIZON_NAMES = ("horizon", "horizon_altitude")
_MAST_NAMES = ("mast", "mast_height", "height_agl", "antenna_height_agl")

# What the names of heights mean once a header adds the level that they count from, as in "Altitude (m AGL)".
_ANTENNA_NAMES = ("altitude", "alt", "antenna_altitude", "antenna_height", "ant_height", "mast", "mast_height")
_SITE_NAMES = ("site_height", "site_elevation", "terrain_height", "terrain_elevation")
NAMES_ABOVE_GROUND = {
    "mast_m": _near_end(*_ANTENNA_NAMES, "height"),
    "rx_mast_m": _far_end(*_ANTENNA_NAMES, "height"),
}
NAMES_ABOVE_SEA = {
    "altitude_m": _near_end(*_ANTENNA_NAMES),
    "rx_altitude_m": _far_end(*_ANTENNA_NAMES),
    "ground_m": _near_end(*_GROUND_NAMES, *_SITE_NAMES),
    "rx_ground_m": _far_end(*_GROUND_NAMES, *_SITE_NAMES),
    "horizon_m": _HORIZON_NAMES,
}

_MAST_RANGE_M = (0, 1500)
# No refraction is worked out at the far end, so it may stand higher than the station.
_FAR_ALTITUDE_RANGE_M = (-500, 9000)

_LABELS = (
    _text(key="id", names=("id", "station_id", "link_id"), note="Optional. The default is the line number."),
    _text(key="name", names=("name", "station_name", "site_name"), note="Optional."),
)

_GEOMETRY = (
    _latitude(key="latitude", names=_near_end(*_LATITUDE_NAMES), note="46.2233 or 46°13′24″N. South is negative."),
    _longitude(key="longitude", names=_near_end(*_LONGITUDE_NAMES), note="21.0083 or 21°00′30″E. West is negative."),
    _height(
        key="altitude_m",
        names=_near_end(*_ALTITUDE_NAMES),
        note="The antenna above sea level; or give ground and mast.",
        range_m=ALTITUDE_RANGE_M,
    ),
    _height(
        key="ground_m",
        names=_near_end(*_GROUND_NAMES),
        note="The ground above sea level.",
        range_m=ALTITUDE_RANGE_M,
    ),
    _height(
        key="mast_m",
        names=_near_end(*_MAST_NAMES),
        note="The antenna above the ground.",
        range_m=_MAST_RANGE_M,
        spellings=units.HEIGHT_ABOVE_GROUND,
    ),
    _height(
        key="horizon_m",
        names=_HORIZON_NAMES,
        note="The horizon above sea level. Blank is sea level.",
        range_m=ALTITUDE_RANGE_M,
    ),
    Quantity(
        key="azimuth_deg",
        names=_near_end("azimuth", "az", "azim", "azi", "bearing"),
        note="Clockwise from true north; ND if non-directional. Blank is derived from the far end.",
        kind=Kind.ANGLE,
        units=units.DEGREES,
        low=0,
        high=360,
        tolerance=_AIM_TOLERANCE_DEG,
    ),
    Quantity(
        key="elevation_deg",
        names=("elevation", "el", "elev", "elevation_angle", "beam_elevation"),
        note="Of the beam, positive upward. Blank is derived from the far end.",
        kind=Kind.ANGLE,
        units=units.DEGREES,
        low=-90,
        high=90,
        tolerance=_AIM_TOLERANCE_DEG,
    ),
    _latitude(key="rx_latitude", names=_far_site(*_LATITUDE_NAMES), note="The far end."),
    _longitude(key="rx_longitude", names=_far_site(*_LONGITUDE_NAMES), note="The far end."),
    _height(
        key="rx_altitude_m",
        names=_far_end(*_ALTITUDE_NAMES),
        note="The far antenna above sea level.",
        range_m=_FAR_ALTITUDE_RANGE_M,
    ),
    _height(
        key="rx_ground_m",
        names=_far_end(*_GROUND_NAMES),
        note="The far ground above sea level.",
        range_m=_FAR_ALTITUDE_RANGE_M,
    ),
    _height(
        key="rx_mast_m",
        names=_far_end(*_MAST_NAMES),
        note="The far antenna above the ground.",
        range_m=_MAST_RANGE_M,
        spellings=units.HEIGHT_ABOVE_GROUND,
    ),
)

_RADIO = (
    Quantity(
        key="frequency_mhz",
        names=(*_near_end("frequency", "freq"), "f", "centre_frequency", "center_frequency"),
        note="The centre of the emission.",
        units=units.FREQUENCY,
        low=0.003,
        high=450_000,
        tolerance=0.51,
    ),
    Quantity(
        key="bandwidth_mhz",
        names=("bandwidth", "bw", "necessary_bandwidth", "occupied_bandwidth"),
        note="Or give the emission.",
        units=units.FREQUENCY,
        low=1e-6,
        high=20_000,
        tolerance=0.051,
    ),
    _text(key="emission", names=("emission", "emission_designator"), note="One or more designators: 28M0D7W."),
    Quantity(
        key="eirp_dbw",
        names=_near_end("eirp"),
        note="Clear sky; or give power and gain.",
        units=units.POWER,
        low=-100,
        high=120,
        tolerance=_LEVEL_TOLERANCE_DB,
    ),
    Quantity(
        key="erp_dbw",
        names=_near_end("erp"),
        note="In place of the e.i.r.p., which is 2.15 dB more.",
        units=units.POWER,
        low=-100,
        high=120,
        tolerance=_LEVEL_TOLERANCE_DB,
    ),
    Quantity(
        key="power_dbw",
        names=(*_near_end("power", "pwr"), "transmit_power"),
        note="Of the transmitter.",
        units=units.POWER,
        low=-100,
        high=70,
        tolerance=_LEVEL_TOLERANCE_DB,
    ),
    Quantity(
        key="gain_dbi",
        names=_near_end("gain", "antenna_gain", "ant_gain"),
        note="On the axis.",
        units=units.GAIN,
        low=-20,
        high=75,
        tolerance=_LEVEL_TOLERANCE_DB,
    ),
    Quantity(
        key="feeder_loss_db",
        names=("feeder_loss", "line_loss", "cable_loss"),
        note="Blank is 0.",
        units=units.RATIO,
        low=0,
        high=60,
        tolerance=_LEVEL_TOLERANCE_DB,
    ),
    Quantity(
        key="eirp_density_dbw_mhz",
        names=("eirp_density", "eirp"),
        note="The peak, if it is not flat.",
        units=units.DENSITY,
        low=-120,
        high=120,
        tolerance=_LEVEL_TOLERANCE_DB,
    ),
    Quantity(
        key="atpc_db",
        names=("atpc", "atpc_range"),
        note="The most that power control adds; or yes or no.",
        units=units.RATIO,
        low=0,
        high=60,
        tolerance=_LEVEL_TOLERANCE_DB,
    ),
    _text(
        key="transhorizon",
        names=("transhorizon", "transhorizon_system", "transhorizon_y_n", "transhorizon_yes_no"),
        note="Yes or no. Blank is no.",
    ),
    Quantity(
        key="diameter_m",
        names=("diameter", "antenna_diameter", "dish_diameter"),
        note="Optional. Blank is estimated from the gain.",
        units=units.LENGTH,
        low=0.01,
        high=35,
        tolerance=0.025,
    ),
    Quantity(
        key="beamwidth_deg",
        names=(
            *_near_end("beamwidth", "antenna_beamwidth", "ant_beamwidth", "hpbw", "horizontal_beamwidth"),
            "half_power_beamwidth",
        ),
        note="Optional. Between the half-power points, in azimuth.",
        kind=Kind.ANGLE,
        units=units.DEGREES,
        low=0,
        high=360,
        tolerance=_AIM_TOLERANCE_DEG,
    ),
    _text(key="pattern", names=("pattern", "antenna_pattern"), note="F.699 (default), F.1245 or an envelope's file."),
    Quantity(
        key="water_vapour_g_m3",
        names=("water_vapour", "water_vapor"),
        note="Driest month, at sea level. Claims the gas allowance.",
        units=units.VAPOUR,
        low=0,
        high=35,
        tolerance=0.1,
    ),
    Quantity(
        key="diffraction_loss_db",
        names=("diffraction_loss",),
        note="Toward one relay position.",
        units=units.RATIO,
        low=0,
        high=100,
        tolerance=_LEVEL_TOLERANCE_DB,
    ),
    _longitude(key="diffraction_toward_deg", names=("diffraction_toward",), note="That position's longitude."),
)

# Where two quantities share a name, as the e.i.r.p. and its density do, a header without a unit means the first.
QUANTITIES = {quantity.key: quantity for quantity in (*_LABELS, *_GEOMETRY, *_RADIO)}

LABEL_KEYS = frozenset(quantity.key for quantity in _LABELS)
# Separation angles need none of these. They do need the beamwidth, since those of a sector are from its nearest part.
RADIO_KEYS = frozenset(quantity.key for quantity in _RADIO) - {"beamwidth_deg"}
MAST_KEYS = frozenset({"mast_m", "rx_mast_m"})
ALTITUDE_KEYS = frozenset({"altitude_m", "ground_m", "horizon_m", "rx_altitude_m", "rx_ground_m"})
COORDINATE_KEYS = frozenset({"latitude", "longitude", "rx_latitude", "rx_longitude"})
