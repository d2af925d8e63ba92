"""BSS-NEIGHBOUR. Straight down, the spreading loss is 162.066 dB."""

import pytest

import compliance
from tests.helpers import DATA, at, east_at, ellipse, filing, points, write


@pytest.mark.parametrize(
    ("spacing", "limit"),
    [
        (0.1, -147),
        (1.2, -135.7),
        (3.2, -136.7 + 1.66 * 9),
        (5.2, -129.2 + 25 * 0.69897),
        (9.1, -129.2 + 25 * 0.94939),
        (9.2, None),
    ],
)
def test_the_mask_toward_a_neighbour(spacing, limit):
    theirs = filing("theirs.json", spacing, administration="BBB", channels=[6], **at(0))
    findings = compliance.check([filing(), theirs], select="BSS-NEIGHBOUR").findings
    if limit is None:
        assert not findings
        return
    assert (findings[0].value, findings[0].limit) == pytest.approx((58 - 162.066, limit), abs=0.001)
    assert findings[0].status == "warn"
    assert "agreement of BBB" in findings[0].remedy
    assert findings[0].message.endswith("BSS-MARGIN estimates whether its protection margin also falls")


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({"administration": "aaa"}, None),
        ({"channels": [7]}, None),
        ({"region": 2}, None),
        ({"channels": None}, "not_evaluated"),
        (at(40), "pass"),
    ],
)
def test_who_is_a_neighbour(changes, status):
    theirs = filing("theirs.json", 3, **{"administration": "BBB"} | changes)
    findings = [
        f for f in compliance.check([filing(), theirs], select="BSS-NEIGHBOUR").findings if f.file == "filing.json"
    ]
    assert [finding.status for finding in findings] == [status] * bool(status)


def from_ours(*theirs, **ours):
    """The finding of our beam, among some neighbours' filings."""
    findings = compliance.check([filing(**ours), *theirs], select="BSS-NEIGHBOUR").findings
    (finding,) = [finding for finding in findings if finding.file == "filing.json"]
    return finding


def neighbour(administration, satellite, **changes):
    return filing(f"{administration}.json", satellite, administration=administration, **changes)


@pytest.mark.parametrize("side", [1, -1])
def test_the_spacing_is_the_short_way_across_180(side):
    finding = from_ours(neighbour("BBB", -178 * side, region=3, **at(179 * side)), satellite=179 * side, region=3)
    assert finding.status == "warn"
    assert (finding.value, finding.limit) == pytest.approx((58 - 162.066, -136.7 + 1.66 * 2.8**2), abs=0.001)


def test_the_strongest_test_point_counts():
    # The first point cannot see our satellite. The second and the last lie in its side lobes, and pass.
    finding = from_ours(neighbour("BBB", 5, test_points=points([(0, 84), (0, 40), (0, 0), (40, 0)])))
    assert (finding.status, finding.value) == ("warn", pytest.approx(58 - 162.066, abs=0.001))
    assert "at P3 of BBB B" in finding.message


def test_the_neighbour_with_the_least_margin_counts():
    # 1° off our axis is 12 dB down, and 0.013 dB farther. BBB gets the most flux, and EEE has the lowest limit.
    finding = from_ours(
        neighbour("BBB", 5.2, **at(0)),  # 7.7 dB over −111.7
        neighbour("CCC", 1.2, **at(east_at(1))),  # 19.6 dB over −135.7
        neighbour("DDD", 8.2, **at(40)),
        neighbour("EEE", 0.1, **at(40)),  # 6.3° off our axis is 37.5 dB down: 5 dB over −147
    )
    assert (finding.value, finding.limit) == pytest.approx((58 - 12 - 162.075, -135.7), abs=0.005)
    assert finding.details["affected"] == ["BBB", "CCC", "EEE"]
    assert finding.remedy.startswith("seek the agreement of BBB, CCC and EEE, or lower the e.i.r.p. by 19.7 dB")
    assert finding.details["eirp_reduction_db"] == pytest.approx(58 - 12 - 162.075 + 135.7, abs=0.005)
    assert [row["administration"] for row in finding.details["neighbours"]] == ["CCC", "BBB", "EEE"]


