"""BSS-MARGIN. The first test's falls were worked out apart from this code, and the others follow from them by hand."""

import json
import math
import xml.etree.ElementTree as ET

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import compliance
from compliance.models.basis import Basis
from compliance.rules.beams import study as study_module
from tests.helpers import at, ellipse, filing, points, write
from tests.rules.beams.networks import OURS, TEST_POINT, drawn, first_finding, network, ours, reference, victim

# The interference of the beam at 11°E, which gives a fall of 1.17 dB.
ONE_BEAM = 10**0.117 - 1
ALLOWED = 10**0.045 - 1


def fall_db(i):
    return pytest.approx(10 * math.log10(1 + i), abs=0.02)


@pytest.mark.parametrize(
    ("satellite", "theirs", "expected_db", "status"),
    [
        (8, {}, 9.06, "warn"),
        (11, {}, 1.17, "warn"),
        (11, {"polarization": "right"}, 0.22, "pass"),
        (11, reference(2), -0.27, "pass"),
        (11, reference(-3), 0.63, "warn"),
    ],
)
def test_the_check_values(satellite, theirs, expected_db, status):
    finding = first_finding(ours(satellite), victim(**theirs))
    assert (finding.value, finding.limit, finding.status) == (pytest.approx(expected_db, abs=0.01), 0.45, status)


def test_the_words_and_the_details():
    finding = first_finding(ours(), victim())
    assert finding.message == (
        "by this tool's estimate, the protection margin falls by 1.17 dB at P of VVV V, 6° away, on its channel 5 "
        "(limit 0.45); no reference margin is given there, and the Bureau's may clear it"
    )
    assert finding.remedy.startswith("seek the agreement of VVV, or lower the e.i.r.p. by 4.6 dB")
    assert finding.details["eirp_reduction_db"] == pytest.approx(10 * math.log10(ONE_BEAM / ALLOWED), abs=0.03)
    assert finding.details["neighbours"] == [
        {
            "administration": "VVV",
            "network": "N",
            "beam": "V",
            "spacing_deg": 6,
            "mask": "exceeded",
            "mask_point": "P",
            "excess_db": pytest.approx(-first_finding(ours(), victim(), rule="BSS-NEIGHBOUR").margin),
            "excess_is_bound": False,
            "margin": "exceeded",
            "margin_point": "P",
            "channel": 5,
            "fall_db": pytest.approx(1.17, abs=0.01),
            "fall_is_bound": False,
        }
    ]
    assert "reference margin" not in first_finding(ours(), victim(**reference(-3))).message
    assert "stays 0.27 dB above 0 dB" in first_finding(ours(), victim(**reference(2))).message


@pytest.mark.parametrize(("own", "theirs"), [(None, "right"), ("left", None), ("horizontal", "vertical")])
def test_a_linear_or_unknown_polarization_gets_no_credit(own, theirs):
    finding = first_finding(ours(polarization=own), victim(polarization=theirs))
    assert finding.value == fall_db(ONE_BEAM)
    assert "the polarizations are taken at their worst" in finding.message


@pytest.mark.parametrize(
    ("channels", "share"), [([6], 7.82 / 27), ([4, 6], 2 * 7.82 / 27), ([4, 5, 6, 9], 1 + 2 * 7.82 / 27)]
)
def test_each_channel_adds_its_overlap(channels, share):
    assert first_finding(ours(channels=channels), victim()).value == fall_db(share * ONE_BEAM)


def test_the_worst_channel_is_named():
    finding = first_finding(ours(channels=[5, 7]), victim(channels=[4, 6, 8]))
    assert (finding.value, "channel 6" in finding.message) == (fall_db(2 * 7.82 / 27 * ONE_BEAM), True)


def test_all_the_network_s_beams_are_summed():
    siblings = [{"name": "C"}, {"name": "D", "channels": [6]}, {"name": "E", "channels": [20]}]
    finding = first_finding(ours(siblings=siblings), victim())
    assert finding.value == fall_db((2 + 7.82 / 27) * ONE_BEAM)
    assert "of 3 beams summed, this one gives 44 % of the interference" in finding.message
    assert "of every beam of the network by 8.2 dB, since the others exceed the limit without" in finding.remedy
    assert "eirp_reduction_db" not in finding.details


