"""The station part of a report: an overview of the register, and sheets for the worst stations."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from compliance.geography.borders import CREDIT
from compliance.models.findings import NOT_EVALUATED, PASS, STATUSES, Finding
from compliance.notation.wording import STATUS_WORDS, east_west, figure, plural, sexagesimal, shortened
from compliance.output.figures import stations as figures
from compliance.output.reports.parts import Entry, Judgement, Picture, Sheet, judgement
from compliance.physics.antennas import FIRST_MEASURED, REFERENCE_NAMES
from compliance.physics.arrays import Floats, Ints
from compliance.results.assessment import Assessment
from compliance.results.run import Results
from compliance.rules.stations.geometry import Separations
from compliance.rules.stations.study import StationStudy

MOST_LISTED = 120


class Listed(NamedTuple):
    subject: str
    place: str
    frequency: str
    status: str
    word: str
    rules: str
    worst: Judgement | None
    sheet: int | None


@dataclass
class Register:
    pictures: list[Picture]
    listed: list[Listed]
    note: str
    sheets: list[Sheet]


def _least_margins(assessment: Assessment, in_degrees: bool) -> Floats:
    least = np.full(assessment.count, np.inf)
    for verdicts in assessment.verdicts:
        if (verdicts.rule.unit == "deg") == in_degrees:
            least[verdicts.rows] = np.fmin(least[verdicts.rows], verdicts.margin)
    return least


def _where(separations: Separations) -> tuple[str, str]:
    if separations.in_view[0]:
        return figure(separations.angle_deg[0], 2), f"at {east_west(separations.longitude_deg[0])}"
    return ("none in view" if separations.hidden[0] else "not known"), ""


def _entries(study: StationStudy, row: int) -> list[Entry]:
    stations, aim, rows = study.stations, study.stations.pointing, np.array([row])

    def given(label: str, value: float, digits: int, unit: str, note: str = "") -> Entry:
        return Entry(label, figure(value, digits), unit, note=note) if np.isfinite(value) else Entry(label, "not given")

    kind, narrowest, widest = (int(stations.pattern[row]), stations.narrowest_mhz[row], stations.widest_mhz[row])
    pattern = REFERENCE_NAMES[kind] if kind < FIRST_MEASURED else stations.envelopes[kind - FIRST_MEASURED].name
    derived = [
        "from the far end" * bool(flags[row]) for flags in (stations.azimuth_derived, stations.elevation_derived)
    ]
    density = study.density_dbw_mhz[row] if study.density_is_exact[row] else np.nan
    arc, relay = _where(study.geometry.from_arc(rows)), _where(study.geometry.from_nearest_position(rows))
    entries = [
        Entry("Latitude", sexagesimal(aim.latitude_deg[row], "NS")),
        Entry("Longitude", sexagesimal(aim.longitude_deg[row], "EW")),
        given("Antenna altitude", aim.altitude_m[row], 1, "m"),
        given("Horizon altitude", aim.horizon_m[row], 1, "m"),
        Entry("Azimuth", "non-directional")
        if stations.non_directional[row]
        else given("Azimuth", aim.azimuth_deg[row], 2, "deg", derived[0]),
        given("Elevation", aim.elevation_deg[row], 2, "deg", derived[1]),
        Entry("Off the arc", arc[0], "deg" * bool(arc[1]), note=arc[1]),
        Entry("Off a relay position", relay[0], "deg" * bool(relay[1]), note=relay[1]),
        given("Frequency", stations.frequency_mhz[row], 3, "MHz"),
        given("Bandwidth", narrowest, 3, "MHz", f"widest {widest:g}" * bool(widest > narrowest)),
        given("E.i.r.p.", stations.eirp_dbw[row], 2, "dBW"),
        given(
            "E.i.r.p. density",
            density,
            2,
            "dBW/MHz",
            "declared" * bool(np.isfinite(stations.declared_density_dbw_mhz[row])),
        ),
        given("Power into the antenna", stations.antenna_power_dbw[row], 2, "dBW"),
        given("Power control adds", stations.atpc_db[row], 1, "dB"),
        given(
            "Antenna gain",
            stations.gain_dbi[row],
            1,
            "dBi",
            f"{stations.diameter_m[row]:g} m dish" * bool(stations.diameter_m[row] > 0),
        ),
        Entry("Antenna pattern", shortened(pattern, 40)),
    ]
    if np.isfinite(stations.water_vapour_g_m3[row]):
        entries.append(given("Water vapour", stations.water_vapour_g_m3[row], 1, "g/m³"))
    if stations.diffraction_loss_db[row] > 0:
        entries.append(
            given(
                "Diffraction loss",
                stations.diffraction_loss_db[row],
                1,
                "dB",
                f"to {east_west(stations.diffraction_toward_deg[row])}",
            )
        )
    return entries


def _sky(study: StationStudy, row: int, findings: list[Finding], name: str) -> list[Picture]:
    if not study.geometry.aimed[row]:
        return []
    # The circle is that of the worst pointing rule which asks for any separation.
    asking = [f for f in findings if f.details.get("needed_separation_deg")]
    worst = min(asking, key=lambda finding: STATUSES.index(finding.status), default=None)
    radius_deg = worst.details["needed_separation_deg"] if worst else None
    caption = "The sky from the antenna, with refraction."
    if worst:
        kept_out = "every relay position" if worst.rule in ("F1249-DRS", "F1249-ATPC") else "the whole arc"
        caption += f" At this power, {worst.rule} asks that {kept_out} stay outside the dashed circle."
    caption += " The antenna is non-directional, and is drawn at its worst azimuth." * bool(
        study.stations.non_directional[row]
    )
    return [
        Picture(
            figures.sky_plot(
                study.geometry.pointing_toward_arc(np.array([row])), study.geometry.positions_deg, radius_deg, name
            ),
            caption,
        )
    ]


def _sheet(results: Results, assessment: Assessment, row: int, status: int, number: int) -> Sheet:
    study = assessment.stations
    assert study
    findings, subject = assessment.findings_between(row, row + 1), assessment.subjects(np.array([row]))[0]
    return Sheet(
        shortened(subject.label + f" ({subject.name})" * bool(subject.name), 110),
        f"{assessment.file}, line {subject.line}",
        STATUSES[status] if status <= PASS else "none",
        _entries(study, row),
        [judgement(finding, results.settings.criteria) for finding in findings],
        _sky(study, row, findings, f"sky{number}"),
    )


def _listed(results: Results, assessment: Assessment, row: int, status: int, sheet: int | None) -> Listed:
    assert assessment.stations
    subject = assessment.subjects(np.array([row]))[0]
    findings = [f for f in assessment.findings_between(row, row + 1) if STATUSES.index(f.status) == status]
    worst = min(findings, key=lambda f: (f.unit == "deg", np.inf if f.margin is None else f.margin), default=None)
    return Listed(
        shortened(subject.label + f" ({subject.name})" * bool(subject.name), 60),
        f"{shortened(assessment.file.rpartition('/')[2], 24)}:"
        * (sum(bool(a.stations) for a in results.assessments) > 1)
        + str(subject.line),
        figure(assessment.stations.stations.frequency_mhz[row], 1),
        STATUSES[status] if status <= PASS else "none",
        STATUS_WORDS[STATUSES[status]] if status <= PASS else "No rule applies",
        ", ".join(finding.rule for finding in (findings if status < PASS or not worst else [worst])),
        judgement(worst, results.settings.criteria) if worst else None,
        sheet,
    )


def _left_out(total: int, needing: int, listed: int, sheets: int) -> str:
    text = f"{plural(needing, 'station')} of {total:,} need{'s' * (needing == 1)} attention. "
    text += (
        "The table lists "
        f"{'all stations' if listed == total else 'all of them' if listed == needing else f'the worst {listed:,}'}"
    )
    text += f", and {plural(sheets, 'sheet')} follow{'s' * (sheets == 1)}. " if sheets else ". "
    if listed < total or sheets < needing:
        text += (
            "For every station, run: compliance check --all --format csv. "
            "The PDF's attachment holds each finding that is not a pass."
        )
    return text


def register(results: Results, passes: bool) -> Register | None:
    tables = [assessment for assessment in results.assessments if assessment.stations and assessment.count]
    if not tables:
        return None
    status: Ints = np.concatenate([table.worst_status() for table in tables])
    margin_db, margin_deg = (
        np.concatenate([_least_margins(table, degrees) for table in tables]) for degrees in (False, True)
    )
    owner = np.repeat(np.arange(len(tables)), [table.count for table in tables])
    rows = np.concatenate([np.arange(table.count) for table in tables])
    # Failures first, by how far; then warnings; then what could not be judged.
    rank = np.where(status == NOT_EVALUATED, 2.5, status)
    order = np.lexsort((margin_db, np.minimum(margin_deg, 0), np.minimum(margin_db, 0), rank))
    needing = int((status < PASS).sum())
    shown = order[: MOST_LISTED if passes or len(order) <= MOST_LISTED else min(needing, MOST_LISTED)].tolist()
    most = results.settings.letterhead.max_sheets
    candidates = order[: min(max(len(shown), most), len(order) if passes else needing)].tolist()
    keys = [(owner[i], tables[owner[i]].subjects(rows[i : i + 1])[0].key) for i in candidates]
    # A station with many emissions has many like rows, which should not take every sheet.
    repeats = [
        (rank[i], key in keys[:place], place) for place, (i, key) in enumerate(zip(candidates, keys, strict=True))
    ]
    on_sheets = [candidates[place] for place in sorted(place for *_, place in sorted(repeats)[:most])]

    aims = [table.stations.stations.pointing for table in tables if table.stations]
    latitude, longitude = (
        np.concatenate([a.latitude_deg for a in aims]),
        np.concatenate([a.longitude_deg for a in aims]),
    )
    pictures = [
        Picture(figures.register_map(latitude, longitude, status), f"Each station by its worst finding. {CREDIT}")
    ]
    margins = [values[np.isfinite(values)] for values in (margin_db, margin_deg)]
    if any(map(len, margins)):
        caption = (
            "Margins of the stations that have one. Hatched bars are over a limit; "
            "the end bars hold all that lies beyond them."
        )
        pictures.append(Picture(figures.margin_histograms(*margins), caption))
    numbers = {index: number for number, index in enumerate(on_sheets, 1)}
    return Register(
        pictures,
        [_listed(results, tables[owner[i]], int(rows[i]), int(status[i]), numbers.get(i)) for i in shown],
        _left_out(len(order), needing, len(shown), len(on_sheets)),
        [_sheet(results, tables[owner[i]], int(rows[i]), int(status[i]), number) for i, number in numbers.items()],
    )
