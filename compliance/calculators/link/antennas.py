"""The two ends of a leg: their antennas, and the e.i.r.p. that the transmitter radiates."""

from typing import NamedTuple

from compliance.calculators.items import Item
from compliance.models.links import Leg
from compliance.physics import link

DBM_ABOVE_DBW = 30


class Antenna(NamedTuple):
    gain_dbi: float | None  # None if neither a gain nor a diameter is given
    items: list[Item]


class Transmitter(NamedTuple):
    eirp_dbw: float
    items: list[Item]


def transmitter_of(leg: Leg) -> Transmitter:
    """The e.i.r.p. as given, or else from the power, the feeder and the antenna."""
    antenna = _antenna(
        leg,
        key="tx",
        label="Transmit",
        gain_dbi=leg.tx_gain_dbi,
        diameter_m=leg.tx_diameter_m,
        feeder_loss_db=leg.tx_loss_db,
    )
    items = []
    if leg.eirp_dbw is not None:
        eirp_dbw = leg.eirp_dbw
    else:
        power_dbw = leg.power_dbw if leg.power_dbm is None else leg.power_dbm - DBM_ABOVE_DBW
        # A leg with no e.i.r.p. is valid only with a power and an antenna.
        assert power_dbw is not None and antenna.gain_dbi is not None
        eirp_dbw = power_dbw + antenna.gain_dbi - leg.tx_loss_db
        items.append(Item("power_dbw", "Transmitter power", power_dbw, unit="dBW"))
    items += antenna.items
    items.append(Item("eirp_dbw", "E.i.r.p.", eirp_dbw, unit="dBW"))
    return Transmitter(eirp_dbw, items)


def receiving_antenna_of(leg: Leg) -> Antenna:
    return _antenna(
        leg,
        key="rx",
        label="Receive",
        gain_dbi=leg.rx_gain_dbi,
        diameter_m=leg.rx_diameter_m,
        feeder_loss_db=leg.rx_loss_db,
    )


def _antenna(
    leg: Leg, *, key: str, label: str, gain_dbi: float | None, diameter_m: float | None, feeder_loss_db: float
) -> Antenna:
    """The gain as given, or else that of the dish. ``key`` and ``label`` begin the names of the items."""
    items = []
    note = ""
    if gain_dbi is None and diameter_m is not None:
        gain_dbi = link.dish_gain_dbi(diameter_m, leg.frequency_ghz, leg.efficiency)
        note = f"{diameter_m:g} m at {leg.efficiency:.0%}"
    if gain_dbi is not None:
        items.append(Item(f"{key}_gain_dbi", f"{label} antenna gain", gain_dbi, unit="dBi", note=note))
    if diameter_m is not None:
        width_deg = link.dish_width_deg(diameter_m, leg.frequency_ghz)
        items.append(Item(f"{key}_width_deg", f"{label} half-power width", width_deg, unit="°"))
    if feeder_loss_db > 0:
        items.append(Item(f"{key}_loss_db", f"{label} feeder loss", feeder_loss_db, unit="dB"))
    return Antenna(gain_dbi, items)