def test_a_beam_does_not_answer_for_a_channel_that_it_leaves_alone():
    paths = ours(eirp_dbw=48.5, siblings=[{"name": "C", "channels": [20]}]), victim(channels=[5, 20])
    findings = compliance.check(paths, select="BSS-MARGIN").findings
    assert [(each.value, each.status) for each in findings[:2]] == [
        (fall_db(ONE_BEAM / 10), "pass"),
        (fall_db(ONE_BEAM), "warn"),
    ]


def test_a_network_in_two_files_is_summed_but_a_copy_is_not():
    rest = network("rest.json", "aaa", 11, [OURS | {"name": "C"}], region=3)
    copy = network("copy.json", "AAA", 11, [OURS])
    elsewhere = network("elsewhere.json", "AAA", 12, [OURS | {"name": "D"}])
    assert first_finding(ours(), rest, copy, elsewhere, victim()).value == fall_db(2 * ONE_BEAM)


@settings(max_examples=15)
@given(st.floats(6, 13), st.floats(30, 50), st.floats(-5, 0.5), st.sampled_from(["BSS-MARGIN", "BSS-NEIGHBOUR"]))
def test_the_reduction_is_just_enough(satellite, sibling_dbw, reference_db, rule):
    def judged(eirp_dbw):
        beams = ours(satellite, eirp_dbw=eirp_dbw, siblings=[{"name": "C", "eirp_dbw": sibling_dbw - 25}])
        return first_finding(beams, victim(channels=[5, 6], **reference(reference_db)), rule=rule)

    lowered = judged(70 - judged(70).details["eirp_reduction_db"])
    assert (lowered.status, lowered.margin) == ("pass", pytest.approx(0, abs=1e-6))
    assert "eirp_reduction_db" not in lowered.details


@pytest.mark.parametrize(
    ("sibling", "status"),
    [
        ({"eirp_dbw": None}, "not_evaluated"),
        ({"channels": None}, "not_evaluated"),
        ({"eirp_dbw": None, "channels": [20]}, "pass"),
    ],
)
def test_a_sibling_that_lacks_an_input_leaves_no_pass(sibling, status):
    finding = first_finding(ours(eirp_dbw=40, siblings=[{"name": "C"} | sibling]), victim(channels=[5, 20]))
    assert finding.status == status
    assert ("of beam C missing" in finding.message) == (status != "pass")


def test_no_reduction_is_promised_while_a_sibling_is_unknown():
    finding = first_finding(ours(siblings=[{"name": "C", "eirp_dbw": None}]), victim())
    assert (finding.status, "eirp_reduction_db" in finding.details) == ("warn", False)
    assert finding.remedy.endswith("no reduction can be worked out without eirp_dbw of beam C")


@pytest.mark.parametrize(
    ("key", "wanted"),
    [("eirp_dbw", "eirp_dbw"), ("channels", "channels"), ("test_points", "test_points or a service_area")],
)
def test_a_neighbour_that_lacks_an_input(key, wanted):
    finding = first_finding(ours(), victim(**{key: None}))
    assert (finding.status, finding.remedy) == ("not_evaluated", f"give {wanted} of VVV V")


@pytest.mark.parametrize(("spacing", "found"), [(9.19, True), (9.2, False)])
def test_both_rules_have_the_same_neighbours(spacing, found):
    for rule in ("BSS-NEIGHBOUR", "BSS-MARGIN"):
        assert (first_finding(ours(5 + spacing), victim(), rule=rule) is not None) == found


@pytest.mark.parametrize("spacing", [0, 0.1, 0.2])
def test_satellites_at_one_position_get_no_help_from_the_dish(spacing):
    # On both axes, the cross-polar terms are 40 and 25 dB down.
    same_beam = {"polarization": "left", "ellipse": ellipse(0, 0, 1, 1, 0)} | at(0)
    paths = filing(**same_beam), filing("theirs.json", spacing, administration="BBB", **same_beam)
    assert first_finding(*paths).value == fall_db(10**2.1 * (1 + 10 ** (-65 / 20)) ** 2)


@pytest.mark.parametrize("side", [1, -1])
def test_it_is_the_same_across_180(side):
    def judged(ours_deg, theirs_deg, point_deg):
        beam = {"region": 3, "ellipse": ellipse(0, point_deg, 1, 1, 0)} | at(point_deg)
        paths = filing("a.json", ours_deg, **beam), filing("b.json", theirs_deg, administration="BBB", **beam)
        return first_finding(*paths).value

    assert judged(178 * side, -177 * side, 179 * side) == pytest.approx(judged(118, 123, 119))


