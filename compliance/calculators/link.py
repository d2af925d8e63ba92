"""An itemised link budget."""

from dataclasses import dataclass

from compliance.calculators.items import Item
from compliance.calculators.link_path import Path, path_of
from compliance.models.links import Leg, LinkFile
from compliance.physics import link
from compliance.physics.arrays import decibels
from compliance.physics.footprint import spreading_loss_db
from compliance.physics.propagation import OutOfRangeError, annual_percent

_LARGE_DISH_M = 15


@dataclass(frozen=True)
class Budget:
    title: str
    legs: dict[str, list[Item]]
    totals: list[Item]
    models: list[str]


def _antenna(leg: Leg, end: str, word: str) -> tuple[float | None, list[Item]]:
    gain_dbi, diameter_m = getattr(leg, f"{end}_gain_dbi"), getattr(leg, f"{end}_diameter_m")
    note = ""
    if gain_dbi is None and diameter_m:
        gain_dbi, note = (
            link.dish_gain_dbi(diameter_m, leg.frequency_ghz, leg.efficiency),
            f"{diameter_m:g} m at {leg.efficiency:.0%}",
        )
    items = [] if gain_dbi is None else [Item(f"{end}_gain_dbi", f"{word} antenna gain", gain_dbi, "dBi", note=note)]
    if diameter_m:
        items.append(
            Item(
                f"{end}_width_deg", f"{word} half-power width", link.dish_width_deg(diameter_m, leg.frequency_ghz), "°"
            )
        )
    if loss_db := getattr(leg, f"{end}_loss_db"):
        items.append(Item(f"{end}_loss_db", f"{word} feeder loss", loss_db, "dB"))
    return gain_dbi, items


def _transmitter(leg: Leg) -> tuple[float, list[Item]]:
    gain_dbi, items = _antenna(leg, "tx", "Transmit")
    eirp_dbw = leg.eirp_dbw
    if eirp_dbw is None:
        power_dbw = leg.power_dbw if leg.power_dbm is None else leg.power_dbm - 30
        assert power_dbw is not None and gain_dbi is not None
        eirp_dbw = power_dbw + gain_dbi - leg.tx_loss_db
        items.insert(0, Item("power_dbw", "Transmitter power", power_dbw, "dBW"))
    return eirp_dbw, [*items, Item("eirp_dbw", "E.i.r.p.", eirp_dbw, "dBW")]


def _merits(name: str, leg: Leg, path: Path, gain_dbi: float | None) -> tuple[tuple[float, float] | None, list[Item]]:
    """G/T in clear sky and in the fade, with the noise that makes it."""
    if leg.g_over_t_db_k is not None:
        return (leg.g_over_t_db_k,) * 2, [
            Item("g_over_t_db_k", "G/T", leg.g_over_t_db_k, "dB/K", note="as given; no sky noise is added")
        ]
    amplifier_k = leg.amplifier_noise_k if leg.noise_figure_db is None else link.amplifier_noise_k(leg.noise_figure_db)
    if amplifier_k is None or gain_dbi is None:
        return None, [Item("g_over_t_db_k", "G/T", None, "dB/K", note="give g_over_t_db_k or noise_figure_db")]
    own_k = link.receiver_noise_k(amplifier_k, leg.rx_loss_db)
    if name == "downlink":
        clear_k, faded_k = (
            float(link.sky_noise_k(loss_db)) + leg.ground_noise_k for loss_db in (path.clear_db, path.absorbed_db)
        )
        items = [
            Item("sky_noise_k", "Sky noise", faded_k - leg.ground_noise_k, "K", 1),
            Item("ground_noise_k", "Ground noise", leg.ground_noise_k, "K", 1),
        ]
    else:
        clear_k = faded_k = link.ROOM_K
        items = [Item("ground_noise_k", "Antenna noise", link.ROOM_K, "K", 1, "the antenna looks at the Earth")]
    if leg.star_flux_jy:
        star_k = link.star_noise_k(leg.star_flux_jy, gain_dbi, leg.frequency_ghz)
        own_k += star_k
        items.append(Item("star_noise_k", "Radio star's noise", star_k, "K", 2))
    merits = (gain_dbi - float(decibels(clear_k + own_k)), gain_dbi - float(decibels(faded_k + own_k)))
    return merits, [
        *items,
        Item(
            "receiver_noise_k", "Feeder and receiver noise", link.receiver_noise_k(amplifier_k, leg.rx_loss_db), "K", 1
        ),
        Item("system_noise_k", "System noise", faded_k + own_k, "K", 1, "at the antenna's terminals"),
        Item("g_over_t_db_k", "G/T", merits[1], "dB/K"),
    ]


