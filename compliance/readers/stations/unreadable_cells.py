"""Cells of unread columns that should hold a figure and give none, such as #REF!. Their quantity is then unknown."""

import numpy as np

from compliance.models.doubts import Reading
from compliance.models.stations import Stations
from compliance.physics.arrays import Bools
from compliance.problems import Problem
from compliance.readers.stations.unread import doubt_column
from compliance.readers.tables.records import Records
from compliance.readers.tables.topics import Topic

_SETTLE = "correct the cell, or list the column under ignore in a map"


def _unknown_readings(records: Records, stations: Stations) -> dict[Topic, tuple[Bools, Reading]]:
    """By topic, the rows in which it can matter, and their reading. Levels are weighed with those that are legible."""
    unknown = np.broadcast_to(np.nan, len(records))
    every_row = np.ones(len(records), bool)
    eirp_dbw = np.where(records.gives("power_dbw"), np.nan, stations.eirp_dbw)
    elevation_deg = np.where(stations.elevation_derived, np.nan, stations.pointing.elevation_deg)
    return {
        Topic.WIDTH: (every_row, Reading(narrowest_mhz=unknown, widest_mhz=unknown, declared_density_dbw_mhz=unknown)),
        Topic.GAIN: (every_row, Reading(gain_dbi=unknown, eirp_dbw=eirp_dbw, declared_density_dbw_mhz=unknown)),
        Topic.DIAMETER: (every_row, Reading(gain_dbi=unknown, diameter_m=unknown)),
        Topic.BEAMWIDTH: (~stations.non_directional, Reading(azimuth_deg=unknown)),
        Topic.AZIMUTH: (~stations.non_directional, Reading(azimuth_deg=unknown)),
        Topic.TILT: (every_row, Reading(elevation_deg=unknown)),
        Topic.GROUND: (
            records.gives("altitude_m"),
            Reading(altitude_m=unknown, horizon_m=unknown, elevation_deg=elevation_deg),
        ),
        Topic.FAR_GROUND: (records.gives("rx_altitude_m") & stations.elevation_derived, Reading(elevation_deg=unknown)),
    }


def doubt_unreadable_cells(records: Records, stations: Stations) -> None:
    columns = [figures for figures in records.unread if figures.unreadable.any()]
    if not columns:
        return
    readings = _unknown_readings(records, stations)
    for figures in columns:
        if figures.topic in readings:
            matters, reading = readings[figures.topic]
            rows = figures.unreadable & matters
            doubt_column(records, figures, rows, lambda _: "has no clear figure", settle=_SETTLE, reading=reading)
        elif figures.topic is Topic.FREQUENCY:
            # No one reading stands for every frequency.
            message = f"{figures.place} is not read, and has no clear frequency. To settle it, {_SETTLE}"
            table_rows = tuple(np.flatnonzero(figures.unreadable).tolist())
            line = records.lines.item(table_rows[0])
            header, number = figures.place
            doubt = Problem(records.file, line, header, message, number, table_rows=table_rows, message_for_one=message)
            records.log.doubts.append(doubt)
