"""A station's sheet: its particulars, its findings and a picture of its sky."""

from typing import TYPE_CHECKING

import numpy as np

from compliance.models.criteria import Criteria
from compliance.models.findings import STATUSES, Finding, StationRemedy, Subject
from compliance.notation.wording import shortened
from compliance.output.figures.sky import Sector, sky_plot
from compliance.output.reports.parts import Entry, Note, Picture, Sheet, judgement, status_name
from compliance.output.reports.station_particulars import particulars
from compliance.output.reports.station_ranking import RankedStation, title_of

if TYPE_CHECKING:
    from compliance.output.reports.station_terrain import StationTerrain

# These rules protect the relay positions. The other rules of pointing protect the whole arc.
_RELAY_RULES = ("F1249-DRS", "F1249-ATPC")


def _keep_out_finding(findings: list[Finding]) -> Finding | None:
    """The worst of the findings that ask for a separation above 0°."""
    asking = [finding for finding in findings if finding.details.get("needed_separation_deg")]
    return min(asking, key=lambda finding: STATUSES.index(finding.status), default=None)


def _sky_picture(station: RankedStation, terrain: "StationTerrain | None", name: str) -> Picture:
    caption = "The sky from the antenna, with refraction."
    keep_out_deg = None
    finding = _keep_out_finding(station.findings)
    if finding is not None:
        keep_out_deg = finding.details["needed_separation_deg"]
        kept_out = "every relay position" if finding.rule in _RELAY_RULES else "the whole arc"
        allowances = " and before allowances" if "value_without_allowances" in finding.details else ""
        caption += f" At this power{allowances}, {finding.rule} asks that {kept_out} stay outside the dashed circle."
    stations, geometry = station.study.stations, station.study.geometry
    if geometry.non_directional[station.row]:
        caption += " The antenna is non-directional, and is drawn at its worst azimuth."
    sector = None
    if geometry.sector[station.row]:
        sector = Sector(stations.pointing.azimuth_deg.item(station.row), stations.beamwidth_deg.item(station.row))
        caption += f" The bar is {geometry.beam_name(station.row)}, and the cross its part nearest to the arc."
        if keep_out_deg is not None:
            caption += " The circle holds around every point of the bar."
    skyline = None
    if terrain is not None and terrain.site.fault is None:
        skyline = terrain.skyline_deg
        caption += " The skyline is that of the elevation tiles, out to 50 km or as far as they reach."
        caption += terrain.beam_remark()
    elif terrain is not None:
        caption += f" No skyline is drawn, since {terrain.site.fault}."
    aim = geometry.pointing_toward_arc(np.array([station.row]))
    return Picture(sky_plot(aim, geometry.positions_deg, keep_out_deg, name, sector, skyline), caption)


def _doubts(findings: list[Finding]) -> list[Note]:
    """Each doubt about the station once, though it may bear on several rules."""
    notes = [
        Note(place=f"Line {doubt['line']}", message=f"{doubt['message']}. To settle it, {doubt['remedy']}")
        for finding in findings
        for doubt in finding.details.get("doubts", [])
    ]
    return list(dict.fromkeys(notes))


def _without_its_doubts(finding: Finding) -> Finding:
    """The finding with only its two readings, since the sheet lists the doubts. A breach keeps its remedy and notes."""
    if "doubts" not in finding.details or finding.status not in ("pass", "not_evaluated"):
        return finding
    readings = f"As read, {finding.details['as_read']}. Read otherwise, {finding.details['read_otherwise']}"
    return finding._replace(message=readings, remedy=None)


def _terrain_of(station: RankedStation) -> "StationTerrain | None":
    stations = station.study.stations
    if stations.terrain is None or np.isnan(stations.pointing.altitude_m[station.row]):
        return None
    # It brings in rasterio, which only a run with terrain has.
    from compliance.output.reports.station_terrain import StationTerrain

    return StationTerrain(station.study, station.row, station.findings)


def sheet_without_pictures(
    station: RankedStation,
    criteria: Criteria,
    *,
    subject: Subject,
    entries: list[Entry],
    findings: list[Finding],
    remedy: StationRemedy | None,
) -> Sheet:
    undecided = station.assessment.undecided.get(station.row, [])
    return Sheet(
        title=shortened(title_of(subject), 110),
        place=f"{station.assessment.file}, line {subject.line}",
        status=status_name(station.status),
        entries=entries,
        judgements=[judgement(_without_its_doubts(finding), criteria) for finding in findings],
        doubts=[Note(f"Line {doubt.line}", doubt.message) for doubt in undecided] + _doubts(findings),
        remedy="" if remedy is None else remedy.message,
    )


def station_sheet(station: RankedStation, criteria: Criteria, number: int) -> Sheet:
    terrain = _terrain_of(station)
    rows = np.array([station.row])
    (entries,) = particulars(station.study, rows, terrain=[] if terrain is None else [terrain.entry()])
    remedy = station.assessment.remedies_between(station.row, station.row + 1).get(station.row)
    sheet = sheet_without_pictures(
        station, criteria, subject=station.subject, entries=entries, findings=station.findings, remedy=remedy
    )
    if station.study.geometry.aimed[station.row]:
        sheet.pictures.append(_sky_picture(station, terrain, name=f"sky{number}"))
    if terrain is not None and (profile := terrain.profile_picture(name=f"profile{number}")):
        sheet.pictures.append(profile)
    return sheet
