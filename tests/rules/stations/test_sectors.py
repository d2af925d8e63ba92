"""Sector antennas, held against a plain search over the fan and the arc, and against Rec. ITU-R F.1336."""

import math

import numpy as np
import pytest

import compliance
from compliance.models.column_maps import ColumnMap
from compliance.models.settings import Options
from compliance.output.formats import separations
from compliance.pipeline import load_settings
from compliance.problems import Log
from compliance.readers.files.sources import Library
from compliance.readers.stations.table import TableOptions, read_stations
from compliance.rules.stations.discrimination import discrimination_at
from compliance.rules.stations.study import StationStudy
from tests.helpers import judge, table, write
from tests.physics import annex2

HUB = {"latitude": 46, "longitude": 14, "altitude_m": 300, "azimuth_deg": 80, "bandwidth_mhz": 1, "gain_dbi": 21}
POINTING_RULES = ["F1249-DRS", "F1249-ATPC", "F1249-ARC", "RR21-2", "RR21-4"]


def study_of(*changes):
    library, log = Library(), Log()
    stations = read_stations(library.open(table(*changes)), TableOptions(ColumnMap()), library, log)
    assert not log.errors
    return StationStudy(stations, load_settings(Options(), log).criteria)


def random_sectors(count):
    random = np.random.default_rng(11)
    for _ in range(count):
        yield {
            "latitude": round(random.choice([random.uniform(-78, 78), random.uniform(-6, 6)], p=[0.8, 0.2]), 2),
            "longitude": round(random.uniform(-180, 180), 2),
            "altitude_m": round(random.uniform(0, 2000)),
            "azimuth_deg": round(random.uniform(0, 360), 1),
            "elevation_deg": round(random.choice([random.uniform(-4, 4), random.uniform(4, 60)], p=[0.8, 0.2]), 1),
            "beamwidth_deg": int(random.choice([30, 45, 60, 90, 120, 180, 300])),
            "gain_dbi": round(random.uniform(10, 20), 1),
            "bandwidth_mhz": 1,
            "eirp_dbw": 40,
        }


def seen(sector, longitudes_deg):
    """The azimuth and the elevation of each visible satellite, by the plain equations of Annex 2."""
    keys = ("latitude", "longitude", "azimuth_deg", "elevation_deg", "altitude_m")
    station = annex2.Station(*(sector[key] for key in keys), horizon_m=0)
    sightings = [annex2.satellite_seen(station, longitude) for longitude in longitudes_deg]
    return np.array(
        [
            (azimuth, min(max(sector["elevation_deg"], lowest), highest))
            for azimuth, lowest, highest in filter(None, sightings)
        ]
    ).T


def angle_deg(azimuth, elevation, other_azimuth, other_elevation):
    azimuth_gap, one, other = np.radians(azimuth - other_azimuth), np.radians(elevation), np.radians(other_elevation)
    cosine = np.sin(one) * np.sin(other) + np.cos(one) * np.cos(other) * np.cos(azimuth_gap)
    return np.degrees(np.arccos(np.clip(cosine, -1, 1)))


def from_fan_deg(sector, azimuths, elevations):
    """The least angle from any of many beams across the sector."""
    beams = sector["azimuth_deg"] + np.linspace(-0.5, 0.5, 1201)[:, None] * sector["beamwidth_deg"]
    return angle_deg(beams, sector["elevation_deg"], azimuths, elevations).min()


def documented_db(sector, azimuths, elevations):
    """The discrimination as docs/antennas.md gives it, with F.699 for a small dish."""
    gain, width = sector["gain_dbi"], sector["beamwidth_deg"]
    r = 10 ** ((gain - 7.7) / 20)
    slant = angle_deg(sector["azimuth_deg"], sector["elevation_deg"], azimuths, elevations)
    vertical = elevations - sector["elevation_deg"]
    outside_squared = np.maximum(slant**2 - vertical**2 - width**2 / 4, 0)
    off_axis = np.sqrt(vertical**2 + min(69.282 / r / width, 1) ** 2 * outside_squared)
    angles = np.linspace(0.001, 180, 36001)
    inner = np.maximum(gain - 0.0025 * (r * angles) ** 2, 2 + 15 * math.log10(r))
    outer = np.where(angles < 48, 52 - 10 * math.log10(r) - 25 * np.log10(angles), 10 - 10 * math.log10(r))
    levels = np.maximum.accumulate(np.where(angles < 100 / r, inner, outer)[::-1])[::-1]
    return gain - np.interp(off_axis, angles, levels)


