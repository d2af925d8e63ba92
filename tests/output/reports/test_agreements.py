"""The table of whose agreement may be needed."""

import html
import re
from pathlib import Path

import pytest

import compliance
from compliance.output.reports.agreement_table import agreements_table
from tests.rules.beams.networks import drawn, ours, victim

BOTH = "BSS-NEIGHBOUR,BSS-MARGIN"


def table_of(*paths, select=BOTH):
    assessment = compliance.check(paths, select=select).assessments[0]
    return agreements_table(assessment.beams[0], assessment.other_beams)


def test_the_report_has_the_table(cli):
    paths = ours(), victim(administration="<b>V&V</b>")
    cli("check --report out.html --select", BOTH, *paths)
    page = Path("out.html").read_text(encoding="utf-8")
    table = re.search(r"Whose agreement may be needed.*?</div>", page, re.DOTALL)[0]
    cells = [html.unescape(cell) for cell in re.findall(r"<td[^>]*>([^<]*)</td>", table)]
    assert cells[:5] + cells[6:] == ["<b>V&V</b>", "V (N)", "P", "5", "6.00", "1.17", "both"]
    assert "an estimate over the networks in this run, and not the Bureau's MSPACE" in html.unescape(table)


def test_the_rows_say_which_test_is_not_met():
    table = table_of(
        ours(),
        victim("mask.json", "MASK", polarization="right"),
        victim("unknown.json", "UNKNOWN", eirp_dbw=None),
        victim("clear.json", "CLEAR", test_points=[{"latitude": 0, "longitude": -72}]),
        victim("both.json", "BOTH"),
        victim("far.json", "FAR", satellite=30),
    )
    assert [(row[0], *row[-2:]) for row in table.rows] == [
        ("BOTH", "1.17", "both"),
        ("UNKNOWN", "not known", "maybe both"),
        ("MASK", "0.22", "mask"),
    ]
    assert "Not listed, since no test is broken: 1 neighbouring beam." in table.note


def test_a_shaped_beam_s_figures_are_marked_as_bounds(cli):
    shaped = drawn(cli, victim(), [-2, -4])
    outside = victim("outside.json", "OUT", test_points=[{"latitude": 42, "longitude": 20}], **shaped)
    table = table_of(ours(), victim(**shaped), outside)
    assert [(row[0], row[-3][0].isdigit(), row[-2][:2]) for row in table.rows] == [
        ("OUT", True, "no"),
        ("VVV", True, "≤ "),
    ]
    assert "A figure after ≤ is the worst" in table.note


def test_a_long_table_counts_what_it_leaves_out():
    table = table_of(ours(), *(victim(f"{n}.json", f"A{n}", eirp_dbw=58 - n / 10) for n in range(43)))
    assert [row[0] for row in table.rows] == [f"A{n}" for n in range(42, 2, -1)]
    assert "the worst 40 of 43" in table.note


def test_a_rule_that_is_left_out_gives_no_figure():
    table = table_of(ours(), victim(), select="BSS-NEIGHBOUR")
    assert (table.rows[0][-2:], "leaves BSS-MARGIN out" in table.note) == (["–", "mask"], True)


@pytest.mark.parametrize(("satellite", "select"), [(30, BOTH), (5, "BSS-BAND")])
def test_there_is_no_table_without_a_neighbour_or_a_rule(satellite, select):
    assert table_of(ours(), victim(satellite=satellite), select=select) is None
