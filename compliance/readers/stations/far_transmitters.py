"""The transmitter at the far end of a hop, in a table that has both ends on one row.

Only the near end is a station of the run. The far one is judged as a doubt, so that it cannot fail unnoticed.
It points back along the hop, and what the row does not say of it is taken from the near end.
"""

from dataclasses import replace

import numpy as np

from compliance.models.doubts import Reading
from compliance.models.stations import Stations
from compliance.notation.units import DIPOLE_DBI, Unit
from compliance.physics.antennas import F699
from compliance.physics.arrays import Floats
from compliance.physics.earth import HopEnd, aim_at_far_end
from compliance.readers.stations.heights import FAR, ground_under_antenna_m
from compliance.readers.stations.known import known
from compliance.readers.stations.unread import doubt_column, unit_of, unread_of
from compliance.readers.tables.records import Records
from compliance.readers.tables.suspect_cells import Figures
from compliance.readers.tables.topics import Topic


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
        non_directional=np.zeros(len(records), bool),
        diffraction_loss_db=np.full(len(records), np.nan),
    )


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
    # Where the far end states no e.i.r.p., its feeder is taken to be like the near one.
    fed_power_dbw = power_dbw - np.nan_to_num(records.number("feeder_loss_db"))
    eirp_dbw = np.where(known(stated_eirp_dbw), stated_eirp_dbw, fed_power_dbw + gain_dbi)

    reading = replace(
        _place_and_aim(records, stations),
        frequency_mhz=np.where(is_a_frequency, far_frequency_mhz, stations.frequency_mhz),
        eirp_dbw=eirp_dbw,
        antenna_power_dbw=np.where(known(eirp_dbw, gain_dbi), eirp_dbw - gain_dbi, fed_power_dbw),
        declared_density_dbw_mhz=stations.declared_density_dbw_mhz + eirp_dbw - stations.eirp_dbw,
        more_power_db=np.zeros(len(records)),
        gain_dbi=gain_dbi,
        diameter_m=np.where(has_own_antenna, np.nan, stations.diameter_m),
        beamwidth_deg=np.where(has_own_antenna, np.nan, stations.beamwidth_deg),
        pattern=np.where(has_own_antenna, F699, stations.pattern),
        is_another_station=True,
    )
    transmits = np.any([np.isfinite(figures.highest) | figures.unreadable for figures in levels], axis=0)
    doubt_column(
        records,
        levels[0],
        transmits,
        lambda _: "shows a second transmitter, at the far end, that may have to be checked too",
        settle="give the far end's transmitter a row of its own, and list its columns under ignore in a map",
        reading=reading,
    )
