"""BSS-NEIGHBOUR and BSS-MARGIN with shaped beams, which are ellipses drawn as contours and read back."""

import math
import re
from pathlib import Path

import pytest

from tests.contours import diagram, gxt, ring, round_beam
from tests.helpers import ellipse, points, write
from tests.rules.beams.networks import OURS, TEST_POINT, drawn, first_finding, ours, victim

RULES = ["BSS-NEIGHBOUR", "BSS-MARGIN"]
AREA = {"latitude": 48, "longitude": 16, "semi_major_km": 250, "semi_minor_km": 150, "azimuth_deg": 70}


def bounds_of(finding):
    least, most = finding.details["least_value"], finding.details["most_value"]
    return -math.inf if least is None else least, math.inf if most is None else most


@pytest.mark.parametrize(
    ("rule", "shaped"), [(RULES[0], "ours"), *((RULES[1], whose) for whose in ("ours", "theirs", "ours theirs"))]
)
@pytest.mark.parametrize("aim", [(48.3, 15), (42, 23)])
@pytest.mark.parametrize(
    "theirs",
    [
        {},
        {"polarization": "right", "test_points": points([(47, 18), (50, 12), (44, 19)])},
        {"test_points": None, "service_area": AREA},
        {"service_area": AREA},
    ],
    ids=["point", "opposite", "area", "both"],
)
def test_an_ellipse_read_back_is_never_judged_more_kindly(cli, rule, shaped, aim, theirs):
    own = {"ellipse": ellipse(*aim, 1.2, 0.8, 150)}
    exact = first_finding(ours(**own), victim(**theirs), rule=rule)
    if "ours" in shaped:
        own = drawn(cli, ours(**own))
    if "theirs" in shaped:
        theirs = theirs | drawn(cli, victim(**theirs))
    finding = first_finding(ours(**own), victim(**theirs), rule=rule)
    least, most = bounds_of(finding)
    assert most >= exact.value - 1e-3
    assert least <= finding.value <= most
    assert finding.status == "warn" or exact.status == "pass"
    if rule == "BSS-NEIGHBOUR":
        assert least <= exact.value + 0.02


def test_a_wide_beam_keeps_its_cross_polar_floor_of_0_dbi(cli):
    # Its peak is 26.4 dBi, so the floor lies above the 30 dB that is otherwise assumed.
    wide = {"ellipse": ellipse(0, 11, 8, 8, 0)}
    theirs = victim(satellite=11, polarization="right", ellipse=ellipse(0, 11, 1, 1, 0), test_points=points([(0, 11)]))
    exact = first_finding(ours(**wide), theirs)
    most_db = first_finding(ours(**drawn(cli, ours(**wide))), theirs).details["most_value"]
    assert exact.value <= most_db < exact.value + 0.1


def test_an_ellipse_has_no_bounds():
    for rule in RULES:
        assert "most_value" not in first_finding(ours(), victim(), rule=rule).details


def test_the_contour_that_is_asked_for_settles_the_mask(cli):
    # The point is about 12 dB down, between the contours at −10 and −20 dB.
    theirs = victim(test_points=points([(46, 11.3)]))
    exact = first_finding(ours(), theirs, rule="BSS-NEIGHBOUR")
    eirp_dbw = 58.5 + exact.margin - 0.5
    finding = first_finding(ours(eirp_dbw=eirp_dbw, **drawn(cli, ours())), theirs, rule="BSS-NEIGHBOUR")
    assert (finding.status, "the pfd may reach" in finding.message) == ("warn", True)
    assert finding.details["neighbours"][0]["mask"] == "open"

    level_db = float(re.search(r"a contour at (\S+) dB would settle it", finding.message)[1])
    settled = ours(eirp_dbw=eirp_dbw, **drawn(cli, ours(), [-2, -10, level_db, -20]))
    assert first_finding(settled, theirs, rule="BSS-NEIGHBOUR").status == "pass"


