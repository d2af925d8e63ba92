"""A beam's sheet: the questionnaire, test points, maps, link budget and seasons."""

import numpy as np

from compliance.calculators.seasons import fixed_zone, season_records
from compliance.geography.borders import CREDIT
from compliance.models.findings import PASS, STATUSES
from compliance.notation.wording import east_west, figure, listed, north_south, plural, rounded_up, shortened
from compliance.output.figures import beams as figures
from compliance.output.reports.parts import Entry, Grid, Picture, Sheet, judgement
from compliance.physics import link, propagation, sun
from compliance.results.assessment import Assessment
from compliance.results.run import Results
from compliance.rules.beams.reception import Reception
from compliance.rules.beams.study import BeamStudy, Needs, ellipse_text

MOST_POINTS = 100
_NOT_GIVEN = "not given"
_POINT_COLUMNS = {
    "elevation_deg": ("Elevation, deg", 1),
    "azimuth_deg": ("Azimuth, deg", 1),
    "range_km": ("Range, km", 0),
    "relative_gain_db": ("Relative gain, dB", 2),
    "worst_gain_db": ("Worst gain, dB", 2),
    "eirp_dbw": ("E.i.r.p., dBW", 1),
    "pfd_dbw_m2": ("Pfd, dB(W/m²)", 1),
}


def _beam_entries(study: BeamStudy) -> list[Entry]:
    if not study.beam:
        return [Entry("Beam", "none can be fitted", note="the satellite sees none of the area")]
    ellipse, pattern, entry = study.beam.ellipse, study.beam.pattern, study.entry
    origin = "" if entry.ellipse else "fitted"
    return [
        Entry("Peak gain", figure(pattern.peak_dbi, 2), "dBi", "B.3.a.1", "" if entry.gain_dbi else "from the widths"),
        Entry("Co-polar pattern", pattern.name, "", "B.3.c.1.b"),
        Entry("Pointing accuracy", f"{study.tolerances.pointing_deg:g}", "deg", "B.3.d", "as in the criteria"),
        Entry("Boresight longitude", east_west(ellipse.longitude, 4), "", "B.3.f.1.a", origin),
        Entry("Boresight latitude", north_south(ellipse.latitude, 4), "", "B.3.f.1.b", origin),
        Entry("Rotational accuracy", f"{study.tolerances.rotation_deg:g}", "deg", "B.3.f.2.a", "as in the criteria"),
        Entry("Orientation of the major axis", f"{ellipse.orientation_deg:g}", "deg", "B.3.f.2.b", origin),
        Entry(
            "Major axis at half power",
            figure(ellipse.major_deg, 2 + (round(ellipse.major_deg, 2) != ellipse.major_deg)),
            "deg",
            "B.3.f.2.c",
            origin,
        ),
        Entry(
            "Minor axis at half power",
            figure(ellipse.minor_deg, 2 + (round(ellipse.minor_deg, 2) != ellipse.minor_deg)),
            "deg",
            "B.3.f.2.d",
            origin,
        ),
    ]


def _entries(study: BeamStudy) -> list[Entry]:
    network, entry = study.network, study.entry
    centres = f"{study.centres_mhz.min():,.2f}–{study.centres_mhz.max():,.2f} MHz" if study.channels else ""
    entries = [
        Entry("Administration and network", shortened(f"{network.administration}, {network.name}", 120)),
        Entry("ITU Region and status", f"Region {study.region}, {entry.status.capitalize()}"),
        Entry("Orbital longitude", east_west(study.satellite_deg, 4), "", "A.4.a.1"),
        Entry("Name of the beam", shortened(entry.name, 120), "", "B.1.a"),
        *_beam_entries(study),
        Entry("Emission", shortened(entry.emission or _NOT_GIVEN, 60), "", "C.7.a"),
        Entry("Service area", shortened(study.filed.area.description or _NOT_GIVEN, 300), "", "C.11.a"),
        Entry("Channels", ", ".join(map(str, study.channels)) or _NOT_GIVEN, note=centres),
        Entry("Polarization", entry.polarization or _NOT_GIVEN),
        Entry("Peak e.i.r.p. a channel", _NOT_GIVEN)
        if entry.eirp_dbw is None
        else Entry("Peak e.i.r.p. a channel", figure(entry.eirp_dbw, 1), "dBW"),
    ]
    if entry.ellipse and study.fit:
        entries.append(Entry("Smallest beam that covers", ellipse_text(study.fit.rounded), note="for comparison"))
    return entries


