"""Which beams BSS-MARGIN adds up. The falls follow by hand from the check value of test_margin.py."""

import json
import math
import shutil
from pathlib import Path

import pytest

import compliance
from tests.helpers import ellipse
from tests.rules.beams.networks import OURS, drawn, first_finding, network, ours, victim
from tests.rules.beams.test_margin import ONE_BEAM, fall_db

# Aimed at the Congo, it puts next to nothing on the neighbour.
FAR = {"ellipse": ellipse(0, 20, 1.2, 0.8, 150)}
IN_SET = {"alternative_set": "S"}
# Of an emission on the next channel, 19.18 MHz away, in one of 27 MHz.
NEXT_27, NEXT_33 = 7.82 / 27, 10.82 / 33


def falls(*paths):
    findings = compliance.check(list(paths), select="BSS-MARGIN").findings
    return [finding.value for finding in findings if finding.file == "ours.json"]


@pytest.mark.parametrize(
    ("namesake", "times"),
    [
        ({}, 1),
        ({"eirp_dbw": 61.5}, 3),
        ({"emission": "33M0G7W"}, 1 + 27 / 33),
        ({"test_points": [{"latitude": 46, "longitude": 21}]}, 2),
    ],
)
def test_a_namesake_counts_once_only_if_it_is_a_copy(namesake, times):
    rest = network("rest.json", "AAA", 11, [OURS | namesake])
    assert first_finding(ours(), rest, victim()).value == fall_db(times * ONE_BEAM)


def test_namesakes_in_two_other_filings_both_count():
    far = network("far.json", "AAA", 11, [OURS | FAR | {"name": "C"}])
    near = network("near.json", "AAA", 11, [OURS | {"name": "C"}])
    assert first_finding(ours(), far, near, victim()).value == fall_db(2 * ONE_BEAM)


def test_a_namesake_that_lacks_an_input_leaves_no_pass():
    rest = network("rest.json", "AAA", 11, [OURS | {"eirp_dbw": None}])
    assert first_finding(ours(eirp_dbw=40), rest, victim()).status == "not_evaluated"


def test_shaped_namesakes_are_told_apart_by_their_contours_and_not_by_their_files(cli):
    Path("folder").mkdir()
    drawn(cli, ours(ellipse=ellipse(46, 20, 1.3, 0.8, 150)))
    shutil.move("ours.gxt", "folder/ours.gxt")
    shaped = drawn(cli, ours())
    shutil.copy("ours.gxt", "copy.gxt")
    (alone_db,) = falls(ours(**shaped), victim())

    copy = network("copy.json", "AAA", 11, [OURS | shaped | {"contours": {"file": "copy.gxt"}}])
    assert falls(ours(**shaped), copy, victim()) == [alone_db]
    other = network("folder/other.json", "AAA", 11, [OURS | shaped])
    assert falls(ours(**shaped), other, victim())[0] > 1.5 * alone_db


def test_a_copy_is_still_one_while_a_remedy_is_tried():
    # The beam meets the limit alone, by 0.5 dB. Twice over, it would not.
    beam = {"eirp_dbw": 53.5, "gain_dbi": 46}
    copy = network("copy.json", "AAA", 11, [OURS | beam])
    remedy = first_finding(ours(**beam), copy, victim(), rule="BSS-GAIN").remedy
    assert remedy == "declare 44.62 dBi, or check the widths"


def test_each_alternative_is_judged_with_none_of_the_others():
    siblings = [{"name": "LOW", "eirp_dbw": 48.5} | IN_SET, {"name": "WIDE", "emission": "33M0G7W"} | IN_SET]
    strongest, low, _ = falls(ours(siblings=siblings, **IN_SET), victim())
    assert (strongest, low) == (fall_db(ONE_BEAM), fall_db(ONE_BEAM / 10))


def test_another_beam_is_summed_with_the_worst_alternative():
    siblings = [{"name": "LOW", "eirp_dbw": 48.5} | IN_SET, {"name": "HIGH"} | IN_SET]
    assert falls(ours(siblings=siblings), victim())[0] == fall_db(2 * ONE_BEAM)


def test_each_channel_may_have_its_own_worst_alternative():
    in_set = IN_SET | {"channels": [4, 5, 6]}
    paths = ours(siblings=[{"name": "WIDE", "emission": "33M0G7W"} | in_set], **in_set), victim()
    exactly = pytest.approx(10 * math.log10(1 + (1 + 2 * NEXT_33) * ONE_BEAM), abs=0.01)
    assert falls(*paths) == [exactly, exactly]
    assert "and that of its alternatives as much" in first_finding(*paths).remedy


def test_alternatives_on_other_channels_add_up():
    sibling = {"name": "C", "channels": [6]} | IN_SET
    assert falls(ours(siblings=[sibling], **IN_SET), victim()) == [fall_db((1 + NEXT_27) * ONE_BEAM)] * 2


@pytest.mark.parametrize(
    "unlike", [{"alternative_set": "T"}, {"polarization": None}, {"ellipse": ellipse(46, 20, 1.2, 0.8, 150.01)}]
)
def test_beams_of_another_set_or_antenna_add_up(unlike):
    assert falls(ours(siblings=[{"name": "C"} | IN_SET | unlike], **IN_SET), victim())[0] == fall_db(2 * ONE_BEAM)


def test_a_set_does_not_reach_into_another_filing():
    rest = network("rest.json", "AAA", 11, [OURS | {"name": "C"} | IN_SET])
    assert falls(ours(**IN_SET), rest, victim()) == [fall_db(2 * ONE_BEAM)]


@pytest.mark.parametrize("blank", ["", " ", "-", "n/a", "nan", "\\N", "#N/A", "?", "0", "no"])
def test_a_blank_name_makes_no_set(blank):
    in_no_set = {"alternative_set": blank}
    results = compliance.check([ours(siblings=[{"name": "C"} | in_no_set], **in_no_set), victim()], select="BSS-MARGIN")
    assert results.exit_code == 2
    assert "alternative_set" in results.errors[0].message


def renamed(path, **names):
    Path(path).write_text(json.dumps(json.loads(Path(path).read_text()) | names))
    return path


@pytest.mark.parametrize("blank", [" ", "-", "n/a", "nan"])
def test_a_blank_network_name_does_not_split_the_sum(blank):
    rest = renamed(network("rest.json", "AAA", 11, [OURS | {"name": "C"}]), network=blank)
    assert falls(ours(), rest, victim()) == [fall_db(2 * ONE_BEAM)]


@pytest.mark.parametrize("blank", [" ", "-", "n/a", "nan", "0"])
def test_two_blank_administrations_are_neighbours_but_the_beams_of_one_filing_are_not(blank):
    two_beams = renamed(ours(siblings=[{"name": "C"}]), administration=blank)
    assert falls(two_beams, renamed(victim(), administration=blank)) == [fall_db(2 * ONE_BEAM)] * 2
