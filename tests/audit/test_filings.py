"""The warnings, notes and defaults of filings, areas and Regions."""

import json

import numpy as np
import pytest

import compliance
from compliance.models.doubts import Reading
from compliance.readers.areas import point_tables
from tests.audit.declarations import cannot_change_a_verdict, is_the_users_choice, reaches_the_verdict
from tests.helpers import at, ellipse, filing, judge_beam, only, points, table, write

MODEL = "models/filings.py:"
BY_PARTS = {"diameter_m": 0.9, "noise_figure_db": 1}
DISC = {"latitude": 0, "longitude": 0, "semi_major_km": 100, "semi_minor_km": 100, "azimuth_deg": 0}
# These take no climate maps, and so are quick.
QUICK = ["BSS-COVERAGE", "BSS-HORIZON", "BSS-BAND", "BSS-ORBIT", "BSS-PFD-MAX", "BSS-BEAMWIDTH"]


def check(select=QUICK, strict=False, **changes):
    return compliance.check(filing(**changes), select=select, strict=strict)


def notes(results):
    return " ".join(note["message"] for note in results.to_dict()["assumptions"])


def figures(results):
    assert results.findings
    return [(finding.rule, finding.status, finding.value) for finding in results.findings]


def area_file(content, name="area.geojson"):
    write(name, content if isinstance(content, str) else json.dumps(content))
    return {"service_area": {"file": name}, "test_points": None}


def feature(longitude, **properties):
    return {"type": "Feature", "properties": properties, "geometry": {"type": "Point", "coordinates": [longitude, 0]}}


def point_table(text):
    write("points.csv", text)
    return {"test_points_file": "points.csv", "test_points": None}


@reaches_the_verdict("readers/stations/regions.py:checked_against_region", "the bands of both Regions apply")
def test_a_station_outside_the_stated_region():
    results = compliance.check(table({"frequency_mhz": 11200, "eirp_dbw": 56}), region=3)
    assert "not in Region 3" in results.warnings[0].message
    assert only(results, "RR21-3").status == "fail"


@reaches_the_verdict("readers/filings/networks.py:_warn_of_beams_elsewhere", "the beam's own Region is tried too")
def test_a_beam_outside_the_stated_region():
    for eirp_dbw, exit_code in [(58, 0), (59, 2)]:
        results = check(region=2, eirp_dbw=eirp_dbw)
        assert "lies in Region 1" in results.warnings[0].message
        assert results.exit_code == exit_code


@is_the_users_choice("readers/filings/networks.py:_region", "the filing's Region goes first, and is held to the place")
def test_a_filing_s_region_against_that_of_the_run():
    right = compliance.check(filing(region=1, eirp_dbw=59), region=2, select=QUICK)
    assert "Region 1 is used" in right.warnings[0].message
    assert only(right, "BSS-PFD-MAX").status == "fail"
    assert compliance.check(filing(region=2, eirp_dbw=59), region=1, select=QUICK).exit_code == 2


@reaches_the_verdict(f"{MODEL}FilingHead.region", "it is an error unless the run gives one, which is held to the place")
@reaches_the_verdict(f"{MODEL}FilingFile.region", "likewise")
def test_no_region():
    path = filing(region=None, eirp_dbw=59)
    assert [compliance.check(path, region=region, select=QUICK).exit_code for region in (None, 1, 2)] == [2, 1, 2]


@is_the_users_choice("results/other_regions.py:try_other_regions", "nearly all of the area is in the stated Region")
def test_a_stray_point_in_another_region():
    results = check(satellite=-30, ellipse=None, test_points=points([(40, -4), (39, -9), (-8, -35)]))
    assert results.exit_code == 0
    assert "lies in Region 2, whose rules are not applied" in notes(results)


@reaches_the_verdict("readers/filings/visibility.py:check_visibility", "a point out of sight fails")
def test_a_swapped_test_point():
    results = check(satellite=-19, ellipse=None, test_points=points([(60, 10), (10, 70)]))
    assert "look swapped" in results.warnings[0].message
    assert only(results, "BSS-COVERAGE").status == only(results, "BSS-HORIZON").status == "fail"


