"""The transmitter at the far end of a hop, in a table that has both ends on one row.

Only the near end is a station of the run. The far one is judged as a doubt, so that it cannot fail unnoticed.
It points back along the hop, and what the row does not say of it is taken from the near end.
"""

from dataclasses import replace

import numpy as np

from compliance.models.doubts import Reading
from compliance.models.stations import Stations
from compliance.notation.units import DIPOLE_DBI, FREQUENCY, Unit
from compliance.physics.antennas import F699
from compliance.physics.arrays import Bools, Floats, decibels
from compliance.physics.earth import HopEnd, aim_at_far_end
from compliance.readers.stations.heights import FAR, ground_under_antenna_m
from compliance.readers.stations.known import known
from compliance.readers.stations.unread import doubt_column, unit_of, unread_of
from compliance.readers.tables.records import Records
from compliance.readers.tables.suspect_cells import Figures
from compliance.readers.tables.topics import Topic

_OWN_ROW = "give the far end's transmitter a row of its own, and list its columns under ignore in a map"


def _in_own_unit(figures: Figures, unit_at_near_end: Unit | None) -> Floats:
    without_unit = np.nan if unit_at_near_end is None else unit_at_near_end.convert(figures.highest)
    return np.where(figures.has_unit, figures.highest, without_unit)


def _highest(records: Records, columns: list[Figures], key: str) -> Floats:
    """Of some columns of one quantity, the highest in each row, or NaN."""
    highest = np.full(len(records), np.nan)
    for figures in columns:
        highest = np.fmax(highest, _in_own_unit(figures, unit_of(records, key)))
    return highest


def _place_and_aim(records: Records, stations: Stations) -> Reading:
    """Without the far end's coordinates, it stands in for the near end with an unknown aim."""
    near = stations.pointing
    far_latitude_deg, far_longitude_deg = records.number("rx_latitude"), records.number("rx_longitude")
    summed_m = records.number("rx_ground_m") + records.number("rx_mast_m")
    far_altitude_m = np.fmax(records.number("rx_altitude_m"), summed_m)
    look_back = aim_at_far_end(
        HopEnd(latitude_deg=far_latitude_deg, longitude_deg=far_longitude_deg, altitude_m=far_altitude_m),
        HopEnd(latitude_deg=near.latitude_deg, longitude_deg=near.longitude_deg, altitude_m=near.altitude_m),
    )
    is_placed = known(far_latitude_deg, far_longitude_deg)
    return Reading(
        latitude_deg=np.where(is_placed, far_latitude_deg, near.latitude_deg),
        longitude_deg=np.where(is_placed, far_longitude_deg, near.longitude_deg),
        azimuth_deg=look_back.azimuth_deg,
        elevation_deg=look_back.elevation_deg,
        altitude_m=far_altitude_m,
        horizon_m=np.minimum(far_altitude_m, 0),
        ground_m=ground_under_antenna_m(records, FAR),
        ground_from_tile=records.is_from_tile(FAR.ground),
        non_directional=np.zeros(len(records), bool),
        diffraction_loss_db=np.full(len(records), np.nan),
    )


def _widths_mhz(records: Records, stations: Stations) -> tuple[Floats, Floats]:
    """The narrowest and the widest emission: its own if the row gives any, or else the near end's."""
    narrowest_mhz = widest_mhz = np.full(len(records), np.nan)
    unit = unit_of(records, "bandwidth_mhz") or FREQUENCY["mhz"]
    for figures in unread_of(records, Topic.FAR_WIDTH):
        narrowest_mhz = np.fmin(narrowest_mhz, np.where(figures.has_unit, figures.lowest, unit.convert(figures.lowest)))
        widest_mhz = np.fmax(widest_mhz, _in_own_unit(figures, unit))
    has_own = known(narrowest_mhz) & (narrowest_mhz > 0)
    return np.where(has_own, narrowest_mhz, stations.narrowest_mhz), np.where(has_own, widest_mhz, stations.widest_mhz)


def _power_control_db(records: Records, stations: Stations) -> Floats:
    """The more of its own and the near end's. A bare yes is an unknown amount, unless one of those gives it."""
    columns = unread_of(records, Topic.FAR_POWER_CONTROL)
    amounts_db = [np.fmax(np.abs(figures.lowest), np.abs(figures.highest)) for figures in columns]
    atpc_db: Floats = np.fmax.reduce([stations.atpc_db, *amounts_db])
    for figures in columns:
        atpc_db = np.where(figures.without_figure & (atpc_db == 0), np.nan, atpc_db)
    return atpc_db


