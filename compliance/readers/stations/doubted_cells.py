"""The doubts that are weighed against a row as it was read, once it is a station."""

from compliance.models.stations import Stations
from compliance.readers.stations.doubted_frequencies import doubt_placeholder_frequencies
from compliance.readers.stations.doubted_levels import doubt_levels
from compliance.readers.tables.records import Records


def doubt_what_was_read(records: Records, stations: Stations) -> None:
    """``stations`` has one for each row, the bad ones too."""
    far_m = records.number("rx_ground_m")
    if records.unread:
        from compliance.readers.stations.assumed_heights import doubt_assumed_heights
        from compliance.readers.stations.unread import stand_ins_for_lost_cells
        from compliance.readers.stations.unread_aims import doubt_unread_aims, far_ground_m
        from compliance.readers.stations.unread_antennas import doubt_unread_antennas
        from compliance.readers.stations.unread_levels import doubt_unread_levels
        from compliance.readers.stations.unread_spectrum import doubt_unread_spectrum
        from compliance.readers.stations.unreadable_cells import doubt_unreadable_cells

        records.unread += stand_ins_for_lost_cells(records)
        # Of two doubts that set one value the later counts, so the gain goes before the levels that add to it.
        doubt_unread_antennas(records, stations)
        doubt_unread_levels(records, stations)
        doubt_unread_spectrum(records, stations)
        doubt_unread_aims(records, stations)
        doubt_assumed_heights(records, stations)
        doubt_unreadable_cells(records, stations)
        far_m = far_ground_m(records)
    doubt_levels(records, stations)
    doubt_placeholder_frequencies(records)
    has_further_heights = any(records.has(key) for key in ("ground_m", "mast_m", "rx_ground_m"))
    if has_further_heights or any(binding.may_be_a_height for binding in records.bindings):
        from compliance.readers.stations.doubted_heights import doubt_heights

        doubt_heights(records, stations, far_ground_m=far_m)
    if records.unread:
        from compliance.readers.stations.far_transmitters import doubt_far_transmitters

        # It comes last, so that no doubt about the near end changes its place or its power.
        doubt_far_transmitters(records, stations)