@is_the_users_choice(
    "readers/areas/service_area.py:_country_area", "the filing chooses the parts, and a note names the rest"
)
@cannot_change_a_verdict(f"{MODEL}ServiceArea.parts", "the default is every part, which is the harshest")
def test_the_parts_of_a_country():
    beam = {"satellite": -30, "ellipse": ellipse(39.6, -8, 1.5, 1.5, 0), "test_points": None}
    mainland = check(**beam, service_area={"country": "PRT", "parts": ["main"]})
    assert (mainland.exit_code, notes(mainland)) == (0, "the service area Portugal leaves out Azores and Madeira")
    assert only(check(**beam, service_area={"country": "PRT"}), "BSS-COVERAGE").status == "fail"


def test_land_that_the_borders_draw_apart_is_named():
    assert "Somaliland" in notes(check(satellite=40, service_area={"country": "SOM"}, test_points=None))


@is_the_users_choice("readers/areas/gxt_areas.py:_contour_shapes", "the widest contour is the harshest, and is noted")
def test_the_outermost_contour():
    def contour(number, gain_db, reach):
        corners = [(-reach, 0), (0, reach), (reach, 0), (0, -reach)]
        return f"[C{number}]\ngain={gain_db}\n" + "".join(f"p{n}={x};{y}\n" for n, (x, y) in enumerate(corners, 1))

    assert check(**area_file(contour(1, -2, 1), "a.gxt")).exit_code == 0
    results = check(**area_file(contour(1, -10, 5) + contour(2, -2, 1), "a.gxt"))
    assert only(results, "BSS-COVERAGE").status == "fail"
    assert "outermost contour (-10 dB)" in notes(results)


@cannot_change_a_verdict(f"{MODEL}BeamEntry.status", "the default is the List, to which one more rule applies")
def test_status():
    assert [check(eirp_dbw=59, status=status).exit_code for status in (None, "list", "plan")] == [1, 1, 0]


@reaches_the_verdict(f"{MODEL}BeamEntry.channels", "the rules that need it are not evaluated")
@reaches_the_verdict(f"{MODEL}BeamEntry.eirp_dbw", "likewise")
@reaches_the_verdict(f"{MODEL}BeamEntry.test_points", "likewise, if the beam has no area of any kind")
@reaches_the_verdict(f"{MODEL}BeamEntry.test_points_file", "likewise")
@reaches_the_verdict(f"{MODEL}BeamEntry.service_area", "likewise")
@pytest.mark.parametrize(
    ("key", "rule"), [("channels", "BSS-BAND"), ("eirp_dbw", "BSS-PFD-MAX"), ("test_points", "BSS-COVERAGE")]
)
def test_a_missing_input(key, rule):
    results = check(**{key: None})
    assert (results.exit_code, only(results, rule).status) == (3, "not_evaluated")


@is_the_users_choice(f"{MODEL}BeamEntry.ellipse", "leaving it out asks for a fit, and the results say that it is one")
def test_a_fitted_beam():
    results = check(ellipse=None)
    assert "fitted" in only(results, "BSS-COVERAGE").message


@reaches_the_verdict(f"{MODEL}ServiceArea.country", "an area that is not whole in one of its forms is an error")
@reaches_the_verdict(f"{MODEL}ServiceArea.file", "likewise")
@reaches_the_verdict(f"{MODEL}ServiceArea.latitude", "likewise")
@reaches_the_verdict(f"{MODEL}ServiceArea.longitude", "likewise")
@reaches_the_verdict(f"{MODEL}ServiceArea.semi_major_km", "likewise")
@reaches_the_verdict(f"{MODEL}ServiceArea.semi_minor_km", "likewise")
@reaches_the_verdict(f"{MODEL}ServiceArea.azimuth_deg", "likewise")
def test_half_an_area():
    assert check(service_area=DISC).exit_code == 0
    for area in [{}, {"country": ""}, {"file": ""}, DISC | {"country": "GHA"}, *(DISC | {key: None} for key in DISC)]:
        assert check(service_area=area).exit_code == 2


