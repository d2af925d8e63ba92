"""The noise of a receiving system, and its G/T. Temperatures are referred to the antenna's terminals."""

from dataclasses import dataclass

from compliance.calculators.items import Item
from compliance.calculators.link.path import RadioPath
from compliance.models.links import Leg, LegKind
from compliance.physics import link
from compliance.physics.arrays import decibels


@dataclass(frozen=True, kw_only=True)
class GOverT:
    """It is lower in the fade, because rain and cloud radiate noise. None is not known."""

    clear_db_k: float | None
    faded_db_k: float | None
    items: list[Item]


@dataclass(frozen=True, kw_only=True)
class _AntennaNoise:
    clear_k: float
    faded_k: float
    items: list[Item]


def g_over_t_of(kind: LegKind, leg: Leg, path: RadioPath, gain_dbi: float | None) -> GOverT:
    """G/T as given, or else from the receiving antenna's gain and the noise of each part of the system."""
    if leg.g_over_t_db_k is not None:
        item = _g_over_t_item(leg.g_over_t_db_k, note="as given; no sky noise is added")
        return GOverT(clear_db_k=leg.g_over_t_db_k, faded_db_k=leg.g_over_t_db_k, items=[item])
    amplifier_k = _amplifier_noise_k(leg)
    if amplifier_k is None or gain_dbi is None:
        item = _g_over_t_item(None, note="give g_over_t_db_k or noise_figure_db")
        return GOverT(clear_db_k=None, faded_db_k=None, items=[item])

    antenna = _noise_facing_sky(leg, path) if kind is LegKind.downlink else _noise_facing_earth()
    items = list(antenna.items)
    star_k = 0.0
    if leg.star_flux_jy:
        star_k = link.star_noise_k(leg.star_flux_jy, gain_dbi, leg.frequency_ghz)
        items.append(Item("star_noise_k", "Radio star's noise", star_k, unit="K"))
    receiver_k = link.receiver_noise_k(amplifier_k, leg.rx_loss_db)

    in_any_weather_k = receiver_k + star_k
    clear_system_k = antenna.clear_k + in_any_weather_k
    faded_system_k = antenna.faded_k + in_any_weather_k
    clear_db_k = gain_dbi - float(decibels(clear_system_k))
    faded_db_k = gain_dbi - float(decibels(faded_system_k))
    items += [
        Item("receiver_noise_k", "Feeder and receiver noise", receiver_k, unit="K", digits=1),
        Item("system_noise_k", "System noise", faded_system_k, unit="K", digits=1, note="at the antenna's terminals"),
        _g_over_t_item(faded_db_k),
    ]
    return GOverT(clear_db_k=clear_db_k, faded_db_k=faded_db_k, items=items)


def _g_over_t_item(g_over_t_db_k: float | None, note: str = "") -> Item:
    return Item("g_over_t_db_k", "G/T", g_over_t_db_k, unit="dB/K", note=note)


def _amplifier_noise_k(leg: Leg) -> float | None:
    if leg.noise_figure_db is not None:
        return link.amplifier_noise_k(leg.noise_figure_db)
    return leg.amplifier_noise_k


def _noise_facing_sky(leg: Leg, path: RadioPath) -> _AntennaNoise:
    """An earth station hears whatever absorbs along its path, and some of the ground."""
    clear_k = float(link.sky_noise_k(path.clear_loss_db)) + leg.ground_noise_k
    faded_k = float(link.sky_noise_k(path.absorption_db)) + leg.ground_noise_k
    items = [
        Item("sky_noise_k", "Sky noise", faded_k - leg.ground_noise_k, unit="K", digits=1),
        Item("ground_noise_k", "Ground noise", leg.ground_noise_k, unit="K", digits=1),
    ]
    return _AntennaNoise(clear_k=clear_k, faded_k=faded_k, items=items)


def _noise_facing_earth() -> _AntennaNoise:
    """A satellite, or the far end of a hop, hears the warm Earth in any weather."""
    item = Item(
        "ground_noise_k", "Antenna noise", link.ROOM_K, unit="K", digits=1, note="the antenna looks at the Earth"
    )
    return _AntennaNoise(clear_k=link.ROOM_K, faded_k=link.ROOM_K, items=[item])
