"""The questionnaire of a station: its site, aim, emission and antenna."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from compliance.models.stations import Stations
from compliance.notation.wording import east_west, figure, sexagesimal, shortened
from compliance.output.reports.parts import NOT_GIVEN, Entry
from compliance.physics.antennas import FIRST_MEASURED, REFERENCE_NAMES, Antennas
from compliance.physics.arrays import Ints
from compliance.rules.stations.geometry import Separations
from compliance.rules.stations.study import StationStudy


def _quantity(label: str, value: float, *, unit: str, digits: int, note: str = "") -> Entry:
    if not math.isfinite(value):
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


def _separation_entry(label: str, separations: Separations, n: int) -> Entry:
    if separations.in_view[n]:
        target = east_west(separations.longitude_deg[n])
        return Entry(label, figure(separations.angle_deg[n], 2), unit="deg", note=f"at {target}")
    if separations.hidden[n]:
        return Entry(label, "none in view")
    return Entry(label, "not known")


def _aim_entries(study: StationStudy, row: int) -> list[Entry]:
    stations = study.stations
    if study.geometry.non_directional[row]:
        azimuth = Entry("Azimuth", "non-directional")
    else:
        azimuth = _aim_entry("Azimuth", stations.pointing.azimuth_deg[row], derived=stations.azimuth_derived[row])
    return [
        azimuth,
        _aim_entry("Elevation", stations.pointing.elevation_deg[row], derived=stations.elevation_derived[row]),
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


def _pattern_name(antennas: Antennas, n: int) -> str:
    kind = antennas.kind.item(n)
    if kind >= FIRST_MEASURED:
        return antennas.measured[kind - FIRST_MEASURED].name
    return REFERENCE_NAMES[kind]


def _antenna_entries(study: StationStudy, row: int, pattern: str) -> list[Entry]:
    stations = study.stations
    sector = study.geometry.sector[row]
    diameter_m = stations.diameter_m[row]
    has_diameter = not np.isnan(diameter_m) and diameter_m > 0
    dish = f"{diameter_m:g} m dish" if has_diameter and not sector else ""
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


def particulars(study: StationStudy, rows: Ints, terrain: Sequence[Entry] = ()) -> Iterator[list[Entry]]:
    """Of each of some stations. The arc is searched for all of them at once, which is much faster than in turn."""
    from_arc, from_position = study.geometry.from_arc(rows), study.geometry.from_nearest_position(rows)
    antennas = study.antennas(rows)
    for n, row in enumerate(rows.tolist()):
        yield [
            *_site_entries(study.stations, row),
            *terrain,
            *_aim_entries(study, row),
            _separation_entry("Off the arc", from_arc, n),
            _separation_entry("Off a relay position", from_position, n),
            *_emission_entries(study, row),
            *_antenna_entries(study, row, _pattern_name(antennas, n)),
            *_allowance_entries(study.stations, row),
        ]