@reaches_the_verdict(f"{MODEL}Receiver.g_over_t_db_k", "a receiver that is not whole in one of its forms is an error")
@reaches_the_verdict(f"{MODEL}Receiver.noise_figure_db", "likewise")
def test_half_a_receiver():
    for receiver in [{}, {"diameter_m": 1}, {"noise_figure_db": 1}]:
        assert check(receiver=receiver).exit_code == 2


@cannot_change_a_verdict(f"{MODEL}TestPoint.name", "it is a label")
@cannot_change_a_verdict(f"{MODEL}FilingHead.schema_url", "it is for editors")
@cannot_change_a_verdict(f"{MODEL}FilingFile.schema_url", "likewise")
def test_labels():
    nameless = [{"latitude": 0, "longitude": 0}, {"latitude": 0, "longitude": 9}]
    same_name = [point | {"name": "P"} for point in nameless]
    assert figures(check(test_points=nameless)) == figures(check(test_points=same_name, head={"$schema": "a.json"}))


@is_the_users_choice(f"{MODEL}BeamEntry.emission", "without it a channel is as wide as the Plan's, 27 MHz")
def test_no_emission():
    # Channel 40 is centred on 12,475.5 MHz, 24.5 MHz under the edge of the band.
    assert judge_beam("BSS-BAND", channels=[40]).margin == pytest.approx(24.5 - 27 / 2)


@is_the_users_choice("results/beam_defaults.py:note_defaults", "it names the documented defaults that a pass rests on")
@is_the_users_choice(f"{MODEL}BeamEntry.polarization", "noted wherever it can decide the run")
@is_the_users_choice(f"{MODEL}BeamEntry.receiver", "likewise")
@is_the_users_choice(f"{MODEL}TestPoint.altitude_m", "likewise")
@is_the_users_choice(f"{MODEL}Receiver.diameter_m", "likewise")
@is_the_users_choice(f"{MODEL}Receiver.efficiency", "likewise")
@is_the_users_choice(f"{MODEL}Receiver.feeder_loss_db", "likewise")
@is_the_users_choice(f"{MODEL}Receiver.ground_noise_k", "likewise")
@is_the_users_choice(f"{MODEL}FilingHead.utc_offset_h", "likewise")
@is_the_users_choice(f"{MODEL}FilingFile.utc_offset_h", "likewise")
@pytest.mark.parametrize(
    ("rule", "left_out", "given", "words"),
    [
        ("BSS-PFD-EDGE", {}, {"polarization": "horizontal"}, "circular polarization"),
        ("BSS-CN", {}, {"receiver": {"g_over_t_db_k": 20}}, "the reference receiver"),
        ("BSS-CN", {}, {"test_points": [{"latitude": 0, "longitude": 0, "altitude_m": 900}]}, "the map's height"),
        ("BSS-CN", {"receiver": {"g_over_t_db_k": 20}}, {"receiver": {"g_over_t_db_k": 20, "diameter_m": 3}}, "diam"),
        ("BSS-CN", {"receiver": BY_PARTS}, {"receiver": BY_PARTS | {"efficiency": 0.5}}, "efficiency = 0.65"),
        ("BSS-CN", {"receiver": BY_PARTS}, {"receiver": BY_PARTS | {"feeder_loss_db": 1}}, "feeder_loss_db = 0"),
        ("BSS-CN", {"receiver": BY_PARTS}, {"receiver": BY_PARTS | {"ground_noise_k": 60}}, "ground_noise_k = 30"),
        ("BSS-ECLIPSE", {}, {"head": {"utc_offset_h": 1}}, "mean solar time"),
    ],
)
def test_a_default_that_a_pass_rests_on(rule, left_out, given, words):
    beam = {"satellite": -30, "eirp_dbw": 65, "ellipse": ellipse(0, 0, 1, 1, 0)} | at(0)
    by_default = check(rule, strict=True, **beam | left_out)
    assert words in notes(by_default)
    as_given = check(rule, strict=True, **beam | given)
    assert words not in notes(as_given)
    assert figures(as_given) != figures(by_default)
    # Otherwise the rule only warns, so the run passes whatever the truth is.
    lenient = check(rule, **beam | left_out | {"eirp_dbw": 40})
    assert (lenient.exit_code, notes(lenient)) == (0, "")


