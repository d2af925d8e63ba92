"""Which numbers of Article 21 hold where. A level beam at azimuth 90 − x is x degrees off the arc; see STATION."""

import pytest

import compliance
from tests.helpers import judge, only, table, write

# On the arc, with 18.32 dBW into the antenna: over every limit.
TOO_STRONG = {"eirp_dbw": 60}
TROPOSCATTER = {"frequency_mhz": 2050, "azimuth_deg": 0, "eirp_dbw": 72, "gain_dbi": 43, "transhorizon": "yes"}
POWER_LIMITS = {"RR21-3": "fail", "RR21-5": "fail"}
ALL_FOUR = {"RR21-2": "warn", "RR21-4": "fail"} | POWER_LIMITS


def statuses(station, **options):
    results = compliance.check(table(station), select="RR21", **options)
    assert not results.errors
    return {finding.rule: finding.status for finding in results.findings}


def test_a_beam_on_the_arc_at_7_2_ghz_passes(cli):
    assert cli("check --strict", table({"frequency_mhz": 7200, "eirp_dbw": 52})).status == 0


def test_too_much_power_at_30_ghz_fails(cli):
    path = table({"frequency_mhz": 30500, "eirp_dbw": 56, "gain_dbi": 47})
    assert cli("check", path).status == 1
    assert "only in the countries named by footnote" in only(compliance.check(path), "RR21-3").message


def test_a_troposcatter_link_at_2_ghz_passes(cli):
    assert cli("check --strict", table(TROPOSCATTER)).status == 0
    assert cli("check", table(TROPOSCATTER | {"transhorizon": ""})).status == 1


@pytest.mark.parametrize(
    ("frequency_mhz", "bandwidth_mhz", "expected"),
    [
        (7070, 10, ALL_FOUR),
        (7140, 10, {}),
        (7141, 10, POWER_LIMITS),
        (7254, 10, POWER_LIMITS),
        (7255, 10, {}),
        (7115, 80, POWER_LIMITS),  # from 7,075 MHz, where the fully shared band ends
        (7114, 80, ALL_FOUR),
        (29600, 10, POWER_LIMITS),
        (31004, 10, POWER_LIMITS),
        (31005, 10, {}),
    ],
)
def test_the_rules_of_a_band(frequency_mhz, bandwidth_mhz, expected):
    assert statuses(TOO_STRONG | {"frequency_mhz": frequency_mhz, "bandwidth_mhz": bandwidth_mhz}) == expected


def test_with_no_bandwidth_a_fully_shared_band_may_be_in_reach():
    # 1 % of 7,146 MHz reaches down to 7,074.5.
    found = statuses(TOO_STRONG | {"frequency_mhz": 7146, "bandwidth_mhz": ""})
    assert found == POWER_LIMITS | {"RR21-2": "not_evaluated", "RR21-4": "not_evaluated"}


def test_region_2_shares_24_6_ghz():
    assert statuses(TOO_STRONG | {"frequency_mhz": 24600, "longitude": -60}, region=2) == POWER_LIMITS


@pytest.mark.parametrize(
    ("override", "frequency_mhz", "expected"),
    [
        ("everywhere_mhz = [[7000, 7300]]", 7200, POWER_LIMITS),
        ("everywhere_mhz = [[7000, 7300]]", 7280, ALL_FOUR),
        ("everywhere_mhz = [[5850, 7075]]", 7200, {}),
        ("footnote_mhz = []", 30000, {}),
        ("power_limits_only_mhz = []", 7200, ALL_FOUR),
        ("power_limits_only_mhz = [[5900, 6100], [8900, 9100]]", 6000, POWER_LIMITS),
        ("power_limits_only_mhz = [[5900, 6100], [8900, 9100]]", 9000, {}),
    ],
)
def test_a_project_s_own_bands(override, frequency_mhz, expected):
    write("compliance.toml", f"[rules.shared_bands]\n{override}")
    assert statuses(TOO_STRONG | {"frequency_mhz": frequency_mhz}) == expected


def test_a_failure_at_18_7_ghz_names_the_exemption():
    assert "No. 5.522C" in judge("RR21-5A", frequency_mhz=18700, eirp_dbw=40).message
    assert "No. 5.522C" not in judge("RR21-5A", frequency_mhz=18700, eirp_dbw=30).message


# 20 wavelengths, 2° off: the ray 0.5° from the arc is only 2.25 dB down, so 54 dBW is 4.75 dB too much there.
SMALL_DISH = {"frequency_mhz": 6000, "eirp_dbw": 54, "gain_dbi": 33.7206}


