"""Stations that lie outside the Region which the run states.

They may be overseas, so the rules judge them in the shared bands of both Regions. Or a longitude has lost its sign,
and then the station sees another sky.
"""

from dataclasses import replace

import numpy as np

from compliance.geography.regions import OFFSHORE_KM, TOLERANCE_KM, possible_regions, region_words, regions_other_than
from compliance.models.doubts import ColumnPlace, Doubt, Reading
from compliance.models.stations import Stations
from compliance.notation.wording import east_west, place, plural
from compliance.physics.arrays import Bools, Floats, Ints
from compliance.problems import Log, Problem


def _longitude_column(stations: Stations) -> ColumnPlace:
    return stations.columns.get("longitude", ColumnPlace("longitude", number=None))


def _warning(stations: Stations, region: int, rows: Ints, other_regions: dict[int, Bools]) -> Problem:
    """One for all of the rows, on the first."""
    first = rows.item(0)
    column = _longitude_column(stations)
    site = place(stations.pointing.latitude_deg[first], stations.pointing.longitude_deg[first])
    message = (
        f"{column.header} puts the station at {site}, in {region_words(other_regions, first)} and not in "
        f"Region {region}; the shared bands of both apply to it"
    )
    if len(rows) > 1:
        message += f" ({plural(len(rows) - 1, 'more row')} outside Region {region})"
    return Problem(stations.file, stations.line.item(first), column.header, message, column_number=column.number)


def _may_have_lost_sign(region: int, latitude_deg: Floats, longitude_deg: Floats) -> Bools:
    """Of some places outside the Region, those that make sense inside it with east and west exchanged."""
    mirror_in_region = possible_regions(latitude_deg, -longitude_deg)[region]
    if not mirror_in_region.any():
        return mirror_in_region

    # The borders bring in shapely, which most checks of stations do without.
    from compliance.geography.land import all_land

    # A station on Guam is where it says, since its mirror image is in the open ocean.
    is_ashore = all_land().is_near(latitude_deg, longitude_deg, TOLERANCE_KM)
    mirror_far_at_sea = ~all_land().is_near(latitude_deg, -longitude_deg, OFFSHORE_KM)
    return mirror_in_region & ~(is_ashore & mirror_far_at_sea)


def _by_table_row(stations: Stations, values: Floats) -> Floats:
    spread = np.full(stations.table_row.max() + 1, np.nan)
    spread[stations.table_row] = values
    return spread


def _lost_sign(stations: Stations, region: int, rows: Ints) -> Doubt:
    pointing = stations.pointing
    mirrored_deg = _by_table_row(stations, -pointing.longitude_deg)
    reading = Reading(longitude_deg=mirrored_deg)
    if stations.azimuth_derived[rows].any():
        # The far end is near the station, so it has lost its sign too, and the whole hop is mirrored.
        azimuth_deg = np.where(stations.azimuth_derived, -pointing.azimuth_deg % 360, pointing.azimuth_deg)
        reading = replace(reading, azimuth_deg=_by_table_row(stations, azimuth_deg))
    return Doubt(
        rows=stations.table_row[rows],
        column=_longitude_column(stations),
        reason=lambda row: (
            f"is {east_west(-mirrored_deg[row])}, outside Region {region}, "
            f"and may have the wrong sign: {east_west(mirrored_deg[row])} is inside it"
        ),
        settle="correct the sign, or check the station with its own Region or with none",
        reading=reading,
    )


def checked_against_region(stations: Stations, region: int, log: Log) -> Stations:
    """The stations, with a doubt about those whose longitude may have the wrong sign."""
    latitude_deg, longitude_deg = stations.pointing.latitude_deg, stations.pointing.longitude_deg
    other_regions = regions_other_than(region, latitude_deg, longitude_deg)
    outside = np.flatnonzero(np.any(list(other_regions.values()), axis=0))
    if not len(outside):
        return stations
    log.warnings.append(_warning(stations, region, outside, other_regions))

    doubted = outside[_may_have_lost_sign(region, latitude_deg[outside], longitude_deg[outside])]
    if not len(doubted):
        return stations
    return replace(stations, doubts=(*stations.doubts, _lost_sign(stations, region, doubted)))
