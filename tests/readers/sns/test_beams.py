"""What an import makes of beams and groups, and what a check then makes of that."""

import shutil
from pathlib import Path

import pytest

import compliance
from tests.helpers import KOREA, east_at, ellipse, points
from tests.readers.sns.databases import (
    CHANNEL_2,
    CHANNEL_4,
    CHANNEL_6,
    CHANNEL_30,
    REGION_2_CHANNEL_3,
    beam,
    comments,
    emission,
    filings,
    group,
    notice,
    station,
)
from tests.rules.beams.networks import network

# Every rule that fails a run. The others need the slow models of rain.
LIMITS = ["BSS-COVERAGE", "BSS-BEAMWIDTH", "BSS-HORIZON", "BSS-BAND", "BSS-ORBIT", "BSS-PFD-MAX"]
SHAPED = {"maj_axis": None, "min_axis": None, "orient": None, "pattern_id": None}


def beams():
    [filing] = filings().values()
    return filing["beams"]


def check():
    return compliance.check("out", select=LIMITS)


def failures():
    return [(finding.subject, finding.rule) for finding in check().findings if finding.status == "fail"]


def test_a_plain_beam_comes_over_whole_and_passes(run_import):
    assert run_import().status == 0
    places = [
        {"name": f"P{n}", "latitude": latitude, "longitude": longitude, "altitude_m": 10 * n}
        for n, (latitude, longitude) in enumerate(KOREA, 1)
    ]
    ellipse = {"latitude": 36.07, "longitude": 127.56, "major_deg": 1.5, "minor_deg": 1.2, "orientation_deg": 168}
    expected = {"name": "KOR1", "channels": [2, 4], "polarization": "left", "emission": "27M0G7W", "eirp_dbw": 57.3}
    expected |= {"status": "list", "gain_dbi": 41.9, "pattern": "R13TSS", "ellipse": ellipse, "test_points": places}
    head = {"administration": "KOR", "network": "EXAMPLE-1", "region": 3, "orbital_longitude_deg": 110}
    assert filings() == {"KOR-EXAMPLE-1.toml": head | {"beams": [expected]}}
    assert compliance.check("out").exit_code == 0


def test_groups_that_differ_only_in_channels_are_one_beam(run_import):
    run_import(notice(beam(group([CHANNEL_6]), group([CHANNEL_2]))))
    assert [(each["name"], each["channels"]) for each in beams()] == [("KOR1", [2, 6])]


@pytest.mark.parametrize(
    ("other", "key", "values"),
    [
        ({"emissions": [emission(12.0)]}, "eirp_dbw", [57.3, 53.9]),
        ({"emissions": [emission(design_emi="33M0G7W")]}, "emission", ["27M0G7W", "33M0G7W"]),
        ({"polar_type": "CR"}, "polarization", ["left", "right"]),
        ({"plan_status": "PLAN"}, "status", ["list", "plan"]),
    ],
)
def test_groups_that_differ_otherwise_stay_apart(run_import, other, key, values):
    assert run_import(notice(beam(group([CHANNEL_2]), group([CHANNEL_4], **other)))).status == 0
    assert [(each["name"], each["channels"], each[key]) for each in beams()] == [
        ("KOR1 (1)", [2], values[0]),
        ("KOR1 (2)", [4], values[1]),
    ]
    assert check().exit_code == 0


def test_each_group_keeps_its_test_points(run_import):
    run_import(notice(beam(group(), group([CHANNEL_6], stations=[station(35.68, 139.69)]))))
    assert [len(each["test_points"]) for each in beams()] == [7, 1]
    assert failures() == [("KOR1 (2)", "BSS-COVERAGE")]


def test_the_most_and_the_least_power_of_each_emission_are_all_checked(run_import):
    # 61.9 dBW gives about −100.5 dB(W/m²), which is over the limit of −103.6.
    run_import(notice(beam(group(emissions=[emission(pep_min=3.0), emission(20.0, "33M0G7W")]))))
    assert [each["eirp_dbw"] for each in beams()] == [57.3, 44.9, 61.9]
    assert failures() == [("KOR1 (3)", "BSS-PFD-MAX")]