def _reception(study: BeamStudy) -> Reception | None:
    if study.lacking(Needs.RECEPTION) or "BSS-CN" in study.criteria.left_out:
        return None
    try:
        found = study.reception(study.criteria["BSS-CN"]["worst_month_percent"])
    except propagation.OutOfRangeError:
        return None
    return found if found.known.any() else None


def _points(study: BeamStudy, reception: Reception | None) -> Grid | None:
    view = study.view
    spots = list(range(view.test_point_count)) or study.binding_points
    if not spots:
        return None
    found = study.at_points(spots)._asdict()
    latitude, longitude, worst_db = found["latitude"], found["longitude"], found["worst_gain_db"]
    columns = {head: (found[key], digits) for key, (head, digits) in _POINT_COLUMNS.items()}
    if reception and view.test_point_count:
        columns["C/N, dB"] = (reception.carrier_to_noise_db[: view.test_point_count], 1)
    # A long list keeps its worst points, in their own order.
    kept = sorted(np.argsort(np.nan_to_num(worst_db, nan=-np.inf), kind="stable")[:MOST_POINTS].tolist())
    rows = [
        [
            str(index + 1),
            shortened(view.names[view.owner[spots[index]]], 40),
            f"{abs(latitude[index]):.2f}°{'NS'[int(latitude[index] < 0)]}",
            f"{abs(longitude[index]):.2f}°{'EW'[int(longitude[index] < 0)]}",
            *(figure(values[index], digits) for values, digits in columns.values()),
        ]
        for index in kept
    ]
    note = "Worst gain is under the pointing and rotation tolerances. Pfd is in free space, in one channel."
    note += " C/N is in the worst month's fade." * ("C/N, dB" in columns)
    note += f" These are the worst {MOST_POINTS} of {len(spots):,} points." * (len(spots) > MOST_POINTS)
    title = "Test points" if view.test_point_count else "Points that bind the smallest beam"
    return Grid(title, ["No.", "Name", "Latitude", "Longitude", *columns], rows, note, 2)


def _budget(study: BeamStudy, found: Reception, worst: int) -> list[Entry]:
    limit_db, loss = study.criteria["BSS-CN"]["limit_db"], found.attenuation
    receiver = study.entry.receiver
    origin = "reference" if receiver is None else "as filed" if receiver.g_over_t_db_k is not None else "with sky noise"

    def term(label: str, value: float, unit: str = "dB", digits: int = 2, note: str = "") -> Entry:
        return Entry(label, figure(value, digits), unit, note=note)

    return [
        term("Frequency", found.frequency_ghz, "GHz", 3, f"channel {study.channels[-1]}"),
        term("Elevation", found.look.elevation_deg[worst], "deg"),
        term("E.i.r.p. toward the point", found.eirp_dbw[worst], "dBW"),
        term("Free-space loss", found.free_space_db[worst]),
        term("Gas", loss.gas_db[worst]),
        term("Cloud", loss.cloud_db[worst]),
        term("Rain", loss.rain_db[worst]),
        term("Scintillation", np.nan if loss.scintillation_db is None else loss.scintillation_db[worst]),
        term("Total atmospheric loss", loss.total_db[worst]),
        term("Pfd in the fade", found.pfd_dbw_m2[worst], "dB(W/m²)"),
        term("G/T", found.g_over_t_db_k[worst], "dB/K", note=origin),
        term("Noise bandwidth", study.channel_width_mhz, "MHz", 0),
        term("C/N", found.carrier_to_noise_db[worst]),
        term("Margin", found.carrier_to_noise_db[worst] - limit_db, note=f"over {limit_db:g} dB"),
        term("Dish assumed", found.dish_m, "m"),
        term("Dish needed", rounded_up(found.dish_needed_m(limit_db)[worst], 2), "m", note="at the same noise"),
    ]


