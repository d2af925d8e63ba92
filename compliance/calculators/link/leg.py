"""The budget of one leg: from the transmitter's e.i.r.p. to the receiver's C/N, in clear sky and in the fade."""

from dataclasses import dataclass

from compliance.calculators.items import Item
from compliance.calculators.link.antennas import DBM_ABOVE_DBW, receiving_antenna_of, transmitter_of
from compliance.calculators.link.conditions import CLEAR_SKY, FADE, Condition
from compliance.calculators.link.noise import g_over_t_of
from compliance.calculators.link.path import RadioPath, path_of
from compliance.models.links import Leg, LegKind
from compliance.physics import link
from compliance.physics.footprint import spreading_loss_db

# From this diameter on, a dish is shown the G/T that is asked of a large earth station.
_LARGE_DISH_M = 15


@dataclass(frozen=True, kw_only=True)
class LegBudget:
    """A C/N of None was not evaluated, and its item says why."""

    items: list[Item]
    clear_cn_db: float | None
    faded_cn_db: float | None
    models: list[str]


@dataclass(frozen=True, kw_only=True)
class _Carrier:
    """The terms of a leg that the weather does not change."""

    leg: Leg
    path: RadioPath
    eirp_dbw: float
    free_space_loss_db: float
    rx_gain_dbi: float | None


@dataclass(frozen=True, kw_only=True)
class _Reception:
    """The signal at the receiver under one condition. None is not known."""

    pfd_dbw_m2: float | None = None
    received_dbm: float | None = None
    cn_db: float | None = None
    signal_note: str = ""
    cn_note: str


def leg_budget(kind: LegKind, leg: Leg, time_percent: float) -> LegBudget:
    """The fade is that exceeded for ``time_percent`` of the year. Raises OutOfRangeError."""
    transmitter = transmitter_of(leg)
    receiving_antenna = receiving_antenna_of(leg)
    earth_station_dish_m = leg.tx_diameter_m if kind is LegKind.uplink else leg.rx_diameter_m
    path = path_of(leg, time_percent, earth_station_dish_m)
    g_over_t = g_over_t_of(kind, leg, path, receiving_antenna.gain_dbi)
    carrier = _Carrier(
        leg=leg,
        path=path,
        eirp_dbw=transmitter.eirp_dbw,
        free_space_loss_db=float(link.free_space_loss_db(path.distance_km, leg.frequency_ghz)),
        rx_gain_dbi=receiving_antenna.gain_dbi,
    )
    clear = _receive(carrier, atmosphere_db=path.clear_loss_db, g_over_t_db_k=g_over_t.clear_db_k)
    faded = _receive(carrier, atmosphere_db=path.faded_loss_db, g_over_t_db_k=g_over_t.faded_db_k)
    items = [
        Item("frequency_ghz", "Frequency", leg.frequency_ghz, unit="GHz", digits=3),
        *transmitter.items,
        Item("free_space_loss_db", "Free-space loss", carrier.free_space_loss_db, unit="dB"),
        *path.items,
        *_other_loss_items(leg),
        *receiving_antenna.items,
        *g_over_t.items,
        *_reception_items(carrier, clear, CLEAR_SKY),
        *_reception_items(carrier, faded, FADE),
        *_side_items(kind, leg),
    ]
    return LegBudget(items=items, clear_cn_db=clear.cn_db, faded_cn_db=faded.cn_db, models=path.models)


def _receive(carrier: _Carrier, *, atmosphere_db: float | None, g_over_t_db_k: float | None) -> _Reception:
    if atmosphere_db is None:
        reason = "the rain loss is not known"
        return _Reception(signal_note=reason, cn_note=reason)
    leg, path = carrier.leg, carrier.path
    net_eirp_dbw = carrier.eirp_dbw - leg.extra_loss_db
    pfd_dbw_m2 = net_eirp_dbw - atmosphere_db - float(spreading_loss_db(path.distance_km))
    # What an isotropic antenna of the receiver's polarization would take in.
    isotropic_dbw = net_eirp_dbw - path.polarization_loss_db - atmosphere_db - carrier.free_space_loss_db

    received_dbm = None
    if carrier.rx_gain_dbi is not None:
        received_dbm = isotropic_dbw + carrier.rx_gain_dbi - leg.rx_loss_db + DBM_ABOVE_DBW

    cn_db = None
    if g_over_t_db_k is None:
        cn_note = "needs G/T"
    elif leg.bandwidth_mhz is None:
        cn_note = "give bandwidth_mhz"
    else:
        cn_db = float(link.carrier_to_noise_db(isotropic_dbw, g_over_t_db_k, leg.bandwidth_mhz))
        cn_note = f"in {leg.bandwidth_mhz:g} MHz"
    return _Reception(pfd_dbw_m2=pfd_dbw_m2, received_dbm=received_dbm, cn_db=cn_db, cn_note=cn_note)


def _reception_items(carrier: _Carrier, reception: _Reception, condition: Condition) -> list[Item]:
    prefix, label = condition
    note = reception.signal_note
    items = [Item(f"{prefix}pfd_dbw_m2", f"Pfd, {label}", reception.pfd_dbw_m2, unit="dB(W/m²)", note=note)]
    if carrier.rx_gain_dbi is not None:
        items.append(
            Item(f"{prefix}received_dbm", f"Received power, {label}", reception.received_dbm, unit="dBm", note=note)
        )
    items.append(Item(f"{prefix}cn_db", f"C/N, {label}", reception.cn_db, unit="dB", note=reception.cn_note))
    return items


def _other_loss_items(leg: Leg) -> list[Item]:
    if leg.extra_loss_db == 0:
        return []
    note = ""
    if leg.distance_km is not None:
        note = f"{leg.extra_loss_db / leg.distance_km:.2f} dB/km"
    return [Item("extra_loss_db", "Other loss", leg.extra_loss_db, unit="dB", note=note)]


def _side_items(kind: LegKind, leg: Leg) -> list[Item]:
    """Figures that are shown beside the budget, and that do not enter its C/N."""
    items = []
    if leg.range_rate_m_s is not None:
        shift_hz = link.doppler_hz(leg.range_rate_m_s, leg.frequency_ghz)
        items.append(Item("doppler_hz", "Doppler shift", shift_hz, unit="Hz", digits=1))
    if leg.off_axis_deg is not None:
        envelope_dbi = link.side_lobe_dbi(leg.off_axis_deg)
        note = f"at {leg.off_axis_deg:g}°"
        items.append(Item("side_lobe_dbi", "Side-lobe envelope", envelope_dbi, unit="dBi", digits=1, note=note))
    large_dish = leg.rx_diameter_m is not None and leg.rx_diameter_m >= _LARGE_DISH_M
    if kind is LegKind.downlink and large_dish:
        asked_db_k = link.large_station_g_over_t_db_k(leg.frequency_ghz)
        items.append(Item("large_station_db_k", "G/T asked of a large station", asked_db_k, unit="dB/K", digits=1))
    return items