def test_the_rules_find_what_a_plain_search_finds():
    sectors = list(random_sectors(30))
    findings = {(f.line, f.rule): f.value for f in compliance.check(table(*sectors)).findings}
    positions = study_of({}).geometry.positions_deg
    for line, sector in enumerate(sectors, 2):
        # The points crowd near the meridian, where a station near the equator sees the azimuth swing round.
        offsets = np.concatenate([np.arange(-84, 84, 0.1), np.arange(-3, 3, 0.01)])
        arc = seen(sector, sector["longitude"] + offsets)
        assert -0.12 < findings[line, "RR21-2"] - from_fan_deg(sector, *arc) < 0.002
        assert -0.005 < findings[line, "F1249-ARC"] - (40 - documented_db(sector, *arc).min()) < 0.05
        toward_positions = 40 - documented_db(sector, *seen(sector, positions)).min()
        assert findings[line, "F1249-DRS"] == pytest.approx(toward_positions, abs=0.01)


def f1336_db(x):
    """Its peak side-lobe pattern for 6 to 70 GHz, at x beamwidths from the middle."""
    return np.where(x < 1, 12 * x**2, 12 + 15 * np.log10(np.maximum(x, 1)))


@pytest.mark.parametrize("pattern", ["F.699", "F.1245"])
@pytest.mark.parametrize(("gain", "width"), [(8, 180), (15, 90), (21, 90), (23.5, 30), (27, 15), (32, 10)])
def test_a_sector_earns_no_more_than_f1336_gives_it(gain, width, pattern):
    study = study_of({"gain_dbi": gain, "beamwidth_deg": width, "pattern": pattern})
    sector, antennas = study.geometry._sectors(np.array([0])), study.antennas(np.array([0]))
    azimuth, elevation = (grid.ravel() for grid in np.meshgrid(np.linspace(0.01, 90, 181), np.linspace(0, 89, 179)))
    earned_db = antennas.discrimination_db(sector.angles_to(90 + azimuth, elevation).off_axis_deg)

    # F.1336 takes the beam as an ellipse, whose width in elevation follows from the gain.
    height = 31000 * 10 ** (-gain / 10) / width
    turn = np.arctan2(np.tan(np.radians(elevation)), np.sin(np.radians(azimuth)))
    x = angle_deg(azimuth, elevation, 0, 0) * np.hypot(np.cos(turn) / width, np.sin(turn) / height)
    assert (earned_db <= f1336_db(x) + 0.01).all()
    assert earned_db[(azimuth <= width / 2) & (elevation == 0)].max() < 1e-6


def test_the_skirts_are_the_lobe_less_its_top_three_decibels():
    # On the equator the arc rises due east, 45° from the middle of this sector: 12 × (45/60)² − 3 = 3.75 dB.
    finding = judge("F1249-ARC", azimuth_deg=45, beamwidth_deg=60, gain_dbi=21, eirp_dbw=40)
    assert finding.value == pytest.approx(30 - 3.75, abs=0.01)
    assert "15.00° off the 60° sector" in finding.message


@pytest.mark.parametrize("gain", [12, 21, 26, 36, 45])
@pytest.mark.parametrize("aim", [(97, 2), (101, -3), (101, -12), (60, 0), (0, 0), (180, 1)])
def test_a_wider_beam_never_has_a_better_worst_reading(gain, aim):
    widths = [0.5, 1, 2, 4, 7, 9.99, 10, 10.01, 14, 18, 19, 29.99, 30, 60, 90, 180, 359.9, 360]
    rows = [
        HUB | {"gain_dbi": gain, "azimuth_deg": aim[0], "elevation_deg": aim[1], "beamwidth_deg": w} for w in widths
    ]
    (assessment,) = compliance.check(table(*rows), select=["F1249-DRS"]).assessments
    (verdicts,) = assessment.verdicts
    densities = verdicts.value if verdicts.worst_value is None else verdicts.worst_value
    assert np.diff(densities).min() > -0.001


