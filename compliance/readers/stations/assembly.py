"""Rows to stations. The checks run in the order written here, and a row gets only the first error that they find."""

from dataclasses import replace

import numpy as np

from compliance.models.stations import Stations
from compliance.physics.antennas import ALWAYS_SECTOR_FROM_DEG
from compliance.physics.arrays import Bools, Floats
from compliance.physics.separation import Pointing
from compliance.readers.files.sources import Library, Source
from compliance.readers.stations.aim import read_pointing
from compliance.readers.stations.bandwidths import Bandwidths, read_bandwidths, reject_bandwidth_too_wide_for_frequency
from compliance.readers.stations.densities import read_peak_density
from compliance.readers.stations.dishes import check_dish, reject_frequency_too_low_for_dish
from compliance.readers.stations.heights import NEAR, ground_under_antenna_m
from compliance.readers.stations.known import known
from compliance.readers.stations.patterns import Patterns, read_patterns
from compliance.readers.stations.powers import Powers, read_powers
from compliance.readers.stations.transhorizon import read_transhorizon
from compliance.readers.tables.records import Records


def _reject_blank(records: Records, key: str) -> None:
    records.reject(~records.gives(key), key, lambda _: "is blank; every station needs it")


def _reject_diffraction_toward_nothing(records: Records) -> None:
    loss_db = records.number("diffraction_loss_db")
    claims_a_loss = known(loss_db) & (loss_db > 0)
    records.reject(
        claims_a_loss & ~records.gives("diffraction_toward_deg"),
        "diffraction_loss_db",
        lambda row: f"of {loss_db[row]:g} dB needs diffraction_toward_deg, the longitude of one relay position",
    )


def _stations(
    records: Records,
    pointing: Pointing,
    bandwidths: Bandwidths,
    powers: Powers,
    peak_dbw_mhz: Floats,
    patterns: Patterns,
    transhorizon: Bools,
) -> Stations:
    return Stations(
        file=records.file,
        columns={binding.quantity.key: records.place_of(binding.quantity.key) for binding in records.bindings},
        table_row=np.arange(len(records)),
        line=records.lines,
        id=records.text("id"),
        name=records.text("name"),
        pointing=pointing,
        ground_m=ground_under_antenna_m(records, NEAR),
        ground_from_tile=records.is_from_tile("ground_m"),
        altitude_is_guessed=np.broadcast_to(False, len(records)),
        non_directional=records.non_directional,
        azimuth_derived=known(pointing.azimuth_deg) & ~records.gives("azimuth_deg"),
        elevation_derived=known(pointing.elevation_deg) & ~records.gives("elevation_deg"),
        frequency_mhz=records.number("frequency_mhz"),
        narrowest_mhz=bandwidths.narrowest_mhz,
        widest_mhz=bandwidths.widest_mhz,
        eirp_dbw=powers.eirp_dbw,
        declared_density_dbw_mhz=peak_dbw_mhz,
        antenna_power_dbw=powers.antenna_power_dbw,
        atpc_db=records.number_or("atpc_db", if_blank=0.0),
        transhorizon=transhorizon,
        gain_dbi=powers.gain_dbi,
        diameter_m=records.number("diameter_m"),
        beamwidth_deg=records.number("beamwidth_deg"),
        pattern=patterns.kind,
        water_vapour_g_m3=records.number("water_vapour_g_m3"),
        diffraction_loss_db=records.number("diffraction_loss_db"),
        diffraction_toward_deg=records.number("diffraction_toward_deg"),
        envelopes=patterns.envelopes,
    )


def assemble(records: Records, source: Source, library: Library, *, geometry_only: bool) -> Stations:
    """Every row as a station, the bad ones too, which get their errors."""
    _reject_blank(records, "latitude")
    _reject_blank(records, "longitude")
    if not geometry_only:
        _reject_blank(records, "frequency_mhz")

    pointing = read_pointing(records)
    bandwidths = read_bandwidths(records)
    powers = read_powers(records)
    peak_dbw_mhz = read_peak_density(records, powers.eirp_dbw, bandwidths)
    reject_frequency_too_low_for_dish(records, powers.gain_dbi, bandwidths.widest_mhz)
    reject_bandwidth_too_wide_for_frequency(records, bandwidths.widest_mhz)
    check_dish(records, powers.gain_dbi)
    _reject_diffraction_toward_nothing(records)
    patterns = read_patterns(records, source, library, powers.gain_dbi)
    transhorizon = read_transhorizon(records)
    stations = _stations(records, pointing, bandwidths, powers, peak_dbw_mhz, patterns, transhorizon)
    if geometry_only:
        # With no gain, a narrower beam cannot be told from that of a small dish.
        is_a_sector = stations.beamwidth_deg >= ALWAYS_SECTOR_FROM_DEG
        return replace(stations, beamwidth_deg=np.where(is_a_sector, stations.beamwidth_deg, np.nan))
    return stations


def good_stations(stations: Stations, records: Records) -> Stations:
    """The stations of the rows that have no error, with the doubts about them."""
    records.row_log.report_unlisted_errors()
    stations = replace(stations, doubts=tuple(records.doubts))
    return stations.take(~records.bad) if records.bad.any() else stations
