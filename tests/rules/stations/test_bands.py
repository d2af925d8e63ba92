"""Stations at the edges of bands. With no bandwidth, an emission may reach 1 % of its frequency to either side."""

import pytest

import compliance
from tests.helpers import judge, only, table, write

NO_WIDTH = {"bandwidth_mhz": ""}
# Straight up at a relay position, and over every limit.
FAR_TOO_STRONG = {"elevation_deg": 90, "eirp_dbw": 60, "eirp_density_dbw_mhz": 55, "atpc_db": 1}


@pytest.mark.parametrize(
    ("rule", "edge_mhz", "outward"),
    [
        ("F1249-DRS", 25250, -1),
        ("F1249-ATPC", 27500, 1),
        ("F1249-ARC", 27500, 1),
        ("RR21-2", 27500, 1),
        ("RR21-2", 7900, -1),
        ("RR21-3", 31000, 1),
        ("RR21-4", 8400, 1),
        ("RR21-5", 8400, 1),
        ("RR21-5", 17700, -1),
        ("RR21-5A", 18800, 1),
    ],
)
def test_a_station_that_may_be_outside_the_band_can_pass_but_not_fail(rule, edge_mhz, outward):
    def at_share(share, **changes):
        return judge(rule, **FAR_TOO_STRONG | NO_WIDTH | changes, frequency_mhz=edge_mhz * (1 + outward * share))

    assert at_share(0).status in ("fail", "warn")
    just_outside = at_share(0.00002)
    assert (just_outside.status, just_outside.remedy) == ("not_evaluated", "give bandwidth_mhz (or emission)")
    assert at_share(0.0098, eirp_dbw=10, eirp_density_dbw_mhz=5).status == "pass"
    assert at_share(0.0102) is None
    assert at_share(0.001, bandwidth_mhz=100).status in ("fail", "warn")


@pytest.mark.parametrize(
    ("frequency_mhz", "regions"),
    [(2020, [2]), (2670, [2, 3]), (11000, [1]), (14350, [1, 3]), (14000, [1, 2, 3]), (6000, [1, 2, 3]), (9000, [])],
)
def test_a_region_has_only_its_own_shared_bands(frequency_mhz, regions):
    def applies(longitude, region):
        path = table({"frequency_mhz": frequency_mhz, "longitude": longitude})
        return bool(only(compliance.check(path, region=region), "RR21-3"))

    assert [region for region, longitude in {1: 47, 2: -60, 3: 100}.items() if applies(longitude, region)] == regions
    assert applies(47, region=None) == bool(regions)


@pytest.fixture
def all_shared():
    write("compliance.toml", "[rules.shared_bands]\neverywhere_mhz = [[500, 30000]]")


@pytest.mark.usefixtures("all_shared")
@pytest.mark.parametrize(
    ("station", "status", "limit"),
    [
        ({"frequency_mhz": 9995, "power_dbw": 12}, "pass", 13),
        ({"frequency_mhz": 9996, "power_dbw": 12}, "fail", 10),
        ({"frequency_mhz": 9950, "power_dbw": 12} | NO_WIDTH, "not_evaluated", 10),
        ({"frequency_mhz": 9950, "power_dbw": 14} | NO_WIDTH, "fail", 10),
    ],
)
def test_power_across_10_ghz_has_to_meet_both_limits(station, status, limit):
    finding = judge("RR21-5", eirp_dbw="", **station)
    assert (finding.status, finding.limit) == (status, limit)


@pytest.mark.usefixtures("all_shared")
@pytest.mark.parametrize("rule", ["RR21-2", "RR21-4", "RR21-5"])
def test_below_1_ghz_only_the_eirp_is_limited(rule):
    assert judge(rule, frequency_mhz=995) is None


@pytest.mark.usefixtures("all_shared")
def test_a_beam_across_10_ghz_has_to_keep_the_greater_separation():
    # At 1.8° it meets the 1.5° above 10 GHz, and not the 2° below.
    finding = judge("RR21-2", frequency_mhz=10000, eirp_dbw=50, azimuth_deg=88.2)
    assert (finding.status, finding.limit, finding.details["power_reduction_db"]) == ("warn", 2, 15)


@pytest.mark.parametrize(
    ("eirp_dbw", "status", "limit"), [(40, "warn", 2), (45.5, "warn", 3), ("", "not_evaluated", 3)]
)
def test_the_later_case_governs_only_where_it_asks_more(eirp_dbw, status, limit):
    write(
        "compliance.toml",
        "[rules.shared_bands]\neverywhere_mhz = [[500, 30000]]\n[rules.RR21-2]\nmid_separation_deg = 3",
    )
    finding = judge("RR21-2", frequency_mhz=10000, eirp_dbw=eirp_dbw)
    assert (finding.status, finding.limit) == (status, limit)


def test_a_case_that_asks_for_nothing_yields_to_one_that_asks_for_little():
    overrides = "[rules.RR21-2]\nlow_above_dbw = 50\nmid_separation_deg = 0.5"
    write("compliance.toml", f"[rules.shared_bands]\neverywhere_mhz = [[500, 30000]]\n{overrides}")
    finding = judge("RR21-2", frequency_mhz=10000, eirp_dbw=48)
    assert (finding.status, finding.limit) == ("warn", 0.5)


def test_a_station_s_band_does_not_depend_on_the_others():
    strong = {"eirp_dbw": 56}
    rows = [
        strong | NO_WIDTH | {"id": "inside", "frequency_mhz": 6000},
        strong | {"id": "touching", "frequency_mhz": 7895},
        strong | {"id": "far above", "frequency_mhz": 26000},
    ]
    findings = compliance.check(table(*rows), select="RR21-3").findings
    assert [(finding.subject, finding.status) for finding in findings] == [("inside", "fail"), ("far above", "fail")]


@pytest.mark.usefixtures("all_shared")
def test_a_station_that_may_be_above_10_ghz_cannot_fail_no_21_4():
    assert judge("RR21-4", frequency_mhz=10050, eirp_dbw=50, **NO_WIDTH).status == "not_evaluated"
