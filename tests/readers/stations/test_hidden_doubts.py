"""A doubt is not hidden by another doubt, by a declared figure or by an odd cell. Each is held against the truth."""

import pytest

import compliance
from tests.helpers import only, write
from tests.readers.stations.samples import check, doubted_columns, statuses, values

BY_POWER = {"eirp_dbw": "", "power_dbw": -7}
# The relay position on the horizon is 40° off the axis of this antenna, which has 27 dBW/MHz against 24.
SECTOR = {"eirp_dbw": 37, "gain_dbi": 21, "elevation_deg": 0, "azimuth_deg": 50}


@pytest.mark.parametrize("header", ["Actual Tx power (dBm)", "Tx power without ATPC (dBm)", "ATPC min power (dBm)"])
def test_a_rise_at_full_power_control_hides_none_in_clear_sky(header):
    # 6 dB more in clear sky is 29 dBW/MHz against 24. 8 dB more in a fade is 31 against 33.
    in_a_fade = BY_POWER | {"ATPC max power (dBm)": 31}
    assert statuses(check(in_a_fade), "F1249-DRS") == ["pass"]
    results = check(in_a_fade | {header: 29})
    assert "Read otherwise, it fails: 29.0 dBW/MHz" in only(results, "F1249-DRS").message


def test_the_least_power_control_is_not_the_amount_of_a_yes():
    assert statuses(check({"ATPC enabled": "Y", "ATPC min (dB)": 1}), "RR21-3") == ["not_evaluated"]


def test_a_maximum_is_an_erp_where_its_row_says_so():
    # 21.5 dBW/MHz passes with 2.15 dB more, and with 0.95 dB more, but not with both.
    results = check({"eirp_dbw": 31.5, "Max EIRP (dBW)": 32.45, "EIRP type": "ERP"})
    assert "Read otherwise, it fails: 24.6 dBW/MHz" in only(results, "F1249-DRS").message


@pytest.mark.parametrize(
    ("change", "dbw_mhz"),
    [({"max_gain_dbi": 44}, "27.5"), ({"Channel width (MHz)": 2}, "30.0"), ({"Gain type": "dBd"}, "25.6")],
)
def test_a_declared_density_rises_with_the_gain_and_gives_way_to_a_narrower_emission(change, dbw_mhz):
    declared = BY_POWER | {"eirp_density_dbw_mhz": 23.48}
    assert check(declared).exit_code == 0
    assert f"Read otherwise, it fails: {dbw_mhz} dBW/MHz" in only(check(declared | change), "F1249-DRS").message


@pytest.mark.parametrize(("odd", "status"), [("unknown", "pass"), ("EMRP", "not_evaluated"), ("17", "pass")])
def test_an_odd_code_leaves_the_others_in_force(odd, status):
    results = check({"EIRP type": "e.r.p."}, {"EIRP type": odd}, {"EIRP type": "EIRP"})
    assert statuses(results, "F1249-DRS") == ["not_evaluated", status, "pass"]


@pytest.mark.parametrize(("header", "cell"), [("EIRP type", "ERP"), ("Mode", "ATPC"), ("Extra", "45 dBW")])
def test_a_column_that_is_blank_for_several_chunks(monkeypatch, header, cell):
    monkeypatch.setattr("compliance.readers.tables.delimited.CHUNK_ROWS", 2)
    results = check(*[{header: ""}] * 5, {header: cell}, {header: ""})
    assert [(doubt.line, doubt.column) for doubt in results.doubts] == [(7, header)]


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Beamwidth H/V", "90/6"),
        ("Beamwidth Az/El", 90),
        ("3dB BW (deg)", 90),
        ("Ouverture (°)", "±45"),
        ("Öffnungswinkel", 90),
        ("Sector (deg)", 90),
        ("Half-power angle", 90),
        ("Antenna type", "Sector 90°"),
        ("beamwith_deg", "omni"),
        ("beamwidth_deg", "#REF!"),
        ("beamwidth_deg", "#DIV/0!"),
    ],
)
def test_a_sector_that_was_not_read(header, cell):
    assert statuses(check(SECTOR), "F1249-DRS") == ["pass"]
    results = check(SECTOR | {header: cell})
    assert (statuses(results, "F1249-DRS"), doubted_columns(results)) == (["not_evaluated"], [header])


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Half-power beamwidth (deg)", 90),
        *(("beamwidth_deg", cell) for cell in ("±45", "+/- 45°", "-45 to +45", "85 ± 5")),
    ],
)
def test_ways_to_write_a_sector_of_90_degrees(header, cell):
    results = check(SECTOR | {header: cell})
    assert statuses(results, "F1249-DRS") == ["fail"]
    assert values(results, "F1249-DRS") == values(check(SECTOR | {"beamwidth_deg": 90}), "F1249-DRS")


def test_the_unread_beamwidth_of_a_dish_is_judged_as_a_read_one():
    beside_relay = {"eirp_dbw": 42, "gain_dbi": 42, "elevation_deg": 88}
    assert statuses(check(beside_relay), "F1249-DRS") == ["pass"]
    as_read, unread = (only(check(beside_relay | {name: 4}), "F1249-DRS") for name in ("beamwidth_deg", "beamwith_deg"))
    assert unread.status == "not_evaluated"
    assert unread.message.partition("Read otherwise")[2] == as_read.message.partition("Read otherwise")[2]


def hop(heights):
    """5 km toward the relay position 89°E, which stands 2° high: 105 m at the near end and 281 m at the far one."""
    header = "latitude,longitude,rx_latitude,rx_longitude,frequency_mhz,bandwidth_mhz,eirp_dbw,gain_dbi"
    row = "46,14,45.9915,14.0634,26000,28,40,42"
    text = f"{header},{','.join(heights)}\n{row},{','.join(map(str, heights.values()))}\n"
    return only(compliance.check(write("hop.csv", text)), "F1249-DRS")


@pytest.mark.parametrize(
    "near_end", [{"altitude_m": 105}, {"altitude_m": 25, "Terrain height (m)": 80}, {"altitude_m": 25, "ground_m": 80}]
)
@pytest.mark.parametrize("far_ground", ["Rx terrain height (m)", "Site B ground elevation (m)"])
def test_the_unread_ground_of_the_far_end(near_end, far_ground):
    truth = hop({"altitude_m": 105, "rx_altitude_m": 281})
    assert truth.status == "fail"
    finding = hop(near_end | {"rx_altitude_m": 25, far_ground: 256})
    assert f"Read otherwise, it fails: {truth.message}" in finding.message


@pytest.mark.parametrize(("own", "far"), [("Site B {}", "Site A {}"), ("{}_a", "{}_b"), ("site_0_{}", "site_1_{}")])
def test_the_latitude_shows_which_end_is_the_station(own, far):
    def checked(end):
        row = {"latitude": None, own.format("lat"): 0, end.format("max_eirp_dbw"): 45}
        return check(row, columns=f'[columns]\nlatitude = "{own.format("lat")}"')

    assert "more power than was read" in checked(own).doubts[0].message
    assert "a second transmitter" in checked(far).doubts[0].message


@pytest.mark.parametrize(("header", "warns"), [("Power mode", False), ("POE power (W)", False), ("Power (dBu)", True)])
def test_only_a_power_is_advised_to_be_read_as_one(header, warns):
    assert any("power_dbw" in warning.message for warning in check({header: ""}).warnings) == warns