def _extras(name: str, leg: Leg) -> list[Item]:
    items = []
    if leg.range_rate_m_s is not None:
        items.append(
            Item("doppler_hz", "Doppler shift", link.doppler_hz(leg.range_rate_m_s, leg.frequency_ghz), "Hz", 1)
        )
    if leg.off_axis_deg:
        items.append(
            Item(
                "side_lobe_dbi",
                "Side-lobe envelope",
                link.side_lobe_dbi(leg.off_axis_deg),
                "dBi",
                1,
                f"at {leg.off_axis_deg:g}°",
            )
        )
    if name == "downlink" and (leg.rx_diameter_m or 0) >= _LARGE_DISH_M:
        items.append(
            Item(
                "large_station_db_k",
                "G/T asked of a large station",
                link.large_station_g_over_t_db_k(leg.frequency_ghz),
                "dB/K",
                1,
            )
        )
    return items


def _leg(name: str, leg: Leg, percent: float) -> tuple[list[Item], list[str]]:
    eirp_dbw, sending = _transmitter(leg)
    gain_dbi, receiving = _antenna(leg, "rx", "Receive")
    path = path_of(leg, percent, leg.tx_diameter_m if name == "uplink" else leg.rx_diameter_m)
    free_space_db = float(link.free_space_loss_db(path.distance_km, leg.frequency_ghz))
    launched_dbw = eirp_dbw - leg.extra_loss_db - path.mismatch_db
    merits, noise = _merits(name, leg, path, gain_dbi)

    items = [Item("frequency_ghz", "Frequency", leg.frequency_ghz, "GHz", 3), *sending]
    items += [Item("free_space_loss_db", "Free-space loss", free_space_db, "dB"), *path.items]
    if leg.extra_loss_db:
        along = f"{leg.extra_loss_db / leg.distance_km:.2f} dB/km" if leg.distance_km else ""
        items.append(Item("extra_loss_db", "Other loss", leg.extra_loss_db, "dB", note=along))
    items += [*receiving, *noise]
    for index, (key, word, loss_db) in enumerate(
        (("clear_", ", clear sky", path.clear_db), ("", ", in the fade", path.faded_db))
    ):
        pfd = received = ratio = None
        if loss_db is not None:
            pfd = eirp_dbw - leg.extra_loss_db - loss_db - float(spreading_loss_db(path.distance_km))
            isotropic_dbw = launched_dbw - loss_db - free_space_db
            received = None if gain_dbi is None else isotropic_dbw + gain_dbi - leg.rx_loss_db + 30
            if merits and leg.bandwidth_mhz:
                ratio = float(link.carrier_to_noise_db(isotropic_dbw, merits[index], leg.bandwidth_mhz))
        why = "the rain loss is not known" if loss_db is None else ""
        items.append(Item(f"{key}pfd_dbw_m2", f"Pfd{word}", pfd, "dB(W/m²)", note=why))
        if gain_dbi is not None:
            items.append(Item(f"{key}received_dbm", f"Received power{word}", received, "dBm", note=why))
        lacks = why or ("give bandwidth_mhz" if merits else "needs G/T")
        items.append(
            Item(
                f"{key}cn_db",
                f"C/N{word}",
                ratio,
                "dB",
                note=lacks if ratio is None else f"in {leg.bandwidth_mhz:g} MHz",
            )
        )
    return items + _extras(name, leg), path.models


def budget(spec: LinkFile) -> Budget:
    """Raises OutOfRangeError, which names the leg and the range."""
    month = spec.worst_month_percent or 99.0
    percent = spec.time_percent or annual_percent(100 - month)
    legs, models = {}, []
    for name, leg in spec.legs.items():
        try:
            legs[name], used = _leg(name, leg, percent)
        except OutOfRangeError as error:
            way_out = "" if "horizon" in str(error) else "; turn the atmosphere off for a budget without it"
            raise OutOfRangeError(f"{name}: {error}{way_out}") from None
        models += used

    basis = "" if spec.time_percent else f"for {month:g} % of the worst month"
    basis = basis if all(leg.atmosphere for leg in spec.legs.values()) else "the atmosphere is turned off"
    totals = [Item("time_percent", "The fade is exceeded for", percent, "% of the year", 3, basis)]
    if spec.intermodulation_db is not None:
        totals.append(Item("intermodulation_db", "Carrier to intermodulation", spec.intermodulation_db, "dB"))
    if spec.required_cn_db is not None:
        totals.append(Item("required_cn_db", "Required C/N", spec.required_cn_db, "dB"))
    for key, word in (("clear_", ", clear sky"), ("", ", in the fade")):
        ratios = [item.value for items in legs.values() for item in items if item.key == f"{key}cn_db"]
        known = [ratio for ratio in (*ratios, spec.intermodulation_db) if isinstance(ratio, float)]
        total = None if None in ratios else link.combined_db(known)
        margin = None if total is None or spec.required_cn_db is None else total - spec.required_cn_db
        note = (
            "needs the C/N of every path" if total is None else "both paths fade at once" * (len(legs) > 1 and not key)
        )
        totals.append(Item(f"{key}cn_db", f"Total C/N{word}", total, "dB", note=note))
        lacks = "needs the total C/N" if total is None else "give required_cn_db" * (margin is None)
        totals.append(Item(f"{key}margin_db", f"Margin{word}", margin, "dB", note=lacks))
    return Budget(spec.title, legs, totals, list(dict.fromkeys(models)))
