"""The tables of a beam's sheet: its points, its link budget and its seasons."""

from datetime import tzinfo
from typing import NamedTuple

import numpy as np

from compliance.calculators.seasons import fixed_zone, season_records
from compliance.models.filings import Receiver
from compliance.notation.wording import figure, plural, rounded_up, shortened
from compliance.output.reports.parts import Entry, Grid
from compliance.physics import link, polarization, sun
from compliance.physics.arrays import Floats, unknown_then_lowest
from compliance.rules.beams.point_figures import PointFigures, figures_at
from compliance.rules.beams.reception import Reception
from compliance.rules.beams.study import BeamStudy

_MOST_POINTS = 100


class _Column(NamedTuple):
    head: str
    values: Floats
    digits: int


def _free_space_columns(figures: PointFigures) -> list[_Column]:
    return [
        _Column("Elevation, deg", figures.elevation_deg, digits=1),
        _Column("Azimuth, deg", figures.azimuth_deg, digits=1),
        _Column("Range, km", figures.range_km, digits=0),
        _Column("Relative gain, dB", figures.relative_gain_db, digits=2),
        _Column("Worst gain, dB", figures.worst_gain_db, digits=2),
        _Column("E.i.r.p., dBW", figures.eirp_dbw, digits=1),
        _Column("Pfd, dB(W/m²)", figures.pfd_dbw_m2, digits=1),
    ]


def _coordinate(angle_deg: float, *, positive: str, negative: str) -> str:
    """Always with two decimals, so that a column of them lines up."""
    hemisphere = negative if angle_deg < 0 else positive
    return f"{abs(angle_deg):.2f}°{hemisphere}"


def _between(least_db: float, most_db: float) -> str:
    if np.isnan(most_db):
        return figure(most_db, 0)
    if np.isinf(least_db):
        return f"under {round(most_db, 2):g}"
    return f"{round(most_db, 2):g}, {round(least_db, 2):g}"


def points_table(study: BeamStudy, reception: Reception | None) -> Grid | None:
    """The test points, or if the filing has none, the points that bind the smallest beam. None if there are neither."""
    view = study.view
    if view.test_point_count:
        title = "Test points"
        points = list(range(view.test_point_count))
    elif study.filed.shaped is not None:
        return None
    else:
        title = "Points that bind the smallest beam"
        points = study.binding_points
    if not points:
        return None

    figures = figures_at(study, points)
    columns = _free_space_columns(figures)
    note = "Worst gain is under the pointing and rotation tolerances. Pfd is in free space, in one channel."
    if reception is not None and view.test_point_count:
        gain_is_known = np.isfinite(figures.relative_gain_db)
        carrier_to_noise_db = np.where(gain_is_known, reception.carrier_to_noise_db[: view.test_point_count], np.nan)
        columns.append(_Column("C/N, dB", carrier_to_noise_db, digits=1))
        note += " C/N is in the worst month's fade."
    if len(points) > _MOST_POINTS:
        note += f" These are the worst {_MOST_POINTS} of {len(points):,} points."

    # A long list keeps its worst points, in their own order. Worst of all are those out of sight, which have no gain.
    kept = sorted(unknown_then_lowest(figures.worst_gain_db)[:_MOST_POINTS].tolist())
    rows = [
        [
            str(index + 1),
            shortened(view.names[view.owner[points[index]]], 40),
            _coordinate(figures.latitude[index], positive="N", negative="S"),
            _coordinate(figures.longitude[index], positive="E", negative="W"),
            *(figure(column.values[index], column.digits) for column in columns),
        ]
        for index in kept
    ]
    heads = ["No.", "Name", "Latitude", "Longitude", *(column.head for column in columns)]
    if study.filed.shaped is not None:
        # The contours on either side take the place of the range, so that the table still fits the page.
        column = heads.index("Range, km")
        heads[column] = "Between contours, dB"
        for row, index in zip(rows, kept, strict=True):
            row[column] = _between(figures.least_gain_db[index], figures.most_gain_db[index])
        note += " The gains are interpolated, and the rules judge by the contours on either side."
    return Grid(title=title, heads=heads, rows=rows, note=note, text_columns=2)


def _g_over_t_origin(receiver: Receiver | None) -> str:
    if receiver is None:
        return "reference"
    if receiver.g_over_t_db_k is not None:
        return "as filed"
    return "with sky noise"


def _term(label: str, value: float | None, *, unit: str, digits: int = 2, note: str = "") -> Entry:
    return Entry(label, figure(value, digits), unit=unit, note=note)