def test_a_point_has_to_see_both_satellites():
    # 89°E sees only ours, and 74°W only theirs.
    hidden = points([(0, 89), (0, -74)])
    assert first_finding(ours(), victim(test_points=[*hidden, TEST_POINT])).value == fall_db(ONE_BEAM)
    assert first_finding(ours(), victim(test_points=hidden)) is None


def box(west, south, east, north):
    ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
    write("box.geojson", json.dumps({"type": "Polygon", "coordinates": [ring]}))
    return {"service_area": {"file": "box.geojson"}}


@pytest.mark.parametrize("rule", ["BSS-NEIGHBOUR", "BSS-MARGIN"])
@pytest.mark.parametrize("aim", [(11.3, 23.1), (-3.7, 1.9), (21, 30.5)])
def test_no_point_of_an_area_is_worse_than_the_one_found(rule, aim):
    wide = {"ellipse": ellipse(0, 10, 7, 7, 0)}
    spot = ours(ellipse=ellipse(*aim, 0.6, 0.6, 0))
    latitudes, longitudes = (middle + np.arange(-2, 2.1, 0.2) for middle in aim)
    fine = [(round(y, 3), round(x, 3)) for y in latitudes.tolist() for x in longitudes.tolist() if y <= 20 and x <= 30]
    by_points = first_finding(spot, victim(test_points=points(fine), **wide), rule=rule)
    by_area = first_finding(spot, victim(test_points=None, **box(-10, -20, 30, 20), **wide), rule=rule)
    assert by_points.value - 0.02 < by_area.value < by_points.value + 0.3


@pytest.mark.parametrize("rule", ["BSS-NEIGHBOUR", "BSS-MARGIN"])
def test_a_boresight_between_the_test_points_counts(rule):
    theirs = {"ellipse": ellipse(0, 10, 7, 7, 0), "test_points": points([(-19, -9), (19, 29)])}
    spot = ours(ellipse=ellipse(0, 10, 0.6, 0.6, 0))
    assert first_finding(spot, victim(**theirs), rule=rule).status == "pass"
    finding = first_finding(spot, victim(**theirs, **box(-10, -20, 30, 20)), rule=rule)
    assert finding.status == "warn"
    assert "at 0°N 10°E in " in finding.message
    assert "the Bureau goes by the test points, which are within the" in finding.message
    assert first_finding(spot, victim(**theirs, **box(11, -20, 30, 20)), rule=rule).status == "pass"


@pytest.mark.parametrize("rule", ["BSS-NEIGHBOUR", "BSS-MARGIN"])
def test_a_neighbour_gets_the_same_among_others_as_alone(cli, rule):
    three_points = [{"latitude": 44 + step, "longitude": 21 - step} for step in range(3)]
    kinds = [
        {},
        {"polarization": "right", "test_points": three_points},
        {"test_points": None, "service_area": {"country": "Hungary"}},
        {"channels": [7, 8], "eirp_dbw": 55},
        drawn(cli, victim("elliptical.json"), levels_db=(-2, -4, -10)),
        {"test_points": three_points, "eirp_dbw": None},
        reference(-3),
    ]
    theirs = [
        victim(f"{n}.json", f"V{n}", 5 if "contours" in keys else 6 + n / 2, **keys) for n, keys in enumerate(kinds)
    ]
    own = ours(channels=[5, 7], siblings=[{"name": "C", "channels": [8]}])

    alone = [row for path in theirs for row in first_finding(own, path, rule=rule).details.get("neighbours", [])]
    together = first_finding(own, *theirs, rule=rule).details["neighbours"]
    by_administration = {row["administration"]: row for row in together}
    assert len(together) == len(kinds) and len(alone) >= len(kinds) - 1
    for row in alone:
        assert by_administration[row["administration"]] == pytest.approx(row)


def test_each_beam_is_fitted_once(monkeypatch):
    fitted = []
    fit_beam = study_module.fit_beam
    monkeypatch.setattr(study_module, "fit_beam", lambda *arguments: fitted.append(1) or fit_beam(*arguments))
    beams = [OURS | {"name": name, "ellipse": None} for name in "BC"]
    paths = [network(f"{n}.json", f"A{n}", 5 + n, beams) for n in range(3)]
    assert len(compliance.check(paths, select="BSS-NEIGHBOUR,BSS-MARGIN").findings) == 12
    assert len(fitted) == 6


