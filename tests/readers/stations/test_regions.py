"""Stations against the Region that a run states."""

import subprocess
import sys

import pytest

import compliance
from tests.helpers import only, table, write

LJUBLJANA = {"latitude": 46, "longitude": 14.5}
GUAM = {"latitude": 13.48, "longitude": 144.75}
CAYENNE = {"latitude": 4.9, "longitude": -52.3}
KANSAS = {"latitude": 38, "longitude": -98}
STRONG = {"eirp_dbw": 62, "azimuth_deg": 0}
# From 38°N 98°W, the relay position at 41°W is at azimuth 111.8° and elevation 17.1°. From 98°E that is empty sky.
AT_A_RELAY = {"azimuth_deg": 111.8, "elevation_deg": 17.1, "eirp_dbw": 40}


@pytest.mark.parametrize(
    ("place", "stated", "frequency_mhz", "status"),
    [
        (LJUBLJANA, 2, 11200, "fail"),  # shared in Region 1
        (LJUBLJANA, 2, 2020, "fail"),  # shared in Region 2
        (LJUBLJANA, 1, 2020, None),
        (LJUBLJANA, 3, 2020, None),
        ({"latitude": 47.9, "longitude": 106.9}, 3, 11200, "fail"),  # Ulaanbaatar
        ({"latitude": 35.7, "longitude": 51.4}, 1, 2670, "fail"),  # Tehran
        ({"latitude": 50.25, "longitude": 127.5}, 3, 11200, None),  # Heihe, on the border
        (GUAM, 2, 14350, "fail"),
        (CAYENNE, 1, 2020, "fail"),
    ],
)
def test_a_station_is_judged_in_the_bands_of_both_regions(place, stated, frequency_mhz, status):
    finding = only(compliance.check(table(place | STRONG | {"frequency_mhz": frequency_mhz}), region=stated), "RR21-3")
    assert (finding and finding.status) == status


def test_only_the_stations_outside_get_the_other_bands_and_one_warning():
    band = STRONG | {"frequency_mhz": 11200}
    path = table(KANSAS | band, LJUBLJANA | band | {"id": "B"}, LJUBLJANA | band | {"id": "C"})
    write("compliance.toml", "region = 2")
    results = compliance.check(path, select="RR21-3")
    assert [finding.subject for finding in results.findings] == ["B", "C"]
    assert results.findings[0].message.endswith(
        "the band is shared only in Region 1; the station lies in Region 1, not in Region 2 as stated"
    )
    (warning,) = results.warnings
    assert (warning.place, warning.column) == ("links.csv:3:3", "longitude")
    assert "in Region 1 and not in Region 2" in warning.message
    assert "1 more row" in warning.message


def test_a_lost_sign_is_judged_both_ways():
    assert only(compliance.check(table(KANSAS | AT_A_RELAY), region=2), "F1249-DRS").status == "fail"
    path = table({"id": "bad", "latitude": 99}, KANSAS | AT_A_RELAY | {"longitude": 98})
    assert [f.status for f in compliance.check(path, select="F1249-DRS").findings] == ["pass"]
    results = compliance.check(path, region=2, select="F1249-DRS")
    assert [finding.status for finding in results.findings] == ["not_evaluated"]
    (doubt,) = results.doubts
    assert doubt.place == "links.csv:3:3"
    assert "98°W is inside it" in doubt.message


def test_a_hop_whose_ends_both_lost_their_sign_is_mirrored_whole():
    # 10 km away at azimuth 111.8° is 3.71 km south and 9.28 km east.
    hop = AT_A_RELAY | {"latitude": 38, "azimuth_deg": "", "rx_latitude": 37.9665}
    right = compliance.check(table(hop | {"longitude": -98, "rx_longitude": -97.8943}), region=2)
    assert only(right, "F1249-DRS").status == "fail"
    lost = compliance.check(table(hop | {"longitude": 98, "rx_longitude": 97.8943}), region=2)
    assert only(right, "F1249-DRS").message in only(lost, "F1249-DRS").message


@pytest.mark.parametrize(("place", "stated"), [(GUAM, 2), (CAYENNE, 1), (KANSAS | {"longitude": 98}, 2)])
def test_a_harmless_station_overseas_passes(place, stated):
    results = compliance.check(table(place | {"azimuth_deg": 0}), region=stated)
    assert (results.exit_code, len(results.warnings), results.doubts) == (0, 1, [])


def test_a_station_ashore_has_no_mirror_in_the_open_ocean():
    finding = only(compliance.check(table(GUAM | STRONG | {"frequency_mhz": 14350}), region=2), "RR21-3")
    assert "doubts" not in finding.details


def test_with_no_region_the_place_does_not_matter():
    results = compliance.check(table(KANSAS | AT_A_RELAY | {"longitude": 98}))
    assert (results.exit_code, results.warnings) == (0, [])


def test_the_borders_are_not_loaded_far_from_the_whole_countries():
    for region, place in {1: LJUBLJANA, 2: KANSAS, 3: {"latitude": 37.6, "longitude": 127}}.items():
        table(place, name=f"{region}.csv")
    code = "import sys, compliance; [compliance.check(f'{n}.csv', region=n) for n in (1, 2, 3)]; print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "compliance.geography.regions" in modules
    assert "shapely" not in modules