def test_the_powers_and_emissions_of_a_group_are_not_on_the_air_together(run_import):
    def falls_db(emissions):
        shutil.rmtree("out", ignore_errors=True)
        assert run_import(notice(beam(group(emissions=emissions)))).status == 0
        neighbour = {"ellipse": ellipse(36, 128, 2, 2, 0), "test_points": points([(36, 128)]), "channels": [2]}
        theirs = network("theirs.json", "VVV", 116, [{"name": "V"} | neighbour], region=3)
        findings = compliance.check(["out", theirs], select="BSS-MARGIN").findings
        return [finding.value for finding in findings if finding.subject != "V"]

    (alone_db,) = falls_db([emission()])
    all_db = falls_db([emission(pep_min=14.4), emission(design_emi="27M0F8W")])
    assert (len(all_db), max(all_db)) == (3, pytest.approx(alone_db))


def test_only_the_parts_of_one_group_are_alternatives(run_import):
    two = [emission(), emission(design_emi="33M0G7W")]
    groups = [group([CHANNEL_2], two), group([CHANNEL_4], two[::-1]), group([CHANNEL_6], two[:1] * 2)]
    run_import(notice(beam(*groups, group([CHANNEL_2], [emission(14.0, pep_min=9.0)]))))
    assert [(each["channels"], each.get("alternative_set")) for each in beams()] == [
        ([2, 4], "group 1"),
        ([2, 4], "group 1"),
        ([6], None),
        ([2], "group 4"),
        ([2], "group 4"),
    ]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"gain_x": 8.9}, "the cross-polar gain of 8.9 dBi (gain_x)"),
        ({"gain_x": 11.9, "pattern_id": 2}, "the cross-polar gain of 11.9 dBi (gain_x)"),
        ({"pattern_id_x": 1}, "the cross-polar pattern number 1 (pattern_id_x)"),
    ],
)
def test_what_is_cross_polar_is_listed_as_left_out(run_import, changes, words):
    ran = run_import(notice(beam(**changes)))
    assert (ran.status, words in ran.err, words in comments()) == (0, True, True)


@pytest.mark.parametrize(("gain", "gain_x", "is_doubt"), [(41.9, 11.9, False), (41.9, 12.0, True), (20.0, 0.0, False)])
def test_the_cross_polar_gain_of_a_shaped_beam(run_import, gain, gain_x, is_doubt):
    run_import(notice(beam(gain=gain, gain_x=gain_x, **SHAPED)))
    assert ("channels" not in beams()[0], "under its gain" in comments()) == (is_doubt, is_doubt)


def test_the_part_of_a_beam_never_takes_the_name_of_another(run_import):
    run_import(notice(beam(group(), group(polar_type="CR"), beam_name="A"), beam(beam_name="A (1)")))
    assert [each["name"] for each in beams()] == ["A (2)", "A (3)", "A (1)"]


@pytest.mark.parametrize(
    ("polar_type", "polar_ang", "expected"),
    [
        ("cr", None, "right"),
        ("H", None, "horizontal"),
        ("V", None, "vertical"),
        ("L", 0.0, "horizontal"),
        ("L", 177.0, "horizontal"),
        ("L", 93.5, "vertical"),
        ("L", 270.0, "vertical"),
        (None, None, None),
    ],
)
def test_polarizations(run_import, polar_type, polar_ang, expected):
    assert run_import(notice(beam(group(polar_type=polar_type, polar_ang=polar_ang)))).status == 0
    assert beams()[0].get("polarization") == expected


@pytest.mark.parametrize(("pattern_id", "expected"), [(2, "R123FR"), (3, "R2TSS"), (None, None)])
def test_patterns(run_import, pattern_id, expected):
    assert run_import(notice(beam(pattern_id=pattern_id))).status == 0
    assert beams()[0].get("pattern") == expected