def test_the_sum_and_the_patterns_cannot_be_confirmed():
    assert first_finding(ours(), victim()).basis == "unconfirmed"
    write(
        "compliance.toml",
        '[confirmed.BSS-MARGIN]\nedition = "2024"\nclause = "Annex 5"\nlimit_db = 0.45\nprotection_ratio_db = 21\n',
    )
    assert first_finding(ours(), victim()).basis == "ours"
    verdicts = compliance.check([ours(), victim()], select="BSS-MARGIN").assessments[0].verdicts[0]
    assert Basis.SECONDARY | Basis.OURS | Basis.CONFIRMED in Basis(int(verdicts.basis[0]))


def test_a_changed_station_keeping_shows_in_the_basis():
    write("compliance.toml", "[rules.BSS-NEIGHBOUR]\nstation_keeping_deg = 0")
    finding = first_finding(ours(), victim())
    assert (finding.basis, finding.value < 1.1) == ("overridden", True)


class TestTheGate:
    """The victim is weak, so our beam meets the mask and still lowers its margin."""

    UNNAMED = "--select BSS-NEIGHBOUR,BSS-MAR"
    NAMED = "--select BSS-NEIGHBOUR,BSS-MARGIN"

    @pytest.fixture
    def run(self, cli):
        def run(options, **theirs):
            return cli("check", ours(eirp_dbw=50), victim(**{"eirp_dbw": 45} | theirs), options)

        return run

    @pytest.mark.parametrize(("options", "status"), [(NAMED, 0), (f"{UNNAMED} --strict", 0), (f"{NAMED} --strict", 1)])
    def test_it_fails_only_when_named(self, run, options, status):
        ran = run(options)
        assert (ran.status, "WARN  BSS-MARGIN" in ran.out) == (status, True)

        cases = ET.fromstring(run(f"{options} --format junit").out)
        assert len(list(cases.iter("failure"))) == status
        (result,) = run(f"{options} --format sarif").json["runs"][0]["results"]
        assert result["level"] == ("error" if status else "warning")
        assert run(f"{options} --format github").out.startswith("::error" if status else "::warning")

    def test_a_missing_input_leaves_the_run_incomplete_only_when_named(self, run):
        unnamed = run("--select BSS-MAR --strict", eirp_dbw=None)
        assert (unnamed.status, "WARN  BSS-MARGIN  B: cannot be evaluated" in unnamed.out) == (0, True)
        assert run("--select BSS-MARGIN --strict", eirp_dbw=None).status == 3

    def test_a_project_can_make_it_an_error(self, run):
        write("compliance.toml", '[rules.BSS-MARGIN]\nlevel = "error"')
        assert run(self.UNNAMED).status == 1


@pytest.mark.parametrize(
    ("own", "theirs", "said"),
    [
        ({}, {}, "(waived: agreed)"),
        ({"eirp_dbw": 58}, {}, "(waived: agreed)"),
        ({"channels": [5, 30]}, {}, "(waived: agreed)"),
        ({"eirp_dbw": 59}, {}, "above the waived 58.5"),
        ({"siblings": [{"name": "C", "eirp_dbw": 50}]}, {}, "worse than the waived value"),
        ({"siblings": [{"name": "C", "eirp_dbw": None}]}, {}, "give eirp_dbw of beam C"),
        ({"channels": [5, 9]}, {}, "does not cover channel 9"),
        ({}, {"administration": "WWW"}, "does not cover the test point at 47°N 18°E of V (WWW, N, 5°E)"),
        ({}, {"test_points": [TEST_POINT, {"latitude": 47, "longitude": 17.5}]}, "the test point at 47°N 17.5°E"),
    ],
)
def test_a_waiver_covers_no_new_harm(cli, own, theirs, said):
    channels = {"channels": [5, 9]}
    assert cli("waive --strict --reason agreed --select BSS-MARGIN", ours(), victim(**channels)).status == 0
    finding = first_finding(ours(**own), victim(**channels | theirs))
    assert said in finding.message
    assert finding.status == ("waived" if "waived:" in said else "warn")


def test_a_network_filed_for_region_2_is_summed_in_its_true_region():
    # Each beam alone gives a fall of 0.3 dB.
    beams = [OURS | {"name": name, "eirp_dbw": 52} for name in "BC"]

    def errors(beams):
        paths = [network("ours.json", "AAA", 11, beams, region=2), victim(polarization=None, eirp_dbw=58.5)]
        return [each.message for each in compliance.check(paths, select="BSS-MARGIN", strict=True).errors]

    assert not any("BSS-MARGIN is not met" in message for message in errors(beams[:1]))
    assert any("BSS-MARGIN is not met" in message for message in errors(beams))
