"""A link budget, as its file or its flags spell it."""

from enum import StrEnum
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from compliance.models.fields import Latitude, Longitude, Number, Strict, between

GainDbi = Annotated[Number, between(-20, 90)]
DiameterM = Annotated[Number, between(0.01, 100)]
LossDb = Annotated[Number, between(0, 200)]
Polarization = Literal["circular", "horizontal", "vertical"]
RatioDb = Annotated[Number, between(-50, 100)]


def _count_given(*values: float | None) -> int:
    return len(values) - values.count(None)


class LegKind(StrEnum):
    """The values are the names of the tables in a budget file."""

    uplink = "uplink"
    downlink = "downlink"
    hop = "hop"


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
    tx_gain_dbi: GainDbi | None = None
    tx_diameter_m: DiameterM | None = None
    tx_loss_db: LossDb = 0.0
    efficiency: Annotated[Number, between(0.05, 1)] = 0.65
    rx_gain_dbi: GainDbi | None = None
    rx_diameter_m: DiameterM | None = None
    rx_loss_db: LossDb = 0.0
    g_over_t_db_k: RatioDb | None = Field(default=None, description="Taken to allow for sky noise already")
    noise_figure_db: Annotated[Number, between(0, 40)] | None = None
    amplifier_noise_k: Annotated[Number, between(0, 1e5)] | None = None
    ground_noise_k: Annotated[Number, between(0, 300)] = 30.0
    extra_loss_db: LossDb = 0.0
    polarization: Polarization = "circular"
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
        self._check_ends()
        self._check_transmitter()
        self._check_receiver()
        if self.bandwidth_mhz is not None and self.bandwidth_mhz > self.frequency_ghz * 1000:
            raise ValueError("bandwidth_mhz is over the frequency; is it in kHz?")
        if self.distance_km is not None and _count_given(self.tec_el_m2, self.tec_rate_el_m2_s) > 0:
            raise ValueError("a hop does not cross the ionosphere")
        return self

    def _check_ends(self) -> None:
        coordinates = _count_given(self.latitude, self.longitude)
        if self.distance_km is None:
            is_complete = self.satellite_deg is not None and coordinates == 2
        else:
            # A hop may say where it is, but not by one coordinate alone.
            is_complete = self.satellite_deg is None and coordinates != 1
        if not is_complete:
            raise ValueError("give latitude, longitude and satellite_deg, or for a hop, distance_km")

    def _check_transmitter(self) -> None:
        if _count_given(self.eirp_dbw, self.power_dbw, self.power_dbm) != 1:
            raise ValueError("give one of eirp_dbw, power_dbw and power_dbm")
        has_eirp = self.eirp_dbw is not None
        has_antenna = _count_given(self.tx_gain_dbi, self.tx_diameter_m) > 0
        if not has_eirp and not has_antenna:
            raise ValueError("a power needs tx_gain_dbi or tx_diameter_m")
        if has_eirp and self.tx_loss_db > 0:
            raise ValueError("eirp_dbw already holds tx_loss_db")

    def _check_receiver(self) -> None:
        if _count_given(self.g_over_t_db_k, self.noise_figure_db, self.amplifier_noise_k) > 1:
            raise ValueError("give only one of g_over_t_db_k, noise_figure_db and amplifier_noise_k")
        has_amplifier = _count_given(self.noise_figure_db, self.amplifier_noise_k) > 0
        has_antenna = _count_given(self.rx_gain_dbi, self.rx_diameter_m) > 0
        if has_amplifier and not has_antenna:
            raise ValueError("a noise figure or temperature needs rx_gain_dbi or rx_diameter_m")


class Hop(Leg):
    """A terrestrial path. Nearly all are linearly polarized, and rain takes the most from a horizontal one."""

    polarization: Polarization = "horizontal"


class LinkFile(Strict):
    """A downlink, an uplink, both, or a terrestrial hop."""

    title: str = Field(default="Link budget", min_length=1, max_length=200)
    time_percent: Annotated[Number, between(0.001, 5)] | None = Field(
        default=None, description="Outage, as a share of the year"
    )
    worst_month_percent: Annotated[Number, between(90, 99.99)] | None = Field(
        default=None, description="Availability; default 99"
    )
    required_cn_db: RatioDb | None = None
    intermodulation_db: RatioDb | None = Field(default=None, description="Carrier to intermodulation noise")
    uplink: Leg | None = None
    downlink: Leg | None = None
    hop: Hop | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        has_hop = self.hop is not None
        has_satellite = self.uplink is not None or self.downlink is not None
        both_or_neither = has_hop == has_satellite
        if both_or_neither:
            raise ValueError("give [downlink], [uplink] or both; or else [hop]")
        if _count_given(self.time_percent, self.worst_month_percent) > 1:
            raise ValueError("give time_percent or worst_month_percent, not both")
        for name, leg in self.legs.items():
            if has_hop and leg.distance_km is None:
                raise ValueError(f"[{name}] takes distance_km")
            if has_satellite and leg.distance_km is not None:
                raise ValueError(f"[{name}] takes satellite_deg")
        if self.uplink and self.downlink and self.uplink.bandwidth_mhz != self.downlink.bandwidth_mhz:
            raise ValueError("the uplink and the downlink need the same bandwidth_mhz for their C/N to add")
        return self

    @property
    def legs(self) -> dict[LegKind, Leg]:
        """The legs that are given, by the names of their tables."""
        legs = {LegKind.uplink: self.uplink, LegKind.downlink: self.downlink, LegKind.hop: self.hop}
        return {name: leg for name, leg in legs.items() if leg is not None}