def _on_other_slopes(records: Records, stations: Stations, far: Reading) -> list[tuple[Bools, Reading]]:
    """A doubt that makes the hop steeper from the near end tilts the far beam the other way."""
    assert far.elevation_deg is not None
    others = []
    for doubt in records.doubts:
        if doubt.reading.elevation_deg is not None:
            rows = np.isin(np.arange(len(records)), doubt.rows) & stations.elevation_derived
            steeper_deg = doubt.reading.elevation_deg - stations.pointing.elevation_deg
            others.append((rows, replace(far, elevation_deg=np.clip(far.elevation_deg - steeper_deg, -90, 90))))
    return others


def doubt_far_transmitters(records: Records, stations: Stations) -> None:
    levels = unread_of(records, Topic.FAR_LEVEL)
    if not levels:
        return
    far_gain_dbi = _highest(records, unread_of(records, Topic.FAR_GAIN), "gain_dbi")
    has_own_antenna = known(far_gain_dbi)
    gain_dbi = np.where(has_own_antenna, far_gain_dbi, stations.gain_dbi)
    far_frequency_mhz = _highest(records, unread_of(records, Topic.FAR_FREQUENCY), "frequency_mhz")
    is_a_frequency = known(far_frequency_mhz) & (far_frequency_mhz > 0)

    of_eirp = [figures for figures in levels if figures.words.say_eirp]
    of_erp = [figures for figures in levels if figures.words.say_radiated and figures not in of_eirp]
    of_power = [figures for figures in levels if not figures.words.say_radiated]
    stated_eirp_dbw = np.fmax(_highest(records, of_eirp, "eirp_dbw"), _highest(records, of_erp, "erp_dbw") + DIPOLE_DBI)
    power_dbw = _highest(records, of_power, "power_dbw")
    # Its feeder is taken to be like the near one, unless a column gives it less loss.
    feeder_loss_db = np.nan_to_num(records.number("feeder_loss_db"))
    for figures in unread_of(records, Topic.FAR_LOSS):
        feeder_loss_db = np.fmin(feeder_loss_db, np.abs(figures.lowest))
    fed_power_dbw = power_dbw - feeder_loss_db
    # A power and a gain of its own may contradict its e.i.r.p., and then the higher counts.
    from_power = ~known(stated_eirp_dbw) | has_own_antenna
    eirp_dbw = np.fmax(stated_eirp_dbw, np.where(from_power, fed_power_dbw + gain_dbi, np.nan))
    narrowest_mhz, widest_mhz = _widths_mhz(records, stations)
    like_near_dbw_mhz = stations.declared_density_dbw_mhz + eirp_dbw - stations.eirp_dbw
    own_dbw_mhz = _highest(records, unread_of(records, Topic.FAR_DENSITY), "eirp_density_dbw_mhz")
    declared_dbw_mhz = np.fmax(like_near_dbw_mhz, own_dbw_mhz)
    mean_dbw_mhz = eirp_dbw - decibels(np.maximum(narrowest_mhz, 1))

    reading = replace(
        _place_and_aim(records, stations),
        frequency_mhz=np.where(is_a_frequency, far_frequency_mhz, stations.frequency_mhz),
        eirp_dbw=eirp_dbw,
        antenna_power_dbw=np.where(known(eirp_dbw, gain_dbi), eirp_dbw - gain_dbi, fed_power_dbw),
        declared_density_dbw_mhz=np.where(mean_dbw_mhz > declared_dbw_mhz, mean_dbw_mhz, declared_dbw_mhz),
        more_power_db=np.zeros(len(records)),
        gain_dbi=gain_dbi,
        diameter_m=np.where(has_own_antenna, np.nan, stations.diameter_m),
        beamwidth_deg=np.where(has_own_antenna, np.nan, stations.beamwidth_deg),
        pattern=np.where(has_own_antenna, F699, stations.pattern),
        is_another_station=True,
    )
    # Without columns of its own, these stay the near end's, and so keep the doubts about them.
    if unread_of(records, Topic.FAR_WIDTH):
        reading = replace(reading, narrowest_mhz=narrowest_mhz, widest_mhz=widest_mhz)
    if unread_of(records, Topic.FAR_POWER_CONTROL):
        reading = replace(reading, atpc_db=_power_control_db(records, stations))
    transmits = np.any([np.isfinite(figures.highest) | figures.unreadable for figures in levels], axis=0)
    other_slopes = _on_other_slopes(records, stations, reading)
    doubt_column(
        records,
        levels[0],
        transmits,
        lambda _: "shows a second transmitter, at the far end, that may have to be checked too",
        settle=_OWN_ROW,
        reading=reading,
    )
    for rows, on_other_slope in other_slopes:
        doubt_column(
            records,
            levels[0],
            transmits & rows,
            lambda _: "shows a second transmitter, at the far end, whose aim rests on a height that is in doubt",
            settle=_OWN_ROW,
            reading=on_other_slope,
        )
