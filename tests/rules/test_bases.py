"""A finding's basis is the weakest of what it used."""

import jsonschema
import pytest

import compliance
from compliance.models.basis import Basis
from compliance.rules.shipped import shipped_criteria
from tests.helpers import ellipse, filing, judge, judge_beam, only, points, table, write

IN_AMERICA = {"longitude": -60}


@pytest.mark.parametrize(
    ("rule", "station", "basis"),
    [
        ("RR21-3", {"frequency_mhz": 6000}, "secondary"),
        ("RR21-3", {"frequency_mhz": 30000}, "primary"),
        ("RR21-3", {"frequency_mhz": 29500}, "secondary"),  # the footnote may not name its country
        ("RR21-3", {"frequency_mhz": 7239}, "secondary"),  # 1 MHz lies below 7,235
        ("RR21-3", {"frequency_mhz": 7240}, "unconfirmed"),
        ("RR21-3", {"frequency_mhz": 7240, "bandwidth_mhz": ""}, "unconfirmed"),
        ("RR21-5", {"frequency_mhz": 52000}, "unconfirmed"),
        ("RR21-5", {"frequency_mhz": 24600}, "secondary"),
        ("RR21-5", {"frequency_mhz": 24600} | IN_AMERICA, "unconfirmed"),
        ("RR21-5", {"frequency_mhz": 25250} | IN_AMERICA, "secondary"),
        ("RR21-5A", {"frequency_mhz": 18700}, "primary"),
        ("RR21-4", {"frequency_mhz": 6000}, "secondary"),
        ("RR21-4", {"frequency_mhz": 6000, "gain_dbi": 16, "beamwidth_deg": 90}, "ours"),
        ("RR21-4", {"frequency_mhz": 6000, "gain_dbi": 10, "azimuth_deg": "ND"}, "ours"),
        ("RR21-2", {"frequency_mhz": 6000, "gain_dbi": 16, "beamwidth_deg": 90}, "secondary"),
        ("F1249-DRS", {}, "unconfirmed"),
    ],
)
def test_the_basis_of_a_station_s_finding(rule, station, basis):
    finding = judge(rule, **station)
    assert finding.basis == basis
    if rule.startswith("RR21"):
        assert ("unconfirmed" in finding.message) == (basis == "unconfirmed")


@pytest.mark.parametrize(("region", "longitude", "basis"), [(1, 47, "secondary"), (2, -60, "unconfirmed")])
def test_a_stated_region_has_its_own_basis(region, longitude, basis):
    results = compliance.check(table({"frequency_mhz": 24600, "longitude": longitude}), region=region)
    assert only(results, "RR21-3").basis == basis


@pytest.mark.parametrize(
    ("override", "rule", "station", "basis"),
    [
        ("[rules.RR21-3]\nlimit_dbw = 60", "RR21-3", {"frequency_mhz": 30000}, "overridden"),
        ("[rules.RR21-3]\nlevel = 'warning'", "RR21-3", {"frequency_mhz": 30000}, "primary"),
        ("[rules.RR21-2]\nlow_above_dbw = 30", "RR21-2", {"frequency_mhz": 6000}, "overridden"),
        ("[rules.RR21-2]\nlow_above_dbw = 30", "RR21-2", {}, "secondary"),
        ("[rules.RR21-2]\nlow_separation_deg = 3", "RR21-4", {"frequency_mhz": 6000}, "overridden"),
        ("[rules.RR21-5]\nlow_limit_dbw = 9", "RR21-5", {"frequency_mhz": 6000}, "overridden"),
        ("[rules.RR21-5]\nlow_limit_dbw = 9", "RR21-5", {}, "secondary"),
        ("[rules.RR21-5]\nhigh_limit_dbw = 9", "RR21-5", {}, "overridden"),
        ("[rules.F1249-DRS]\ngas_threshold_db = 0", "F1249-DRS", {}, "unconfirmed"),
        ("[rules.F1249-DRS]\ngas_threshold_db = 0", "F1249-DRS", {"water_vapour_g_m3": 5}, "overridden"),
        ("[rules.positions]\nedition_4_deg = [47]", "F1249-DRS", {}, "overridden"),
        ("[rules.positions]\nedition_4_deg = [47]", "F1249-ARC", {}, "unconfirmed"),
        ("[rules.shared_bands]\nfootnote_mhz = [[29500, 32000]]", "RR21-3", {"frequency_mhz": 30000}, "primary"),
        ("[rules.shared_bands]\nfootnote_mhz = [[29500, 32000]]", "RR21-3", {"frequency_mhz": 31500}, "overridden"),
        ("[rules.shared_bands]\neverywhere_mhz = [[500, 60000]]", "RR21-3", {"frequency_mhz": 30000}, "overridden"),
        ("[rules.shared_bands]\neverywhere_mhz = [[500, 60000]]", "RR21-3", {"frequency_mhz": 52000}, "unconfirmed"),
        ("[rules.shared_bands]\npower_limits_only_mhz = []", "RR21-4", {"frequency_mhz": 7200}, "overridden"),
        ("[rules.shared_bands]\npower_limits_only_mhz = []", "RR21-3", {"frequency_mhz": 7200}, "secondary"),
        ("[rules.transhorizon]\nbands_mhz = []", "RR21-3", {"transhorizon": "yes"}, "overridden"),
        ("[rules.transhorizon]\nbands_mhz = []", "RR21-3", {}, "secondary"),
    ],
)
def test_an_override_counts_where_it_is_used(override, rule, station, basis):
    write("compliance.toml", override)
    assert judge(rule, **station).basis == basis


