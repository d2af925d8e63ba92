"""The keys of a link budget that are given, and that have no effect beside the others."""

from compliance.models.links import Leg, LegKind


def _idle_on_the_path(kind: LegKind, leg: Leg) -> dict[str, str]:
    if kind is LegKind.hop:
        return {
            "satellite_latitude": "a hop has no satellite",
            "satellite_altitude_km": "a hop has no satellite",
            "magnetic_field_ut": "a hop does not cross the ionosphere",
        }
    idle = {"water_vapour_g_m3": "a satellite path takes its water vapour from the map of P.836"}
    if leg.tec_el_m2 is None:
        idle["magnetic_field_ut"] = "the Faraday rotation needs tec_el_m2"
    return idle


def _idle_at_the_receiver(kind: LegKind, leg: Leg) -> dict[str, str]:
    idle = {}
    if leg.g_over_t_db_k is not None:
        idle["ground_noise_k"] = idle["star_flux_jy"] = "g_over_t_db_k already holds all the noise"
    elif leg.noise_figure_db is None and leg.amplifier_noise_k is None:
        idle["ground_noise_k"] = idle["star_flux_jy"] = "the noise needs noise_figure_db or amplifier_noise_k"
    elif kind is not LegKind.downlink:
        idle["ground_noise_k"] = "this receiver looks at the Earth, whose noise is taken as 290 K"
    if leg.rx_gain_dbi is None and leg.rx_diameter_m is None:
        idle["rx_loss_db"] = "the received power needs rx_gain_dbi or rx_diameter_m, and a G/T already holds the loss"
    return idle


def _uses_efficiency(kind: LegKind, leg: Leg) -> bool:
    gives_tx_gain = leg.tx_diameter_m is not None and leg.tx_gain_dbi is None
    gives_rx_gain = leg.rx_diameter_m is not None and leg.rx_gain_dbi is None
    earth_station_dish_m = leg.tx_diameter_m if kind is LegKind.uplink else leg.rx_diameter_m
    averages_scintillation = kind is not LegKind.hop and earth_station_dish_m is not None
    return gives_tx_gain or gives_rx_gain or averages_scintillation


def idle_keys(kind: LegKind, leg: Leg) -> dict[str, str]:
    """Each with the reason. What only the atmosphere needs is not among them, since turning it off is no slip."""
    idle = _idle_on_the_path(kind, leg) | _idle_at_the_receiver(kind, leg)
    if not _uses_efficiency(kind, leg):
        idle["efficiency"] = "no gain is worked out from a diameter"
    given = leg.model_dump(exclude_unset=True, exclude_none=True)
    return {key: f"has no effect, since {reason}; leave it out" for key, reason in idle.items() if key in given}
