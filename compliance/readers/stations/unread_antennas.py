"""Unread columns that may describe a harsher antenna than was read."""

import numpy as np

from compliance.models.doubts import Reading
from compliance.models.quantities import QUANTITIES
from compliance.models.stations import Stations
from compliance.notation.units import GAIN, LENGTH
from compliance.physics import antennas
from compliance.physics.arrays import Bools, Floats, decibels
from compliance.readers.stations.dishes import dish_of_beam, judged_d_over_lambda
from compliance.readers.stations.known import known
from compliance.readers.stations.powers import stated_eirp_dbw
from compliance.readers.stations.unread import doubt_column, in_first_likely_unit, map_or_ignore, unit_of, unread_of
from compliance.readers.tables import lexicon
from compliance.readers.tables.records import Records
from compliance.readers.tables.suspect_cells import Figures
from compliance.readers.tables.topics import Topic

# Catalogues give the gain at both ends of a band, and a dish's size by its trade name.
_SAME_GAIN_DB = 0.1
_SAME_DIAMETER_SHARE = 0.75
# Without dBi or dBd, a figure further below the antenna's gain is that of something else.
_LIKELY_GAIN_WITHIN_DB = 15


def _gains_dbi(figures: Figures, written: Floats) -> Floats:
    gain = QUANTITIES["gain_dbi"]
    return in_first_likely_unit(figures, written, [GAIN["dbi"]], lambda dbi: (dbi > 0) & (dbi <= gain.high))


def _with_gain(stations: Stations, gain_dbi: Floats, *, keeps_power: Bools) -> Reading:
    """Another gain changes the e.i.r.p. and its density where the power is kept, and else the power."""
    change_db = gain_dbi - stations.gain_dbi
    # A declared density that is too low for the narrowest emission is in doubt too, and this reading displaces that.
    densest_dbw_mhz = stations.eirp_dbw - decibels(np.fmax(stations.narrowest_mhz, 1.0))
    declared_dbw_mhz = stations.declared_density_dbw_mhz
    is_too_low = known(stations.narrowest_mhz) & (declared_dbw_mhz < densest_dbw_mhz)
    declared_dbw_mhz = np.where(is_too_low, densest_dbw_mhz, declared_dbw_mhz)
    return Reading(
        gain_dbi=gain_dbi,
        eirp_dbw=np.where(keeps_power, stations.eirp_dbw + change_db, stations.eirp_dbw),
        declared_density_dbw_mhz=np.where(keeps_power, declared_dbw_mhz + change_db, declared_dbw_mhz),
        antenna_power_dbw=np.where(keeps_power, stations.antenna_power_dbw, stations.antenna_power_dbw - change_db),
        diameter_m=np.where(keeps_power, stations.diameter_m, np.nan),
    )


def _doubt_gain(records: Records, stations: Stations, figures: Figures) -> None:
    """From a stated power, more gain means more e.i.r.p. From a stated e.i.r.p., less means more power and spill."""
    higher_dbi = _gains_dbi(figures, figures.highest)
    lower_dbi = _gains_dbi(figures, figures.lowest)
    states_power = records.gives("power_dbw")
    is_higher = states_power & (higher_dbi > stations.gain_dbi + _SAME_GAIN_DB)
    is_lower = known(stated_eirp_dbw(records)) & ~states_power & (lower_dbi < stations.gain_dbi - _SAME_GAIN_DB)
    is_lower &= not figures.words.have(lexicon.LOWEST)
    is_lower &= figures.has_unit | (lower_dbi > stations.gain_dbi - _LIKELY_GAIN_WITHIN_DB)
    gain_dbi = np.where(is_higher, higher_dbi, lower_dbi)
    doubt_column(
        records,
        figures,
        is_higher | is_lower,
        lambda row: f"may mean a gain of {gain_dbi[row]:.1f} dBi, not {stations.gain_dbi[row]:.1f}",
        settle=map_or_ignore("gain_dbi"),
        reading=_with_gain(stations, gain_dbi, keeps_power=is_higher),
    )


def _doubt_gain_over_dipole(records: Records, stations: Stations, figures: Figures) -> None:
    if unit_of(records, "gain_dbi") == GAIN["dbd"]:
        return
    gain_dbi = stations.gain_dbi + figures.highest
    in_dbd = (figures.highest > 0) & records.gives("gain_dbi", "power_dbw")
    doubt_column(
        records,
        figures,
        in_dbd,
        lambda row: f"says that the gain is in dBd, which means {gain_dbi[row]:.1f} dBi",
        settle="name the column as the gain's unit under [units] in a map, or list it under ignore",
        reading=_with_gain(stations, gain_dbi, keeps_power=in_dbd),
    )


