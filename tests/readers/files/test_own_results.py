"""Results that were saved beside the input, as Windows and formatters save them, are not taken for input."""

import json

import pytest

import compliance
from tests.helpers import filing, table, write

SAVED_AS = {
    "as printed": lambda text: text.encode(),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "UTF-8 with a mark": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 by way of the console's code page": lambda text: text.encode().decode("cp437").encode("utf-16"),
    "cp1252": lambda text: text.replace("\n", "\r\n").encode("cp1252", "replace"),
}
SUFFIXES = {"text": "txt", "github": "txt", "junit": "xml", "json": "json", "csv": "csv", "sarif": "sarif"}


def assert_only_the_register_is_read():
    table({}, name="in/links.csv")
    results = compliance.check("in")
    assert (results.errors, results.doubts, results.warnings) == ([], [], [])
    assert (results.verdict, results.summary["stations"], results.summary["beams"]) == ("pass", 1, 0)


@pytest.mark.parametrize("saved_as", SAVED_AS)
def test_every_format_in_every_encoding(cli, saved_as):
    # The findings of these name our columns, which is what makes a text look like a table.
    gaps = {"eirp_dbw": "", "azimuth_deg": ""}
    runs = {
        "single": [table(gaps, name="my links.csv"), filing()],
        "grouped": [table(*[gaps] * 9, name="many.csv")],
        "refused": [write("bad.csv", "id,latitude,longitude\nA,1,2\n")],
    }
    for name, paths in runs.items():
        for form, suffix in SUFFIXES.items():
            write(f"in/{name}-{form}.{suffix}", SAVED_AS[saved_as](cli("check", *paths, "--format", form).out))
        ran = cli("check", *paths)
        write(f"in/{name}-with-messages.txt", SAVED_AS[saved_as](ran.err + ran.out))
    assert_only_the_register_is_read()


@pytest.mark.parametrize("layout", [{"indent": 4}, {"indent": "\t"}, {"separators": (",", ":")}])
def test_json_results_that_a_formatter_has_laid_out(cli, layout):
    write("in/results.json", json.dumps(cli("check", filing(), "--format json").json, **layout))
    assert_only_the_register_is_read()


@pytest.mark.parametrize("separator", [",", "\t"])
def test_a_register_that_quotes_a_finding_is_still_checked(separator):
    path = table({"remark": "links.csv:2  FAIL  RR21-3  A: too strong", "eirp_dbw": 56})
    header, row = path.read_text(encoding="utf-8").splitlines()
    remark_first = [[line.split(",")[-1], *line.split(",")[:-1]] for line in (header, row)]
    write("in/links.txt", "\n".join(separator.join(cells) for cells in remark_first))
    assert compliance.check("in").verdict == "fail"


def test_the_empty_file_that_a_shell_has_made_for_the_results():
    table({}, name="in/links.csv")
    write("in/results.json", "")
    (error,) = compliance.check("in").errors
    assert (error.file, error.message.endswith("name it with --output")) == ("in/results.json", True)
