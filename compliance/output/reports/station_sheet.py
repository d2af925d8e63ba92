"""A station's sheet: its particulars, its findings and a picture of its sky."""

from typing import TYPE_CHECKING

import numpy as np

from compliance.models.criteria import Criteria
from compliance.models.findings import STATUSES, Finding
from compliance.models.stations import Stations
from compliance.notation.wording import east_west, figure, sexagesimal, shortened
from compliance.output.figures.sky import Sector, sky_plot
from compliance.output.reports.parts import NOT_GIVEN, Entry, Note, Picture, Sheet, judgement, status_name
from compliance.output.reports.station_ranking import RankedStation
from compliance.physics.antennas import FIRST_MEASURED, REFERENCE_NAMES
from compliance.rules.stations.geometry import Separations
from compliance.rules.stations.study import StationStudy

if TYPE_CHECKING:
    from compliance.output.reports.station_terrain import StationTerrain

# These rules protect the relay positions. The other rules of pointing protect the whole arc.
_RELAY_RULES = ("F1249-DRS", "F1249-ATPC")


def _quantity(label: str, value: float, *, unit: str, digits: int, note: str = "") -> Entry:
    if not np.isfinite(value):
        return Entry(label, NOT_GIVEN)
    return Entry(label, figure(value, digits), unit=unit, note=note)


def _site_entries(stations: Stations, row: int) -> list[Entry]:
    pointing = stations.pointing
    return [
        Entry("Latitude", sexagesimal(pointing.latitude_deg[row], "NS")),
        Entry("Longitude", sexagesimal(pointing.longitude_deg[row], "EW")),
        _quantity("Antenna altitude", pointing.altitude_m[row], unit="m", digits=1),
        _quantity("Horizon altitude", pointing.horizon_m[row], unit="m", digits=1),
    ]


def _aim_entry(label: str, angle_deg: float, *, derived: bool) -> Entry:
    return _quantity(label, angle_deg, unit="deg", digits=2, note="from the far end" if derived else "")


def _separation_entry(label: str, separations: Separations) -> Entry:
    """``separations`` are those of one station."""
    if separations.in_view[0]:
        target = east_west(separations.longitude_deg[0])
        return Entry(label, figure(separations.angle_deg[0], 2), unit="deg", note=f"at {target}")
    if separations.hidden[0]:
        return Entry(label, "none in view")
    return Entry(label, "not known")


def _pointing_entries(study: StationStudy, row: int) -> list[Entry]:
    stations = study.stations
    if study.geometry.non_directional[row]:
        azimuth = Entry("Azimuth", "non-directional")
    else:
        azimuth = _aim_entry("Azimuth", stations.pointing.azimuth_deg[row], derived=stations.azimuth_derived[row])
    rows = np.array([row])
    return [
        azimuth,
        _aim_entry("Elevation", stations.pointing.elevation_deg[row], derived=stations.elevation_derived[row]),
        _separation_entry("Off the arc", study.geometry.from_arc(rows)),
        _separation_entry("Off a relay position", study.geometry.from_nearest_position(rows)),
    ]


def _bandwidth_entry(stations: Stations, row: int) -> Entry:
    narrowest_mhz, widest_mhz = stations.narrowest_mhz[row], stations.widest_mhz[row]
    if np.isnan(narrowest_mhz):
        return Entry("Bandwidth", NOT_GIVEN)
    note = f"widest {widest_mhz:g}" if widest_mhz > narrowest_mhz else ""
    return _quantity("Bandwidth", narrowest_mhz, unit="MHz", digits=3, note=note)


def _density_entry(study: StationStudy, row: int) -> Entry:
    label = "E.i.r.p. density"
    if not study.density_is_exact[row]:
        return Entry(label, NOT_GIVEN)
    declared = np.isfinite(study.stations.declared_density_dbw_mhz[row])
    return _quantity(label, study.density_dbw_mhz[row], unit="dBW/MHz", digits=2, note="declared" if declared else "")


def _emission_entries(study: StationStudy, row: int) -> list[Entry]:
    stations = study.stations
    return [
        _quantity("Frequency", stations.frequency_mhz[row], unit="MHz", digits=3),
        _bandwidth_entry(stations, row),
        _quantity("E.i.r.p.", stations.eirp_dbw[row], unit="dBW", digits=2),
        _density_entry(study, row),
        _quantity("Power into the antenna", stations.antenna_power_dbw[row], unit="dBW", digits=2),
        _quantity("Power control adds", stations.atpc_db[row], unit="dB", digits=1),
    ]


def _pattern_name(study: StationStudy, row: int) -> str:
    antenna = study.antennas(np.array([row]))
    kind = antenna.kind.item(0)
    if kind >= FIRST_MEASURED:
        return antenna.measured[kind - FIRST_MEASURED].name
    return REFERENCE_NAMES[kind]


def _antenna_entries(study: StationStudy, row: int) -> list[Entry]:
    stations = study.stations
    sector = study.geometry.sector[row]
    diameter_m = stations.diameter_m[row]
    has_diameter = not np.isnan(diameter_m) and diameter_m > 0
    dish = f"{diameter_m:g} m dish" if has_diameter and not sector else ""
    pattern = _pattern_name(study, row)
    is_widened = sector and pattern in REFERENCE_NAMES
    entries = [
        _quantity("Antenna gain", stations.gain_dbi[row], unit="dBi", digits=1, note=dish),
        Entry("Antenna pattern", shortened(pattern, 40), note="widened" if is_widened else ""),
    ]
    if stations.beamwidth_deg[row] > 0:
        note = "sector" if sector else ""
        entries.append(_quantity("Beamwidth", stations.beamwidth_deg[row], unit="deg", digits=1, note=note))
    return entries


def _allowance_entries(stations: Stations, row: int) -> list[Entry]:
    """These are listed only for a station that claims them."""
    entries = []
    if np.isfinite(stations.water_vapour_g_m3[row]):
        entries.append(_quantity("Water vapour", stations.water_vapour_g_m3[row], unit="g/m³", digits=1))
    if stations.transhorizon[row]:
        entries.append(Entry("Transhorizon system", "yes", note="No. 21.7"))
    if stations.claims_diffraction[row]:
        note = f"to {east_west(stations.diffraction_toward_deg[row])}"
        entries.append(_quantity("Diffraction loss", stations.diffraction_loss_db[row], unit="dB", digits=1, note=note))
    return entries


def _particulars(study: StationStudy, row: int, terrain: "StationTerrain | None") -> list[Entry]:
    return [
        *_site_entries(study.stations, row),
        *([] if terrain is None else [terrain.entry()]),
        *_pointing_entries(study, row),
        *_emission_entries(study, row),
        *_antenna_entries(study, row),
        *_allowance_entries(study.stations, row),
    ]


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


def station_sheet(station: RankedStation, criteria: Criteria, number: int) -> Sheet:
    terrain = _terrain_of(station)
    sheet = Sheet(
        title=shortened(station.title, 110),
        place=f"{station.assessment.file}, line {station.subject.line}",
        status=status_name(station.status),
        entries=_particulars(station.study, station.row, terrain),
        judgements=[judgement(_without_its_doubts(finding), criteria) for finding in station.findings],
        doubts=_doubts(station.findings),
    )
    if remedy := station.assessment.remedies_between(station.row, station.row + 1).get(station.row):
        sheet.remedy = remedy.message
    if station.study.geometry.aimed[station.row]:
        sheet.pictures.append(_sky_picture(station, terrain, name=f"sky{number}"))
    if terrain is not None and (profile := terrain.profile_picture(name=f"profile{number}")):
        sheet.pictures.append(profile)
    return sheet