def test_a_project_cannot_declare_a_band_primary():
    write("compliance.toml", "[rules.shared_bands]\nprimary_mhz = [[1000, 2000]]")
    (error,) = compliance.check(table({})).errors
    assert (error.line, error.column) == (2, "rules.shared_bands.primary_mhz")


def test_an_undecided_finding_rests_on_its_other_reading():
    finding = judge("RR21-3", frequency_mhz=38000, eirp_dbw=56, freq2_mhz=52000)
    assert (finding.status, finding.basis) == ("not_evaluated", "unconfirmed")


IN_REGION_2 = {"region": 2, "satellite": -60, "test_points": points([(0, -60)]), "ellipse": ellipse(0, -60, 1, 1, 0)}


@pytest.mark.parametrize(
    ("override", "rule", "beam", "basis"),
    [
        ("", "BSS-PFD-MAX", {"status": "list"}, "primary"),
        ("", "BSS-BAND", {}, "secondary"),  # the band is primary, and the raster is not
        ("", "BSS-CN", {}, "unconfirmed"),
        ("", "BSS-CN", {"receiver": {"g_over_t_db_k": 12}}, "secondary"),
        ("", "BSS-OVERSIZE", {}, "ours"),
        ("[rules.channels]\nwidth_mhz = [33, 24, 27]", "BSS-BAND", {}, "overridden"),
        ("[rules.BSS-BEAMWIDTH]\nregion_2_deg = 0.9", "BSS-BEAMWIDTH", {}, "secondary"),
        ("[rules.BSS-BEAMWIDTH]\nregion_2_deg = 0.9", "BSS-BEAMWIDTH", IN_REGION_2, "overridden"),
        ("[rules.BSS-BEAMWIDTH]\nregions_1_3_deg = 0.9", "BSS-BEAMWIDTH", IN_REGION_2, "secondary"),
    ],
)
def test_the_basis_of_a_beam_s_finding(override, rule, beam, basis):
    write("compliance.toml", override)
    assert judge_beam(rule, **beam).basis == basis


def unconfirmed_line(ran):
    return next((line for line in ran.out.splitlines() if line.startswith("Unconfirmed limits: ")), None)


def test_the_text_names_the_rules_that_used_something_unconfirmed(cli):
    assert unconfirmed_line(cli("check", table({"frequency_mhz": 6000}, {"frequency_mhz": 18700}))) is None
    in_52_ghz = cli("check --select RR21-3", table({"frequency_mhz": 6000}, {"frequency_mhz": 52000}))
    assert unconfirmed_line(in_52_ghz) == "Unconfirmed limits: RR21-3 (only its band) (see `compliance rules`)"
    assert unconfirmed_line(cli("check --select BSS-CN", filing(receiver={"g_over_t_db_k": 12}))) is None

    # The band of the rule is still as it was shipped.
    write("compliance.toml", "[rules.F1249-ARC]\nlimit_dbw_mhz = 30")
    assert "F1249-ARC" in unconfirmed_line(cli("check", table({})))


def test_the_basis_is_in_the_json_and_its_schema(cli):
    stations = table(*({"frequency_mhz": frequency_mhz} for frequency_mhz in (30000, 6000, 52000)))
    results = cli("check --all --select RR21-3 --format json", stations).json
    assert [finding["basis"] for finding in results["findings"]] == ["primary", "secondary", "unconfirmed"]
    schema = cli("schema results").json
    jsonschema.validate(results, schema)
    assert set(schema["$defs"]["Finding"]["properties"]["basis"]["enum"]) == {basis.word for basis in Basis}


@pytest.mark.parametrize("section", shipped_criteria().sections.values(), ids=lambda section: section.code)
def test_the_shipped_bases_are_consistent(section):
    assert {*section.figure_basis, *section.primary_mhz, *section.unconfirmed_mhz} <= section.figures.keys()
    assert set(section.uses) <= shipped_criteria().sections.keys()
    if section.level:
        assert section.basis_of(section.figures).word == section.basis
    if section.basis == "primary":
        assert section.edition != "not established"