def _seasons(study: BeamStudy) -> Grid:
    year, zone = int(study.criteria["BSS-ECLIPSE"]["reference_year"]), fixed_zone(study.utc_offset_h)
    events = {"Eclipse": study.eclipses}
    note = (
        f"Dates are in UTC and times in {zone}{'' if study.network.utc_offset_h is not None else ', mean solar time'}. "
        "Eclipses include the penumbra."
    )
    if study.beam and study.channels:
        dish_m = (study.entry.receiver and study.entry.receiver.diameter_m) or study.criteria["BSS-CN"][
            "reference_dish_m"
        ]
        width_deg = link.dish_width_deg(dish_m, float(study.centres_mhz.min()) / 1000)
        events["Sun outage"] = sun.outages(year, *study.beam.ellipse[:2], study.satellite_deg, width_deg)
        note += f" Sun outages are for a {dish_m:g} m dish at the boresight."
    rows = [
        [
            kind,
            own["first_date"],
            own["last_date"],
            own["earliest_start_local"],
            own["latest_end_local"],
            figure(own["longest_min"], 1),
        ]
        for kind, found in events.items()
        for own in season_records(found, zone)
    ]
    return Grid(
        f"Eclipse and Sun-outage seasons of {year}",
        ["Event", "First day", "Last day", "Earliest start", "Latest end", "Longest, min"],
        rows,
        note,
    )


def _sheet(results: Results, assessment: Assessment, row: int, status: int, name: str) -> Sheet:
    study, reception = assessment.beams[row], _reception(assessment.beams[row])
    unseen = f" Out of the satellite's sight: {listed(study.view.unseen, most=6)}." * bool(study.view.unseen)
    sheet = Sheet(
        shortened(f"{study.entry.name} ({study.network.name})", 110),
        f"{assessment.file}, line {study.filed.line}",
        STATUSES[status] if status <= PASS else "none",
        _entries(study),
        [judgement(finding, results.settings.criteria) for finding in assessment.findings_between(row, row + 1)],
        [
            Picture(
                figures.coverage_map(study, f"{name}a"),
                f"Gain contours on the ground, relative to the peak.{unseen} {CREDIT}",
            )
        ],
        _points(study, reception),
        seasons=_seasons(study),
    )
    if study.beam:
        caption = f"The view from the satellite at {east_west(study.satellite_deg)}, with north up. {CREDIT}"
        sheet.pictures.append(Picture(figures.satellite_view(study, study.beam, f"{name}b"), caption))
    if reception:
        worst, share = (
            int(np.nanargmin(reception.carrier_to_noise_db)),
            study.criteria["BSS-CN"]["worst_month_percent"],
        )
        sheet.budget = _budget(study, reception, worst)
        sheet.budget_note = (
            f"At {shortened(reception.names[worst], 80)}, the worst of "
            f"{plural(int(reception.known.sum()), 'point')} studied, for {share:g} % of the "
            f"worst month ({reception.annual_percent:.2g} % of the year is worse), with no pointing error."
        )
        sheet.budget_note += " Points under 5° of elevation or without climate data are left out." * (
            not reception.known.all()
        )
        sheet.noise_map = Picture(
            figures.noise_map(study, f"{name}c"),
            f"C/N for {share:g} % of the worst month, where the elevation is at least 5°. {CREDIT}",
        )
    return sheet


def beam_sheets(results: Results) -> list[Sheet]:
    return [
        _sheet(results, assessment, row, int(status), f"beam{number}-{row}")
        for number, assessment in enumerate(results.assessments)
        if assessment.beams
        for row, status in enumerate(assessment.worst_status())
    ]
