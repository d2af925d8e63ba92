"""A link budget, as its file or its flags spell it."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from compliance.models.fields import Latitude, Longitude, Number, Strict, between

Gain = Annotated[Number, between(-20, 90)]
Diameter = Annotated[Number, between(0.01, 100)]
Loss = Annotated[Number, between(0, 200)]
Ratio = Annotated[Number, between(-50, 100)]


def _given(model: Strict, *keys: str) -> int:
    return sum(getattr(model, key) is not None for key in keys)


class Leg(Strict):
    """One path, from a transmitter to a receiver."""

    frequency_ghz: Annotated[Number, between(0.03, 350)]
    bandwidth_mhz: Annotated[Number, between(1e-6, 20_000)] | None = None
    latitude: Latitude | None = None
    longitude: Longitude | None = None
    altitude_m: Annotated[Number, between(-500, 9000)] | None = Field(default=None, description="Default: from the map")
    satellite_deg: Longitude | None = None
    satellite_latitude: Latitude = 0.0
    satellite_altitude_km: Annotated[Number, between(100, 1e6)] | None = Field(
        default=None, description="Default: geostationary"
    )
    distance_km: Annotated[Number, between(0.001, 1000)] | None = Field(
        default=None, description="Of a terrestrial hop"
    )
    eirp_dbw: Annotated[Number, between(-100, 120)] | None = None
    power_dbw: Annotated[Number, between(-100, 70)] | None = None
    power_dbm: Annotated[Number, between(-70, 100)] | None = None
    tx_gain_dbi: Gain | None = None
    tx_diameter_m: Diameter | None = None
    tx_loss_db: Loss = 0.0
    efficiency: Annotated[Number, between(0.05, 1)] = 0.65
    rx_gain_dbi: Gain | None = None
    rx_diameter_m: Diameter | None = None
    rx_loss_db: Loss = 0.0
    g_over_t_db_k: Ratio | None = Field(default=None, description="Taken to allow for sky noise already")
    noise_figure_db: Annotated[Number, between(0, 40)] | None = None
    amplifier_noise_k: Annotated[Number, between(0, 1e5)] | None = None
    ground_noise_k: Annotated[Number, between(0, 300)] = 30.0
    extra_loss_db: Loss = 0.0
    polarization: Literal["circular", "horizontal", "vertical"] = "circular"
    atmosphere: bool = True
    water_vapour_g_m3: Annotated[Number, between(0, 35)] = Field(default=7.5, description="Of a hop, at sea level")
    tec_el_m2: Annotated[Number, between(1e14, 1e20)] | None = Field(
        default=None, description="Vertical electron content"
    )
    tec_rate_el_m2_s: Annotated[Number, between(-1e18, 1e18)] | None = None
    magnetic_field_ut: Annotated[Number, between(0, 100)] = Field(default=50.0, description="Along the path")
    range_rate_m_s: Annotated[Number, between(-50_000, 50_000)] | None = Field(
        default=None, description="Positive away"
    )
    star_flux_jy: Annotated[Number, between(0, 1e9)] | None = Field(
        default=None, description="Of a radio star in the beam"
    )
    off_axis_deg: Annotated[Number, between(1, 180)] | None = Field(
        default=None, description="For the side-lobe envelope"
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        powered, antenna = (_given(self, "power_dbw", "power_dbm"), _given(self, "tx_gain_dbi", "tx_diameter_m"))
        noise = _given(self, "g_over_t_db_k", "noise_figure_db", "amplifier_noise_k")
        faults = {
            "give latitude, longitude and satellite_deg, or for a hop, distance_km": (
                _given(self, "satellite_deg", "distance_km") != 1
                or _given(self, "latitude", "longitude") not in ((2,) if self.distance_km is None else (0, 2))
            ),
            "give one of eirp_dbw, power_dbw and power_dbm": powered + _given(self, "eirp_dbw") != 1,
            "a power needs tx_gain_dbi or tx_diameter_m": powered and not antenna,
            "eirp_dbw already holds tx_loss_db": not powered and self.tx_loss_db,
            "give only one of g_over_t_db_k, noise_figure_db and amplifier_noise_k": noise > 1,
            "a noise figure or temperature needs rx_gain_dbi or rx_diameter_m": (
                noise and not _given(self, "g_over_t_db_k", "rx_gain_dbi", "rx_diameter_m")
            ),
            "bandwidth_mhz is over the frequency; is it in kHz?": (self.bandwidth_mhz or 0) > self.frequency_ghz * 1000,
            "a hop does not cross the ionosphere": self.distance_km and _given(self, "tec_el_m2", "tec_rate_el_m2_s"),
        }
        if fault := next((text for text, holds in faults.items() if holds), None):
            raise ValueError(fault)
        return self


class LinkFile(Strict):
    """A downlink, an uplink, both, or a terrestrial hop."""

    title: str = Field(default="Link budget", min_length=1, max_length=200)
    time_percent: Annotated[Number, between(0.001, 5)] | None = Field(
        default=None, description="Outage, as a share of the year"
    )
    worst_month_percent: Annotated[Number, between(90, 99.99)] | None = Field(
        default=None, description="Availability; default 99"
    )
    required_cn_db: Ratio | None = None
    intermodulation_db: Ratio | None = Field(default=None, description="Carrier to intermodulation noise")
    uplink: Leg | None = None
    downlink: Leg | None = None
    hop: Leg | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if bool(self.hop) == bool(self.uplink or self.downlink):
            raise ValueError("give [downlink], [uplink] or both; or else [hop]")
        if _given(self, "time_percent", "worst_month_percent") > 1:
            raise ValueError("give time_percent or worst_month_percent, not both")
        for name, leg in self.legs.items():
            if (name == "hop") != (leg.distance_km is not None):
                raise ValueError(f"[{name}] takes {'distance_km' if name == 'hop' else 'satellite_deg'}")
        if self.uplink and self.downlink and self.uplink.bandwidth_mhz != self.downlink.bandwidth_mhz:
            raise ValueError("the uplink and the downlink need the same bandwidth_mhz for their C/N to add")
        return self

    @property
    def legs(self) -> dict[str, Leg]:
        return {name: leg for name in ("uplink", "downlink", "hop") if (leg := getattr(self, name))}