def test_a_default_is_noted_where_a_project_makes_its_rule_an_error():
    write("compliance.toml", '[rules.BSS-ECLIPSE]\nlevel = "error"')
    assert "mean solar time" in notes(check("BSS-ECLIPSE", satellite=-30, **at(0)))


@is_the_users_choice(
    f"{MODEL}BeamEntry.pattern", "it shapes only what lies past half power, and is noted where that decides"
)
@is_the_users_choice(f"{MODEL}BeamEntry.gain_dbi", "likewise")
def test_the_side_lobes():
    assert figures(check(**at(2))) == figures(check(**at(2), pattern="R123FR", gain_dbi=30))
    neighbour = filing("theirs.json", satellite=8, administration="BBB", pattern="R13TSS", gain_dbi=44, **at(40))
    results = compliance.check([filing(), neighbour], select="BSS-NEIGHBOUR", strict=True)
    assert notes(results) == 'for beam "B", these are assumed: the pattern R13TSS; a peak gain of 44.4 dBi'


@is_the_users_choice("readers/areas/point_tables.py:_warn_of_unread_heights", "the map's heights are used, and noted")
@pytest.mark.parametrize("header", ["Elevation", "elevation_m", "Height (m)"])
def test_an_unread_height(header):
    results = check("BSS-CN", strict=True, eirp_dbw=65, **point_table(f"lat,lon,{header}\n0,0,1500\n"))
    assert "the heights come from a map" in results.warnings[-1].message
    assert "the map's height" in notes(results)


def test_the_ground_s_height_is_a_test_point_s_altitude():
    def level(header):
        return judge_beam("BSS-CN", **point_table(f"lat,lon,{header}\n0,0,1500\n")).value

    assert level("ground_elevation_m") == level("altitude_m") != level("remark")


@pytest.mark.parametrize(("field", "exit_code"), [("longitude_deg", 3), ("eirp_dbw", 0)])
def test_a_doubt_about_a_test_point_s_place_reaches_the_verdict(monkeypatch, field, exit_code):
    read_records = point_tables.read_records

    def doubting(*arguments):
        records = read_records(*arguments)
        reading = Reading(**{field: np.array([np.nan])})
        records.doubt(np.array([True]), "longitude", lambda _: "is odd", settle="mend it", reading=reading)
        return records

    monkeypatch.setattr(point_tables, "read_records", doubting)
    assert check(**point_table("lat,lon\n0,0\n")).exit_code == exit_code


def test_no_shape_is_lost_to_another_of_the_same_label():
    features = [feature(9, name="A no. 3"), feature(0, name="A"), feature(1, name="A")]
    results = check(**area_file({"type": "FeatureCollection", "features": features}))
    assert only(results, "BSS-COVERAGE").status == "fail"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (feature(0, radius=900_000), "a circle would be read as its centre alone"),
        (feature(0, **{"Radius (km)": 900}), "a circle would be read as its centre alone"),
        (feature(0) | {"features": [feature(9)]}, "its shapes would be left out"),
        (feature(0) | {"geometry": None}, "the shape is empty"),
        ({"type": "Polygon", "coordinates": [[[0, 0]], [[0, 0], [9, 0], [9, 9], [0, 0]]]}, "outer ring comes first"),
    ],
)
def test_a_shape_that_would_be_left_out_is_refused(content, words):
    (error,) = check(**area_file(content)).errors
    assert (error.file, words in error.message) == ("area.geojson", True)