def _tilt_words(study: BeamStudy, reception: Reception, point: int) -> str:
    if study.downlink.polarization not in polarization.LINEAR:
        return ""
    tilt_deg = study.downlink.tilt_deg(reception.latitude, reception.longitude)[point]
    return f"tilt of {tilt_deg:.1f}°"


def link_budget(study: BeamStudy, reception: Reception, point: int) -> list[Entry]:
    """From the satellite to one of the reception's points."""
    required_db = study.criteria["BSS-CN"]["limit_db"]
    loss = reception.attenuation
    scintillation_db = None if loss.scintillation_db is None else loss.scintillation_db[point]
    carrier_to_noise_db = reception.carrier_to_noise_db[point]
    dish_needed_m = rounded_up(reception.dish_needed_m(required_db)[point], 2)
    return [
        _term("Frequency", reception.frequency_ghz, unit="GHz", digits=3, note=f"channel {max(study.channels)}"),
        _term("Elevation", reception.look.elevation_deg[point], unit="deg"),
        _term("E.i.r.p. toward the point", reception.eirp_dbw[point], unit="dBW"),
        _term("Free-space loss", reception.free_space_db[point], unit="dB"),
        _term("Gas", loss.gas_db[point], unit="dB"),
        _term("Cloud", loss.cloud_db[point], unit="dB"),
        _term("Rain", loss.rain_db[point], unit="dB", note=_tilt_words(study, reception, point)),
        _term("Scintillation", scintillation_db, unit="dB"),
        _term("Total atmospheric loss", loss.total_db[point], unit="dB"),
        _term("Pfd in the fade", reception.pfd_dbw_m2[point], unit="dB(W/m²)"),
        _term("G/T", reception.g_over_t_db_k[point], unit="dB/K", note=_g_over_t_origin(study.entry.receiver)),
        _term("Noise bandwidth", study.emission_width_mhz, unit="MHz", digits=1),
        _term("C/N", carrier_to_noise_db, unit="dB"),
        _term("Margin", carrier_to_noise_db - required_db, unit="dB", note=f"over {required_db:g} dB"),
        _term("Dish assumed", reception.dish_m, unit="m"),
        _term("Dish needed", dish_needed_m, unit="m", note="at the same noise"),
    ]


def link_budget_note(study: BeamStudy, reception: Reception, worst_point: int) -> str:
    worst_month_percent = study.criteria["BSS-CN"]["worst_month_percent"]
    studied = plural(int(reception.known.sum()), "point")
    note = (
        f"At {shortened(reception.names[worst_point], 80)}, the worst of {studied} studied, "
        f"for {worst_month_percent:g} % of the worst month ({reception.annual_percent:.2g} % of the year is worse), "
        "with no pointing error."
    )
    if study.filed.shaped is not None:
        latitude, longitude = reception.latitude[worst_point], reception.longitude[worst_point]
        if np.isfinite(study.filed.shaped.gains_db(latitude, longitude).least):
            note += " The gain is interpolated between the contours."
        else:
            note += " The contours give the point no least gain, so its e.i.r.p. and C/N are the most that they can be."
    if not reception.known.all():
        note += " Points under 5° of elevation or without climate data are left out."
    return note


def _season_rows(kind: str, events: list[sun.Event], zone: tzinfo) -> list[list[str]]:
    return [
        [
            kind,
            season["first_date"],
            season["last_date"],
            season["earliest_start_local"],
            season["latest_end_local"],
            figure(season["longest_min"], 1),
        ]
        for season in season_records(events, zone)
    ]


def seasons_table(study: BeamStudy) -> Grid:
    year = int(study.criteria["BSS-ECLIPSE"]["reference_year"])
    zone = fixed_zone(study.utc_offset_h)
    clock = f"{zone}, mean solar time" if study.network.utc_offset_h is None else str(zone)
    rows = _season_rows("Eclipse", study.eclipses, zone)
    note = f"Dates are in UTC and times in {clock}. Eclipses include the penumbra."
    if study.antenna is not None and study.channels:
        # The dish's beam is widest, and so its outages are longest, on the lowest channel.
        lowest_ghz = float(study.centres_mhz.min()) / 1000
        dish_width_deg = link.dish_width_deg(study.dish_m, lowest_ghz)
        longitude, latitude = study.antenna.boresight
        outages = sun.outages(year, latitude, longitude, study.satellite_deg, dish_width_deg)
        rows += _season_rows("Sun outage", outages, zone)
        note += f" Sun outages are for a {study.dish_m:g} m dish at the boresight."
    return Grid(
        title=f"Eclipse and Sun-outage seasons of {year}",
        heads=["Event", "First day", "Last day", "Earliest start", "Latest end", "Longest, min"],
        rows=rows,
        note=note,
    )