def test_an_unknown_status_is_held_to_the_list(run_import):
    run_import(notice(beam(group(emissions=[emission(20.0)], plan_status="PEND"))))
    assert failures() == [("KOR1", "BSS-PFD-MAX")]


def of_group(**changes):
    return notice(beam(group(**changes)))


IN_DOUBT = {
    "linear (L) at no stated angle": of_group(polar_type="L"),
    "linear (L) at 45°": of_group(polar_type="L", polar_ang=45.0),
    'polarization is "M"': of_group(polar_type="M"),
    'pattern "MOD13FRTSS"': notice(beam(pattern_id=4)),
    "number 77, which ant_type does not name": notice(beam(pattern_id=77)),
    "gives 41.89 dBi, but the gain is 42.5 dBi. Compare": notice(beam(gain=42.5)),
    "would agree if they were half widths": notice(beam(gain=35.9)),
    "gain of 419 dBi": notice(beam(gain=419.0)),
    "its gain is not known": notice(beam(gain=None)),
    "gives no power": of_group(emissions=[]),
    "154 dBW (pep_max) plus 41.9 dBi, which cannot be right": of_group(emissions=[emission(154.0)]),
    "pointing accuracy is 0.2°": notice(beam(pnt_acc=0.2)),
    "rotational accuracy is 2°": notice(beam(rot_acc=2.0)),
    "is only 32.9 dB under its gain, and BSS-MARGIN assumes 33 dB": notice(beam(gain_x=9.0)),
    "is only 29.9 dB under its gain, and BSS-MARGIN assumes 30 dB": notice(beam(gain_x=12.0, pattern_id=2)),
    "(gain_x) cannot be compared with its gain": notice(beam(gain_x=5.0, gain=None)),
    "steerable": notice(beam(f_steer="Y")),
    "within 0.5°": notice(geo={"tol_west": 0.5}),
    "notice is a modification": notice(act_code="M"),
    "beam is a modification": notice(beam(act_code="M")),
    "group is a modification": of_group(act_code="M"),
    'unknown action "X"': notice(act_code="X"),
    "does not say that it transmits": notice(beam(emi_rcp=None)),
    'emission "WIDE" gives no bandwidth': of_group(emissions=[emission(design_emi="WIDE")]),
    "assigned band of 72 MHz": of_group(bdwdth=72000),
    "Several carriers of 5 MHz": of_group(emissions=[emission(design_emi="5M00G7W")]),
    "total power of 21 dBW": of_group(pwr_max=21.0),
    "nominal e.i.r.p. is 63 dBW": of_group(eirp_nom=63.0),
    "0.45 m dish": of_group(stations=[station(36.0, 127.0, ant_diam=0.45)]),
    "G/T of 10.00 dB/K": of_group(stations=[station(36.0, 127.0, gain=30.0, noise_t=100)]),
    "lacks 1 test point": of_group(stations=[station(36.0, 127.0), station(None, 139.0)]),
    "(lat_dec 139, long_dec 35)": of_group(stations=[station(36.0, 127.0), station(139.0, 35.0)]),
    'type "" is unknown': of_group(stations=[station(36.0, 127.0), station(35.0, 139.0, stn_type=None)]),
    "sees none of the group's test points": of_group(stations=[station(36.0, -80.0)]),
}


@pytest.mark.parametrize("words", IN_DOUBT)
def test_a_doubt_is_told_and_keeps_a_check_from_passing(run_import, words):
    ran = run_import(IN_DOUBT[words])
    assert ran.status == 3
    assert words in ran.err
    assert words in comments()
    assert "channels" not in beams()[0]
    assert check().exit_code == 3