@pytest.mark.parametrize("changes", [{}, {"gain_dbi": ""}, {"eirp_dbw": ""}, {"atpc_db": "yes"}])
def test_no_21_4_does_not_hold_where_no_21_2_is_met(changes):
    finding = judge("RR21-4", **SMALL_DISH | changes, azimuth_deg=87.99)
    assert (finding.status, finding.limit, finding.margin, finding.remedy) == ("pass", None, None, None)
    assert "No. 21.2 is met" in finding.message


@pytest.mark.parametrize(("azimuth_deg", "of_21_2", "of_21_4"), [(87.99, "pass", "pass"), (88.01, "warn", "fail")])
def test_the_two_rules_change_at_the_same_angle(azimuth_deg, of_21_2, of_21_4):
    found = statuses(SMALL_DISH | {"azimuth_deg": azimuth_deg})
    assert (found["RR21-2"], found["RR21-4"]) == (of_21_2, of_21_4)


def test_an_unknown_aim_does_not_meet_no_21_2():
    assert judge("RR21-4", **SMALL_DISH, azimuth_deg="").status == "not_evaluated"


@pytest.mark.parametrize(
    ("override", "azimuth_deg", "status"),
    [
        ("[rules.RR21-2]\nlow_separation_deg = 2.5", 87.7, "fail"),
        ("[rules.RR21-2]\nlow_separation_deg = 2.5", 87.4, "pass"),
        ("[rules.RR21-2]\nlow_separation_deg = 0", 89, "fail"),
        ("[rules.RR21-4]\nouter_deg = 3", 87.7, "fail"),
    ],
)
def test_the_angle_follows_a_project_s_figures(override, azimuth_deg, status):
    write("compliance.toml", override)
    assert judge("RR21-4", **SMALL_DISH, azimuth_deg=azimuth_deg).status == status


@pytest.mark.parametrize("rule", ["RR21-3", "RR21-5"])
@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({"frequency_mhz": 1990}, "pass"),
        ({"frequency_mhz": 2250}, "pass"),
        ({"frequency_mhz": 2110}, "pass"),  # what lies above 2,110 MHz is not shared
        ({"frequency_mhz": 2030}, "pass"),
        ({"frequency_mhz": 2029}, "fail"),  # 1 MHz lies in Region 2's 2,010–2,025
        ({"frequency_mhz": 2030, "bandwidth_mhz": ""}, "not_evaluated"),
        ({"bandwidth_mhz": ""}, "pass"),
        ({"eirp_dbw": ""}, "pass"),
        ({"atpc_db": "yes"}, "pass"),
        ({"frequency_mhz": 2670}, "fail"),
        ({"frequency_mhz": 6000}, "fail"),
    ],
)
def test_a_transhorizon_system_is_exempt_only_within_its_bands(rule, changes, status):
    finding = judge(rule, **TROPOSCATTER | changes)
    assert finding.status == status
    if status == "pass":
        assert (finding.limit, finding.margin, finding.details) == (None, None, {"transhorizon_exempt": True})
    if status != "not_evaluated":
        assert "No. 21.7" in finding.message


@pytest.mark.parametrize(("longitude", "region", "status"), [(47, 1, "pass"), (-60, 2, "fail"), (-60, 3, "fail")])
def test_the_other_band_counts_only_where_it_is_shared(longitude, region, status):
    station = TROPOSCATTER | {"frequency_mhz": 2029, "longitude": longitude}
    assert statuses(station, region=region)["RR21-3"] == status


def test_a_transhorizon_system_still_has_to_keep_off_the_arc():
    assert statuses(TROPOSCATTER | {"azimuth_deg": 90}) == ALL_FOUR | {"RR21-3": "pass", "RR21-5": "pass"}


@pytest.mark.parametrize(
    ("cell", "status"),
    [(cell, "pass") for cell in ("Y", " Yes ", "TRUE", "1", "oui")]
    + [(cell, "fail") for cell in ("", "-", "n/a", "No", "false", "0")],
)
def test_the_ways_to_say_yes_and_no(cell, status):
    assert judge("RR21-3", **TROPOSCATTER | {"transhorizon": cell}).status == status