def test_a_beam_that_is_no_neighbour_hides_none_that_is():
    same = filing("same.json", 1, **at(0))
    finding = from_ours(neighbour("FAR", 20, **at(0)), same, neighbour("BBB", 3.2, **at(0)))
    assert finding.details["affected"] == ["BBB"]


def test_a_neighbour_without_test_points_is_sampled():
    disc = {"latitude": 0, "longitude": 0, "semi_major_km": 300, "semi_minor_km": 300, "azimuth_deg": 0}
    finding = from_ours(neighbour("BBB", 3.2, test_points=None, service_area=disc))
    assert finding.value == pytest.approx(58 - 162.066, abs=0.05)


def test_a_neighbour_that_cannot_be_judged_leaves_no_pass():
    unknown = neighbour("CCC", 4, channels=None)
    assert from_ours(neighbour("BBB", 3, **at(40)), unknown).status == "not_evaluated"
    assert from_ours(unknown, neighbour("BBB", 3, **at(0))).status == "warn"


@pytest.mark.parametrize(("ours", "theirs", "found"), [(1, 3, True), (1, 2, False), (2, 1, False)])
def test_region_2_neither_owes_nor_gets_this_protection(ours, theirs, found):
    # Channel 1 of Region 2 is 12,224 MHz, and channel 27 of the others 12,226.16 MHz.
    channels = {1: [27], 2: [1], 3: [27]}
    paths = [
        filing(region=ours, channels=channels[ours]),
        neighbour("BBB", 3, region=theirs, channels=channels[theirs], **at(0)),
    ]
    assert bool(compliance.check(paths, select="BSS-NEIGHBOUR").findings) == found


@pytest.mark.parametrize(("spacing_mhz", "found"), [(26.99, True), (27, False)])
def test_channels_that_only_touch_do_not_overlap(spacing_mhz, found):
    write("compliance.toml", f"[rules.channels]\nspacing_mhz = [{spacing_mhz}, 14.58, 19.18]")
    paths = [filing(), neighbour("BBB", 3, channels=[6], **at(0))]
    assert bool(compliance.check(paths, select="BSS-NEIGHBOUR").findings) == found


@pytest.mark.parametrize("key", ["eirp_dbw", "channels"])
def test_our_own_missing_input_is_no_pass(key):
    finding = from_ours(neighbour("BBB", 3, **at(40)), **{key: None})
    assert (finding.status, finding.remedy) == ("not_evaluated", f"give {key}")


def test_a_point_at_the_very_horizon_is_protected():
    # 81°E sees our satellite 0.3° up.
    finding = from_ours(neighbour("BBB", 3, **at(81)), ellipse=ellipse(0, 80, 1, 1, 0))
    assert finding.status == "warn"


@pytest.mark.parametrize(
    ("ours", "theirs", "pfd_dbw_m2"),
    [
        ("other.toml", "a.toml", -106.8),  # at one of 130 towns
        ("mine.toml", "victim.toml", -104.56),  # at a boresight inside China
    ],
)
def test_no_worst_point_is_lost_to_sampling(ours, theirs, pfd_dbw_m2):
    paths = [DATA / "neighbours" / name for name in (ours, theirs)]
    results = compliance.check(paths, select="BSS-NEIGHBOUR")
    finding = results.findings[0]
    assert (finding.status, finding.value, results.exit_code) == ("warn", pytest.approx(pfd_dbw_m2, abs=0.05), 0)


@pytest.mark.parametrize(("eirp_dbw", "status"), [(50.3, "pass"), (50.4, "not_evaluated")])
def test_a_neighbour_needs_no_area_if_the_mask_is_met_everywhere(eirp_dbw, status):
    # The limit is −111.726, which 50.34 dBW gives straight down.
    assert from_ours(neighbour("BBB", 5.2, test_points=None), eirp_dbw=eirp_dbw).status == status