@pytest.mark.parametrize("whose", ["ours", "theirs"])
def test_the_contour_that_is_asked_for_settles_the_margin(cli, whose):
    eirp_dbw = 58.5 - first_finding(ours(), victim()).details["eirp_reduction_db"] - 0.4

    def judged(levels):
        own = drawn(cli, ours(), levels) if whose == "ours" else {}
        theirs = drawn(cli, victim(), levels) if whose == "theirs" else {}
        return first_finding(ours(eirp_dbw=eirp_dbw, **own), victim(**theirs))

    finding = judged([-6, -20])
    assert (finding.status, "the protection margin may fall by up to" in finding.message) == ("warn", True)
    level_db = float(re.search(r"a contour of .* (?:at|near) (\S+) dB", finding.message)[1])
    assert judged([level_db, -6, -20]).status == "pass"


@pytest.mark.parametrize("rule", RULES)
def test_the_reduction_meets_the_worst_bound(cli, rule):
    own, theirs = drawn(cli, ours()), drawn(cli, victim())
    reduction_db = first_finding(ours(**own), victim(**theirs), rule=rule).details["eirp_reduction_db"]
    for short_db, status in [(0, "pass"), (0.01, "warn")]:
        lowered = ours(eirp_dbw=58.5 - reduction_db + short_db, **own)
        assert first_finding(lowered, victim(**theirs), rule=rule).status == status


def test_nothing_bounds_the_fall_outside_the_neighbour_s_lowest_contour(cli):
    theirs = drawn(cli, victim(), [-2, -4]) | {"test_points": [TEST_POINT, {"latitude": 40, "longitude": 16}]}
    finding = first_finding(ours(eirp_dbw=30), victim(**theirs))
    assert (finding.status, finding.details["most_value"]) == ("warn", None)
    assert "may fall by any amount at test point 2" in finding.message
    assert "no reduction is sure to be enough outside the lowest contour of VVV V" in finding.remedy
    assert "eirp_reduction_db" not in finding.details
    assert cli("check ours.json victim.json --select BSS-MARGIN --format json").json["findings"]

    cli("waive ours.json victim.json --strict --reason agreed --select BSS-MARGIN")
    assert first_finding(ours(eirp_dbw=30), victim(**theirs)).status == "waived"
    assert first_finding(ours(eirp_dbw=30, siblings=[{"name": "C"}]), victim(**theirs)).status == "warn"


def test_a_cross_polar_diagram_replaces_the_assumption(cli):
    # At one position and on opposite hands, g is 1, g× is −25 dB, and both beams have the same flux at their boresight.
    same_beam = {"ellipse": OURS["ellipse"], "test_points": OURS["test_points"]}
    theirs = victim(satellite=11, polarization="right", **same_beam)
    own = drawn(cli, ours())

    def fall_db(cross_polar_db):
        return pytest.approx(10 * math.log10(1 + 10**2.1 * (10**-1.25 + 10 ** (cross_polar_db / 20)) ** 2), abs=0.01)

    assert first_finding(ours(**own), theirs).details["most_value"] == fall_db(-30)

    file = Path(own["contours"]["file"])
    text = file.read_text(encoding="utf-8")
    crossed = text[text.index("[COHeader]") :].replace("polar_disc=C", "polar_disc=X")
    crossed = re.sub(r"(?m)^gain=(\S+)", lambda gain: f"gain={float(gain[1]) - 20:g}", crossed)
    write(file, text.replace("n_diag=1", "n_diag=2") + crossed)
    assert first_finding(ours(**own), theirs).details["most_value"] == fall_db(-20)


@pytest.mark.parametrize(
    ("level", "boresight", "gain_dbi", "most_db"),
    [(-25, -20, None, -20), (-25, -35, None, 0), (13, 18, 38, -20)],
    ids=["the boresight is the peak", "the boresight is under the contour", "absolute beside relative"],
)
def test_the_most_cross_polar_gain_inside_its_highest_contour(level, boresight, gain_dbi, most_db):
    crossed = diagram([(level, ring(1))], boresights=[(boresight, (0, 0))], polar_disc="X")
    gxt(diagram(round_beam()), crossed)
    at_nadir = {"satellite": 0, "test_points": points([(0, 0)])}
    own = ours(ellipse=None, contours={"file": "beam.gxt"}, gain_dbi=gain_dbi, **at_nadir)
    theirs = victim(ellipse=ellipse(0, 0, 1, 1, 0), polarization="right", **at_nadir)
    fall_db = 10 * math.log10(1 + 10**2.1 * (10**-1.25 + 10 ** (most_db / 20)) ** 2)
    assert first_finding(own, theirs).details["most_value"] == pytest.approx(fall_db, abs=0.01)