@pytest.mark.parametrize("rule", POINTING_RULES)
def test_every_pointing_rule_judges_a_sector_and_says_so(rule):
    station = HUB | {"frequency_mhz": 6000, "eirp_dbw": 50} if rule == "RR21-4" else HUB | {"eirp_dbw": 34}
    station |= {"azimuth_deg": 65, "atpc_db": 1}
    assert judge(rule, **station).status == "pass"
    finding = judge(rule, **station, beamwidth_deg=90)
    assert finding.status in ("fail", "warn")
    assert "the 90° sector" in finding.message
    # With a position on either side, no azimuth is clear of them all.
    assert ("keep_out_azimuth_deg" in finding.details) is (rule != "F1249-DRS")
    for azimuth_deg in finding.details.get("keep_out_azimuth_deg", []):
        assert judge(rule, **station | {"azimuth_deg": azimuth_deg}, beamwidth_deg=90).status == "pass"
    station["eirp_dbw"] -= finding.details["power_reduction_db"]
    assert judge(rule, **station, beamwidth_deg=90).status == "pass"


def test_no_direction_near_the_arc_breaks_rr21_4_by_more_than_is_shown():
    sectors = [sector | {"frequency_mhz": 6000, "eirp_dbw": 50} for sector in random_sectors(12)]
    findings = compliance.check(table(*sectors), select=["RR21-4"]).findings
    turns = np.linspace(0, 2 * np.pi, 24, endpoint=False)[:, None]
    for sector, finding in zip(sectors, findings, strict=True):
        azimuths, elevations = seen(sector, sector["longitude"] + np.arange(-84, 84, 0.25))
        margins = []
        for from_arc in (0.5, 1, 1.5):
            around = azimuths + from_arc * np.cos(turns) / np.cos(np.radians(elevations))
            level = 50 - documented_db(sector, around, elevations + from_arc * np.sin(turns)).min()
            margins.append(47 + 8 * (from_arc - 0.5) - level)
        if finding.margin is None:
            assert (finding.status, finding.details["separation_deg"] >= 2) == ("pass", True)
        else:
            assert -0.01 < min(margins) - finding.margin < 1


@pytest.mark.parametrize("azimuth", [0, 200, ""])
def test_360_degrees_is_non_directional(azimuth):
    def figures(**changes):
        return [(f.rule, f.status, f.value, f.remedy) for f in compliance.check(table(HUB | changes)).findings]

    assert figures(azimuth_deg=azimuth, beamwidth_deg=360) == figures(azimuth_deg="ND")


def test_a_small_dish_is_no_sector():
    dish = HUB | {"gain_dbi": 22, "frequency_mhz": 2050, "eirp_dbw": 36, "azimuth_deg": 95}
    assert judge("RR21-2", **dish, beamwidth_deg=13.5) == judge("RR21-2", **dish)


def test_a_sector_with_an_envelope_earns_nothing_inside_the_sector():
    write("sector.txt", "0 0\n45 3\n90 15\n180 30\n")
    inside = {"azimuth_deg": 50, "gain_dbi": 15, "pattern": "sector.txt", "eirp_dbw": 40}
    assert judge("F1249-ARC", **inside, beamwidth_deg=90).value == pytest.approx(30, abs=0.001)


def test_an_allowance_moves_the_worst_position_of_a_sector():
    hub = HUB | {"beamwidth_deg": 90, "eirp_dbw": 26}
    assert judge("F1249-DRS", **hub).details["longitude_deg"] == 90.75
    finding = judge("F1249-DRS", **hub, diffraction_loss_db=20, diffraction_toward_deg=90.75)
    assert finding.details["longitude_deg"] == 89
    hub |= {"elevation_deg": 0}
    assert finding.value == pytest.approx(26 - documented_db(hub, *seen(hub, [89]))[0], abs=0.01)


