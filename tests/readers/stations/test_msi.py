"""MSI (Planet) patterns. The dish is 6 dB down at 1°, 20 dB at 2° and 45 dB beyond."""

import pytest

import compliance
from tests.helpers import judge, table, write

HEAD = (
    "NAME Dish 0.6\nMAKE Nobody\nFREQUENCY 26000\nGAIN 41.7 dBi\nTILT ELECTRICAL\nPOLARIZATION VERTICAL\nCOMMENT a, b\n"
)


def plane(name, row="{angle} {level}", tilt=0, offset=0):
    def level(angle):
        return offset + {0: 0, 1: 6, 2: 20}.get(min((angle - tilt) % 360, (tilt - angle) % 360), 45)

    return f"{name}\n" + "".join(row.format(angle=angle, level=level(angle)) + "\n" for angle in range(360))


def planes(**how):
    return plane("HORIZONTAL 360", **how) + plane("VERTICAL 360", **how)


MSI = HEAD + planes()
FORMS = {
    "plain": MSI,
    "windows": MSI.replace("\n", "\r\n").encode("utf-8-sig"),
    "lower case": MSI.lower(),
    "tabs": MSI.replace(" ", "\t"),
    "padded": HEAD + planes(row="  {angle}.00 \t {level}.00  "),
    "decimal commas": HEAD.replace("41.7", "41,7") + planes(row="{angle},0 {level},00"),
    "commas": HEAD + planes(row="{angle},{level}"),
    "semicolons": HEAD + planes(row="{angle};{level}"),
    "negative": HEAD + planes(row="{angle} -{level}"),
    "offset": HEAD + planes(offset=7),
    "dBd": MSI.replace("41.7 dBi", "39.55 dBd"),
    "no unit": MSI.replace("41.7 dBi", "39.55"),
    "unit first": MSI.replace("41.7 dBi", "(dBi) 41.7"),
    "unit attached": MSI.replace("41.7 dBi", "41.7dBi"),
    "GHz": MSI.replace("26000", "26 GHz"),
    "bare GHz": MSI.replace("26000", "26.0"),
    "grouped": MSI.replace("26000", "26,000 MHz"),
    "band": MSI.replace("26000", "24250-26500"),
    "bare name": MSI.replace("NAME Dish", "26 GHz dish"),
    "no head": planes(),
    "no counts": MSI.replace(" 360\n", "\n"),
    "closed circle": MSI.replace("359 6\n", "359 6\n360 0\n"),
    "vertical first": HEAD + plane("VERTICAL 360") + "\n" + plane("HORIZONTAL 360"),
    "keys last": planes() + HEAD,
    "horizontal only": HEAD + plane("HORIZONTAL 360"),
}


def toward_arc(content, name="dish.msi", **changes):
    return judge("F1249-ARC", **{"azimuth_deg": 88, "eirp_dbw": 62, "pattern": write(name, content)} | changes)


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_pattern(form):
    finding = toward_arc(FORMS[form])
    assert (finding.status, finding.value) == ("pass", pytest.approx(52 - 20, abs=0.01))


@pytest.mark.parametrize("name", ["a.pln", "a.ant", "a.txt", "a.adf", "a"])
def test_the_suffix_does_not_matter(name):
    assert toward_arc(MSI, name).value == pytest.approx(32, abs=0.01)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (MSI.replace("41.7 dBi", "41.7"), "is for a gain of 43.9 dBi"),
        (MSI.replace("26000", "38 GHz"), "is for 38000 MHz"),
        (HEAD + plane("VERTICAL 360"), "has no cut in azimuth"),
    ],
)
def test_the_pattern_of_another_antenna_is_a_doubt(content, said):
    finding = toward_arc(content)
    assert finding.status == "not_evaluated"
    assert said in finding.message


@pytest.mark.parametrize("tilt", [3, -3])
def test_nothing_is_earned_out_to_a_tilted_peak(tilt):
    content = HEAD + plane("HORIZONTAL 360") + plane("VERTICAL 360", tilt=tilt)
    assert toward_arc(content).value == pytest.approx(52)
    assert toward_arc(content, azimuth_deg=86).value == pytest.approx(52 - 6, abs=0.01)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (MSI[: MSI.rindex("200 45")], "a.msi:369: VERTICAL says 360 rows, but has 200"),
        (MSI.replace("\n5 45\n", "\n5 x\n"), 'a.msi:14:2: "x" is not a number'),
        (MSI.replace("\n5 45\n", "\nfive 45\n"), 'a.msi:14: "five 45" is not a row'),
        (MSI.replace("\n5 45\n", "\n5\n"), "a.msi:14: expected an angle and a level"),
        (MSI.replace("41.7 dBi", "high"), 'a.msi:4:2: "high" is not a number'),
        (MSI.replace("26000", "Ka"), 'a.msi:3: "Ka" is not a frequency'),
        (HEAD + planes(tilt=90), "a.msi:8: the levels have to be relative to the peak"),
    ],
    ids=range(7),
)
def test_a_bad_file_is_located(content, said):
    (error,) = compliance.check(table({"pattern": write("a.msi", content)}, {})).errors
    assert (error.line, error.column) == (2, "pattern")
    assert said in error.message


def test_a_table_with_a_plane_for_its_title_is_still_a_table():
    content = "Horizontal\nloss,angle\n0,0\n6,1\n20,2\n45,180\n"
    assert toward_arc(content).value == pytest.approx(32, abs=0.01)