def test_figures_that_agree_are_no_doubt(run_import):
    stations = [station(36.0, 127.0, ant_diam=0.6, gain=35.5, noise_t=174)]
    agreeing = group(stations=stations, emissions=[emission(pep_min=15.4)], pwr_max=15.4, eirp_nom=57.3)
    assert run_import(notice(beam(agreeing, gain=41.9, f_steer="N"))).status == 0
    assert len(beams()) == 1


def test_a_beam_in_doubt_can_still_fail_and_passes_once_settled(run_import):
    run_import(notice(beam(group(), group(emissions=[emission(20.0)]), pattern_id=4)))
    assert failures() == [("KOR1 (2)", "BSS-PFD-MAX")]
    path = Path("out/KOR-EXAMPLE-1.toml")
    path.write_text(path.read_text("utf-8").replace("# channels", "channels").replace("= 61.9", "= 57"), "utf-8")
    assert check().exit_code == 0


@pytest.mark.parametrize(
    ("orient", "words"),
    [(0.0, None), (90.0, "if the orientation ran clockwise from the north or if the orientation ran anticlockwise")],
)
def test_the_orientation_is_tested_on_the_test_points(run_import, orient, words):
    # Straight down from 0°, a point 0.8° to the east is inside a 2° axis, and outside one of 0.7°.
    east = group(stations=[station(0.0, east_at(0.8))])
    long = beam(east, bore_lat=0.0, bore_long=0.0, maj_axis=2.0, min_axis=0.7, orient=orient, gain=43.0)
    ran = run_import(notice(long, geo={"long_nom": 0.0}))
    assert (ran.status, check().exit_code) == ((3, 1) if words else (0, 0))
    if words:
        # −12 (0.8 / 0.7)² dB
        for text in (ran.err, comments()):
            assert "misses 1 of the 1 test points: the gain is -15.7 dB" in text
            assert words in text
            assert "half widths" not in text


def test_without_test_points_a_check_is_incomplete(run_import):
    ran = run_import(of_group(stations=[station(None, None, stn_type="T", stn_name="DISH")]))
    assert "its orientation could not be tested" in ran.err
    assert 'station "DISH" (no place): it is a typical earth station' in comments()
    assert (ran.status, check().exit_code) == (3, 3)


@pytest.mark.parametrize(
    ("changes", "why"),
    [
        (SHAPED, "gives no axes, so it is shaped"),
        ({"maj_axis": 0.0, "min_axis": 0.0}, "gives no axes"),
        ({"pattern_id": 5}, "that of a composite beam"),
        ({"min_axis": None}, "min_axis blank"),
        ({"min_axis": 2.0}, "make no ellipse"),
        ({"orient": None}, "orient blank"),
        ({"bore_lat": None}, "bore_lat blank"),
        ({"bore_long": -52.0}, "cannot see its boresight"),
    ],
)
def test_a_beam_without_an_ellipse_is_never_fitted(run_import, changes, why):
    ran = run_import(notice(beam(**changes), beam(beam_name="KOR2")))
    assert ran.status == 3
    assert why in ran.err
    assert why in comments()
    shaped = beams()[0]
    assert shaped["contours"] == {"file": "KOR-EXAMPLE-1.KOR1.gxt"}
    assert not {"ellipse", "pattern"} & shaped.keys()

    results = check()
    assert results.exit_code == 2
    assert ["contours" in str(error.column) for error in results.errors] == [True]
    assert {finding.subject for finding in results.findings} == {"KOR2"}


def test_a_circle_needs_no_orientation(run_import):
    assert run_import(notice(beam(min_axis=1.5, orient=None, gain=40.9))).status == 0
    assert beams()[0]["ellipse"]["orientation_deg"] == 0


@pytest.mark.parametrize("frequency_mhz", [11750.0, 11746.67, 11708.3, 12900.0])
def test_a_frequency_off_the_raster_is_listed_and_is_no_pass(run_import, frequency_mhz):
    ran = run_import(of_group(frequencies=[CHANNEL_4, frequency_mhz]))
    words = f"group 1, {frequency_mhz:.7g} MHz: off the channel raster of Region 3"
    assert words in ran.err
    assert words in comments()
    assert [each.get("channels") for each in beams()] == [[4], None]
    assert (ran.status, check().exit_code) == (3, 3)


