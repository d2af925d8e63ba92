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
        "# measured\n0 0\n1 30\n2 10\n180 60\n358 25\n360 0\n",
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
