"""Measured antenna envelopes."""

import pytest

import compliance
from tests.helpers import judge, only, table, write
from tests.readers.tables.test_forms import xlsx

ADF = """REVNUM:,NSMA WG16.99.050
MDGAIN:,41.7 ! mid-band
GUNITS:,DBI/DBR
NUMCUT:,3
PATCUT:,AZ
POLARI:,H/H
NUPOIN:,99
-180,-60,
-1,-12,
0,0,
1,-14,
180,-60,
PATCUT:,AZ
POLARI:,V/V
-180,-60
-1,-13
0,0
1,-40
2,-10
180,-60
PATCUT:,AZ
POLARI:,H/V
-180,-5
180,-5
ENDFIL:,EOF
"""


@pytest.mark.parametrize(
    "content",
    [
        ADF,
        ADF.replace("\n", "\r\n").encode("utf-16"),
        "GUNITS:,DBD/DBI\nMDGAIN:,37.85\nPATCUT:,AZ\nPOLARI:,V/V\n-180,0\n-1,30\n0,40\n1,30\n180,0\n",
        "angle,attenuation\n0,0\n1,10\n180,60\n",
        "loss,angle,note\n0,0,peak\n10,1,\n60,180,back\n",
        "Winkel;dB\n0;0\n0,5;-4,5\n1;-10\n180;-60\n",
        "# measured\n0 0\n1 30\n2 10\n180 60\n358 25\n359 12.5\n360 0\n",
        xlsx({"S": [["angle", "dB"], [0, 0], [1, 10], [180, 60]]}),
    ],
)
def test_the_worst_copolar_cut_counts_and_no_null(content):
    write("dishes/a.adf", content)
    # 1° off the arc, every one of these is 10 dB down or has a later lobe at that level.
    assert judge("F1249-ARC", azimuth_deg=89, pattern="dishes/a.adf").value == pytest.approx(20 - 10, abs=0.01)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("0,41\n1,30\n180,-10\n", "relative to the peak"),
        ("0,0\n360,0\n", "at different angles"),
        ("5,20\n180,60\n", "start on the axis"),
        ("0,0\n1,x\n", 'a.adf:2:2: "x" is not a number'),
        (ADF.replace("H/H", "V/H").replace("V/V", "V/H"), "no co-polar cut"),
        (ADF.replace("DBI/DBR", "DBI/LIN"), "GUNITS"),
        (ADF[: ADF.index("PATCUT:,AZ\nPOLARI:,V/V")], "cut short"),
    ],
)
def test_a_bad_envelope_fails_its_row(content, said):
    write("a.adf", content)
    results = compliance.check(table({"pattern": "a.adf"}, {}))
    assert [(error.line, error.column) for error in results.errors] == [(2, "pattern")]
    assert said in results.errors[0].message


def test_an_envelope_needs_no_gain():
    write("a.adf", ADF)
    assert (
        only(
            compliance.check(table({"pattern": "a.adf", "gain_dbi": "", "eirp_dbw": 50, "azimuth_deg": 89})),
            "F1249-ARC",
        ).status
        == "pass"
    )


def adf(head="LOWFRQ:,24250\nHGHFRQ:,26500\nMDGAIN:,41.7", units="DBI/DBR", peak=0, plane="AZ"):
    """It is 20 dB down at 2°, where F.699 is 14.2 dB down for the tests' station."""
    falls = [(-180, 60), (-2, 20), (-0.7, 3), (0, 0), (0.7, 3), (2, 20), (180, 60)]
    rows = "".join(f"{angle},{peak - fall}\n" for angle, fall in falls)
    return f"{head}\nGUNITS:,{units}\nPATCUT:,{plane}\nPOLARI:,H/H\n{rows}"


def two_degrees_off(content, **changes):
    """With 52 dBW/MHz on the axis, it passes with 19 dB of discrimination."""
    return judge("F1249-ARC", **{"azimuth_deg": 88, "eirp_dbw": 62, "pattern": write("a.adf", content)} | changes)


@pytest.mark.parametrize(
    ("content", "changes"),
    [
        (adf(), {}),
        (adf(), {"frequency_mhz": 27000, "gain_dbi": 42.8, "diameter_m": 0.6, "beamwidth_deg": 1.5}),
        (adf(), {"gain_dbi": ""}),
        (adf("LOWFRQ:,24.25\nHGHFRQ:,26.5"), {}),
        (adf("LOWFRQ:,\nHGHFRQ:,0\nMDGAIN:,0"), {}),
        (adf("PATFRE:,25000\nMDGAIN:,39.55", units="DBD/DBR"), {}),
        (adf("MDGAIN:,46", units="DBI/DBI", peak=41.7), {}),
    ],
)
def test_the_station_s_own_envelope_is_not_doubted(content, changes):
    finding = two_degrees_off(content, **changes)
    assert (finding.status, finding.value) == ("pass", pytest.approx(32, abs=0.01))
    assert "doubts" not in finding.details


@pytest.mark.parametrize(
    ("content", "changes", "said"),
    [
        (adf("LOWFRQ:,37000\nHGHFRQ:,39500"), {}, "is for 37000–39500 MHz, but the station is on 26000 MHz"),
        (adf("LOWFRQ:,21.2\nHGHFRQ:,23.6"), {}, "is for 21200–23600 MHz"),
        (adf("PATFRE:,38000"), {}, "is for 38000 MHz"),
        (adf(), {"gain_dbi": 39}, "is for a gain of 41.7 dBi, but the station has 39.0 dBi"),
        (adf(), {"gain_dbi": "", "power_dbw": 26}, "the station has 36.0 dBi"),
        (adf(), {"beamwidth_deg": 2.7}, "the beamwidth means 2.70°"),
        (adf(), {"beamwidth_deg": 90, "gain_dbi": ""}, None),
        (adf(), {"diameter_m": 0.3, "gain_dbi": ""}, "the diameter means 2.66°"),
        ("0,0\n0.7,3\n2,20\n180,60\n", {"gain_dbi": 36}, "has a lobe 1.40° wide, but the gain means 2.66°"),
        (adf(plane="EL"), {}, "has no cut in azimuth"),
    ],
)
def test_the_envelope_of_another_antenna_earns_no_pass(content, changes, said):
    finding = two_degrees_off(content, **changes)
    if said is None:
        # The arc is inside the sector, where no reading earns anything.
        assert finding.status == "fail"
    else:
        assert finding.status == "not_evaluated"
        assert said in finding.message


def test_another_antenna_s_envelope_costs_nothing_far_from_the_limit():
    assert two_degrees_off(adf("PATFRE:,38000"), azimuth_deg=60).status == "pass"


@pytest.mark.parametrize(
    "content",
    [
        adf("MDGAIN:,42", units="DBI/DBI", peak=39.5),
        adf("MDGAIN:,42", units="DBI/DBI", peak=30),
        adf(peak=-2.9),
        "0,2.5\n0.7,5.5\n180,60\n",
        "0,-2.5\n0.7,-5.5\n180,-60\n",
        "-180,60\n-0.7,3\n0,2\n0.1,0\n0.7,3\n180,60\n",
        "0,0\n0,9\n1,12\n180,60\n",
        "0,0\n1,25\n180,60\n",
    ],
)
def test_an_envelope_earns_nothing_beside_its_axis(content):
    assert two_degrees_off(content, azimuth_deg=89.97).value == pytest.approx(52, abs=0.03)


def test_a_coarse_first_step_is_a_parabola():
    assert two_degrees_off("0,0\n4,32\n180,60\n").value == pytest.approx(52 - 32 / 4, abs=0.01)