@pytest.mark.parametrize("frequencies", [[], [None], [CHANNEL_2, None]])
def test_a_missing_frequency_is_no_pass(run_import, frequencies):
    assert (run_import(of_group(frequencies=frequencies)).status, check().exit_code) == (3, 3)


def test_a_frequency_with_its_unit_stands_in_for_freq_mhz(run_import):
    run_import(of_group(frequencies=[{"freq_assgn": 11.74666, "freq_sym": "G"}]))
    assert beams()[0]["channels"] == [2]


def test_a_channel_outside_the_band_of_its_region_is_kept_and_fails(run_import):
    run_import(of_group(frequencies=[CHANNEL_30]))
    assert beams()[0]["channels"] == [30]
    assert failures() == [("KOR1", "BSS-BAND")]


def test_a_group_of_a_plan_is_not_dropped_for_lying_in_the_band_of_another_region(run_import):
    assert (run_import(notice(beam(group(), group([12600.0])))).status, check().exit_code) == (3, 3)


def serving(latitude, longitude, frequency_mhz, name="B"):
    its_group = group([frequency_mhz], stations=[station(latitude, longitude)])
    return beam(its_group, beam_name=name, bore_lat=latitude, bore_long=longitude)


@pytest.mark.parametrize(
    ("satellite_deg", "latitude", "longitude", "frequency_mhz", "region", "channel"),
    [
        (10.0, 46.05, 14.5, CHANNEL_30, 1, 30),
        (-70.0, -15.8, -47.9, REGION_2_CHANNEL_3, 2, 3),
        (110.0, 47.9, 106.9, CHANNEL_2, 1, 2),  # all of Mongolia is in Region 1
        (34.0, 30.3, 48.9, CHANNEL_2, 3, 2),  # and all of Iran in Region 3
        (-30.0, -20.0, -20.0, REGION_2_CHANNEL_3, 2, 3),  # on line B, where the raster tells
    ],
)
def test_the_region_is_that_of_the_place(
    run_import, satellite_deg, latitude, longitude, frequency_mhz, region, channel
):
    assert run_import(notice(serving(latitude, longitude, frequency_mhz), geo={"long_nom": satellite_deg})).status == 0
    [filing] = filings().values()
    assert (filing["region"], filing["beams"][0]["channels"]) == (region, [channel])


def test_a_region_that_cannot_be_told_is_no_pass(run_import):
    ran = run_import(notice(serving(0.0, 60.0, CHANNEL_2), geo={"long_nom": 60.0}))  # on line A
    assert "Its Region cannot be told: it may be 1 or 3" in comments()
    assert (ran.status, check().exit_code) == (3, 3)


def test_a_notice_for_two_regions_has_a_file_for_each(run_import):
    lisbon, recife = serving(38.7, -9.1, CHANNEL_2, "EAST"), serving(-8.1, -34.9, REGION_2_CHANNEL_3, "WEST")
    assert run_import(notice(lisbon, recife, geo={"long_nom": -30.0})).status == 0
    assert {name: (each["region"], each["beams"][0]["name"]) for name, each in filings().items()} == {
        "KOR-EXAMPLE-1-R1.toml": (1, "EAST"),
        "KOR-EXAMPLE-1-R2.toml": (2, "WEST"),
    }
    assert check().exit_code == 0


def test_an_itu_symbol_is_never_taken_for_an_iso_code(run_import):
    ran = run_import(of_group(area=["MAU", "D", "AUT"]))
    assert "service_area" not in beams()[0]
    for text in (ran.err, comments()):
        assert "the service area AUT, D and MAU: ITU symbols are not ISO codes" in text