@pytest.mark.parametrize("cell", ["maybe", "2", "auto", "#REF!", "yes?"])
def test_any_other_answer_is_a_located_error(cell):
    results = compliance.check(table(TROPOSCATTER, TROPOSCATTER | {"transhorizon": cell}))
    (error,) = results.errors
    assert (error.line, error.column, error.column_number) == (3, "transhorizon", 11)
    assert f'"{cell}" is not yes or no' in error.message
    assert results.summary["stations"] == 1


def test_a_map_can_name_the_column_or_assume_it():
    path = table(TROPOSCATTER | {"transhorizon": "", "Tropo": "J"})
    named = compliance.check(path, columns=write("m.toml", '[columns]\ntranshorizon = "Tropo"'))
    assert (named.verdict, named.to_dict()["assumptions"]) == ("pass", [])

    assumed = compliance.check(path, columns=write("m.toml", "[defaults]\ntranshorizon = true"))
    assert (assumed.verdict, len(assumed.to_dict()["assumptions"])) == ("pass", 1)

    (error,) = compliance.check(path, columns=write("m.toml", '[defaults]\ntranshorizon = "some"')).errors
    assert (error.file, error.line) == ("m.toml", 2)


@pytest.mark.parametrize(
    ("unread", "status"),
    [
        ({"Max EIRP (dBW)": 80}, "pass"),
        ({"Site B EIRP (dBW)": 80}, "pass"),
        ({"freq2_mhz": 2250}, "pass"),
        ({"freq2_mhz": 2670}, "not_evaluated"),
    ],
)
def test_it_is_transhorizon_in_every_reading(unread, status):
    assert judge("RR21-3", **TROPOSCATTER | unread).status == status


def test_a_waiver_written_without_the_column_still_holds(cli):
    on_the_arc = TROPOSCATTER | {"id": "", "azimuth_deg": 90}
    without = {key: value for key, value in on_the_arc.items() if key != "transhorizon"}
    assert cli("waive --strict --select RR21-2,RR21-4 --reason agreed", table(without)).out == "2 waivers added\n"
    assert statuses(on_the_arc) == {"RR21-2": "waived", "RR21-3": "pass", "RR21-4": "waived", "RR21-5": "pass"}


@pytest.mark.parametrize("shifted", ["1", "yes"])
def test_power_control_that_slips_under_transhorizon_earns_no_exemption(shifted):
    whole = table(TROPOSCATTER | {"eirp_dbw": 45, "transhorizon": "no", "atpc_db": 1}).read_text()
    short_row = whole.splitlines()[1].replace(",45,", ",75,").replace(",no,1", f",{shifted}")
    results = compliance.check(write("short.csv", f"{whole}{short_row}\n"), select="RR21-3")
    assert [finding.status for finding in results.findings] == ["pass", "not_evaluated"]


def test_a_band_that_a_project_adds_gets_all_the_rules():
    lists = "[rules.shared_bands]\neverywhere_mhz = [[25250, 31000]]\n"
    stricter = "[rules.RR21-2]\nhigh_band_mhz = [25250, 31000]\n"
    station = {"frequency_mhz": 30000, "eirp_dbw": 50}
    write("compliance.toml", lists + stricter)
    assert statuses(station)["RR21-2"] == "warn"
    write("compliance.toml", f"{lists}power_limits_only_mhz = [[29500, 31000]]\n{stricter}")
    assert "RR21-2" not in statuses(station)


@pytest.mark.parametrize(
    ("override", "changes", "status", "basis"),
    [
        ("unknown_bandwidth_percent = 0.1", {"frequency_mhz": 2005, "bandwidth_mhz": ""}, "pass", "overridden"),
        ("region_2_mhz = []", {"frequency_mhz": 2009, "bandwidth_mhz": 4}, "pass", "overridden"),
        ("footnote_mhz = [[2110, 2120]]", {"frequency_mhz": 2109, "bandwidth_mhz": 4}, "fail", "overridden"),
        ("footnote_mhz = [[2110, 2120]]", {}, "pass", "secondary"),
        ("", {"frequency_mhz": 31100, "bandwidth_mhz": ""}, "not_evaluated", "ours"),
    ],
)
def test_what_decides_the_band_is_in_the_basis(override, changes, status, basis):
    write("compliance.toml", f"[rules.shared_bands]\n{override}\n")
    finding = judge("RR21-3", **TROPOSCATTER | changes)
    assert (finding.status, finding.basis) == (status, basis)


def test_no_21_7_has_no_bearing_on_no_21_5a():
    assert "21.7" not in judge("RR21-5A", **TROPOSCATTER | {"frequency_mhz": 18700}).message