def test_the_table_of_off_axis_angles_gives_the_discrimination_toward_each_position():
    sector = HUB | {"beamwidth_deg": 60, "elevation_deg": 0}
    study, rows = study_of(sector), np.array([0])
    angles = study.geometry.from_each_position_deg(rows)
    earned_db = discrimination_at(study.antennas(rows[:, None]), angles).assured_db[~np.isnan(angles)]
    assert earned_db == pytest.approx(documented_db(sector, *seen(sector, study.geometry.positions_deg)), abs=0.01)


def test_the_table_of_separations_has_true_angles_and_says_from_what():
    sector = HUB | {"beamwidth_deg": 30, "elevation_deg": 0}
    study = study_of(sector, HUB)
    wide, narrow = separations.records(study)
    assert wide["min_separation_deg"] == pytest.approx(
        from_fan_deg(sector, *seen(sector, study.geometry.positions_deg)), abs=0.002
    )
    assert (wide["note"], narrow["note"]) == ("the angles are from the nearest part of the 30° sector", None)
    assert "The angles of a sector are from its nearest part" in "".join(separations.as_text(study, in_full=False))


def test_the_sheet_shows_the_sector(cli, tmp_path):
    cli("report", table(HUB | {"beamwidth_deg": 90}), "--format html")
    page = (tmp_path / "reports" / "links.html").read_text(encoding="utf-8")
    assert "(widened)" in page
    assert "The bar is the 90° sector" in page


def horizontal_db(angle_deg, width_deg):
    return np.minimum(12 * (angle_deg / width_deg) ** 2, 30)


def vertical_db(angle_deg):
    return np.minimum(12 * (angle_deg / 6) ** 2, 18)


def panel(width_deg):
    """An MSI file of an antenna that is 6° high. With an infinite width it is omnidirectional."""
    angles = np.arange(360)
    off_axis = np.minimum(angles, 360 - angles)
    off_level = np.minimum(off_axis, 180 - off_axis)
    vertical = vertical_db(off_level) + np.where(off_axis > 90, horizontal_db(180, width_deg), 0)
    cuts = {"HORIZONTAL": horizontal_db(off_axis, width_deg), "VERTICAL": vertical}
    rows = (f"{name} 360\n" + "".join(f"{n} {level}\n" for n, level in enumerate(cut)) for name, cut in cuts.items())
    return write("panel.msi", "".join(rows))


@pytest.mark.parametrize(
    ("width_deg", "aim"), [(90, {"beamwidth_deg": 90, "azimuth_deg": 90}), (math.inf, {"azimuth_deg": "ND"})]
)
@pytest.mark.parametrize(("dip_deg", "expected_db"), [(3, 3), (6, 12), (20, 18)])
def test_a_cut_in_elevation_counts_for_a_wide_beam(width_deg, aim, dip_deg, expected_db):
    station = {"altitude_m": 0, "elevation_deg": -dip_deg, "gain_dbi": 16, "pattern": panel(width_deg)}
    assert judge("F1249-ARC", **station, **aim).value == pytest.approx(20 - expected_db, abs=0.02)


@pytest.mark.parametrize("tilt_deg", [0, -5])
def test_a_measured_sector_earns_no_more_than_its_two_cuts_together(tilt_deg):
    study = study_of({"beamwidth_deg": 90, "elevation_deg": tilt_deg, "gain_dbi": 16, "pattern": panel(90)})
    azimuth, elevation = (grid.ravel() for grid in np.meshgrid(np.arange(0.0, 181), np.arange(0, 60, 0.5)))
    off_axis = study.geometry._sectors(np.array([0])).angles_to(90 + azimuth, elevation).off_axis_deg
    earned_db = study.antennas(np.array([0])).discrimination_db(off_axis)
    for beam_deg in (tilt_deg, tilt_deg * np.cos(np.radians(azimuth))):  # tilted electrically, or on its mount
        # Straight lines between whole degrees lie up to 0.09 dB above the parabola.
        assert (earned_db <= horizontal_db(azimuth, 90) + vertical_db(elevation - beam_deg) + 0.1).all()
    assert earned_db[(azimuth == 180) & (elevation == 0)] > 6