def _doubt_diameter(records: Records, stations: Stations, figures: Figures) -> None:
    """A smaller dish has a wider main lobe."""
    wavelength_m = antennas.wavelength_m(stations.frequency_mhz / 1000)
    of_gain_m = antennas.d_over_lambda_from_gain(stations.gain_dbi) * wavelength_m
    as_read_m = np.where(known(stations.diameter_m), stations.diameter_m, of_gain_m)

    def is_likely(diameter_m: Floats) -> Bools:
        return (diameter_m >= QUANTITIES["diameter_m"].low) & (diameter_m <= QUANTITIES["diameter_m"].high)

    diameter_m = in_first_likely_unit(figures, figures.lowest, [LENGTH["m"], LENGTH["cm"]], is_likely)
    doubt_column(
        records,
        figures,
        known(diameter_m, as_read_m) & (diameter_m < _SAME_DIAMETER_SHARE * as_read_m),
        lambda row: f"may mean a dish of only {diameter_m[row]:g} m",
        settle=map_or_ignore("diameter_m"),
        reading=Reading(diameter_m=diameter_m),
    )


def _doubt_beamwidth(records: Records, stations: Stations, figures: Figures) -> None:
    """A wide beam is a sector's. A narrower one that is too wide for the main lobe is a smaller dish's."""
    width_deg, gain_dbi = figures.highest, stations.gain_dbi
    beamwidth = QUANTITIES["beamwidth_deg"]
    is_a_width = (width_deg > 0) & (width_deg <= beamwidth.high)
    is_wider = is_a_width & (
        ~known(stations.beamwidth_deg) | (width_deg > stations.beamwidth_deg + beamwidth.tolerance)
    )
    is_sector = antennas.is_sector(width_deg, gain_dbi)
    is_dish = ~is_sector & known(gain_dbi) & ~antennas.is_omnidirectional(stations.non_directional, gain_dbi)
    too_wide_for_lobe = is_dish & antennas.is_wider_than_lobe(width_deg, judged_d_over_lambda(records, gain_dbi))
    for rows, reading in (
        (is_sector, Reading(beamwidth_deg=width_deg)),
        (too_wide_for_lobe, dish_of_beam(width_deg, gain_dbi, too_wide_for_lobe)),
    ):
        doubt_column(
            records,
            figures,
            is_wider & rows,
            lambda row: f"may mean a beam {width_deg[row]:g}° wide",
            settle=map_or_ignore("beamwidth_deg"),
            reading=reading,
        )


def _doubt_kind_of_antenna(records: Records, stations: Stations, figures: Figures) -> None:
    may_be_wide = ~known(stations.beamwidth_deg) & ~(stations.gain_dbi > antennas.MOST_SECTOR_GAIN_DBI)
    doubt_column(
        records,
        figures,
        figures.without_figure & may_be_wide & ~stations.non_directional & ~records.gives("pattern"),
        lambda _: "names an antenna with a wide beam",
        settle="give the beamwidth in degrees, or ND as the azimuth, or list the column under ignore in a map",
        reading=Reading(azimuth_deg=np.broadcast_to(np.nan, len(records))),
    )


def _doubt_pattern(records: Records, figures: Figures) -> None:
    """An envelope that was not opened may be worse than the reference pattern. Without a gain, none is credited."""
    doubt_column(
        records,
        figures,
        figures.without_figure & ~records.gives("pattern"),
        lambda _: "may name another pattern than F.699",
        settle=map_or_ignore("pattern"),
        reading=Reading(gain_dbi=np.broadcast_to(np.nan, len(records))),
    )


def doubt_unread_antennas(records: Records, stations: Stations) -> None:
    for figures in unread_of(records, Topic.DIAMETER):
        _doubt_diameter(records, stations, figures)
    for figures in unread_of(records, Topic.GAIN):
        _doubt_gain(records, stations, figures)
    for figures in unread_of(records, Topic.GAIN_REFERENCE):
        _doubt_gain_over_dipole(records, stations, figures)
    for figures in unread_of(records, Topic.BEAMWIDTH):
        _doubt_beamwidth(records, stations, figures)
    for figures in unread_of(records, Topic.WIDE_BEAM):
        _doubt_kind_of_antenna(records, stations, figures)
    for figures in unread_of(records, Topic.PATTERN):
        _doubt_pattern(records, figures)
