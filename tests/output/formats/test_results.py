import csv
import io
import json
import re
import tomllib
from pathlib import Path

import jsonschema
import pytest
from junitparser import Error, Failure, JUnitXml, Skipped
from sarif_pydantic import Sarif

import compliance
from tests.helpers import INPUTS, table, write

FORMATS = ["text", "json", "csv", "junit", "sarif", "github"]
HOSTILE = [
    '=HYPERLINK("x")',
    "-1+1",
    "@a;=b",
    "a\n::error::b",
    "##[error]x",
    "\x1b[31m\x9b2J\u202e",
    "<b>A&B</b>]]>\x0b\x01",
    "50%0A, [x](y) {0}",
]


@pytest.fixture
def mixed():
    """A failure, a warning, a waived failure, a gap and a bad row."""
    waiver = 'rule = "RR21-5A"\nsubject = "C"\nreason = "Agreed"\nvalue = 0\nfile = "in"\n'
    write("compliance.toml", f'ignore = ["F1249"]\n[[waivers]]\n{waiver}')
    rows = [
        {"eirp_dbw": 56, "gain_dbi": 50},
        {"id": "C", "frequency_mhz": 18700, "eirp_dbw": 40},
        {"id": "D", "gain_dbi": ""},
        {"latitude": 91},
    ]
    return table(*({"azimuth_deg": 89} | row for row in rows), name="in/my links.csv")


@pytest.mark.parametrize("form", FORMATS)
def test_each_format_is_pinned(cli, mixed, form, file_regression):
    ran = cli("check", mixed, "--format", form)
    assert ran.status == 2
    assert ran.out == cli("check", mixed, "--format", form).out
    cli("check", mixed, "--format", form, "--output out")
    assert Path("out").read_text(encoding="utf-8").endswith(ran.out)
    # The last digits of a float depend on the processor.
    text = re.sub(r"-?\d+\.\d{7,}", lambda found: str(round(float(found[0]), 3)), ran.out)
    file_regression.check(text.replace(compliance.__version__, "VERSION"), encoding="utf-8", extension=".txt")


@pytest.mark.parametrize("flag", ["", "--all"])
def test_every_format_holds_the_same_findings(cli, mixed, flag):
    out = {form: cli("check", mixed, "--format", form, flag).out for form in FORMATS}
    expected = [(own["rule"], own["line"], own["status"]) for own in json.loads(out["json"])["findings"]]
    assert {status for _, _, status in expected} == {"fail", "warn", "waived", "not_evaluated", *["pass"] * bool(flag)}

    rows = list(csv.DictReader(io.StringIO(out["csv"])))
    assert [(row["rule"], int(row["line"]), row["status"]) for row in rows[:-1]] == [*expected, ("INPUT", 5, "error")]
    assert float(next(row["margin"] for row in rows if row["rule"] == "RR21-3")) == -1

    (run,) = Sarif.model_validate_json(out["sarif"]).runs
    located = [(own.rule_id, own.locations[0].physical_location.region.start_line) for own in run.results]
    assert sorted(located) == sorted([*(own[:2] for own in expected), ("INPUT", 5)])
    assert run.results[0].locations[0].physical_location.artifact_location.uri == "in/my%20links.csv"
    assert {own.rule_id for own in run.results} <= {rule.id for rule in run.tool.driver.rules}

    suites = JUnitXml.fromstring(out["junit"].encode())
    cases = [case for suite in suites for case in suite]
    outcomes = [type(result) for case in cases for result in case.result]
    assert (
        [outcomes.count(kind) for kind in (Failure, Error, Skipped)]
        == [suites.failures, suites.errors, suites.skipped]
        == [1, 1, 2]
    )
    assert suites.tests == len(cases)

    annotations = re.findall(r"^::\w+ file=in/my links.csv,line=(\d+),title=([\w-]+)", out["github"], re.M)
    assert [(rule, int(line)) for line, rule in annotations] == located


@pytest.mark.parametrize("form", FORMATS)
def test_names_stay_text(cli, form):
    ran = cli(
        "check",
        table(*({"id": name, "name": name + "!", "eirp_dbw": 56} for name in HOSTILE)),
        "--select RR21-3 --format",
        form,
    )
    assert ran.status == 1
    assert not re.search("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202e]", ran.out + ran.err)
    if form == "json":
        assert [finding["subject"] for finding in ran.json["findings"]] == HOSTILE
    elif form == "csv":
        for separator in ",;":
            cells = [cell for row in csv.reader(io.StringIO(ran.out), delimiter=separator) for cell in row]
            assert {cell for cell in cells if cell.startswith(("=", "+", "-", "@"))} <= {"-1.0"}
    elif form == "junit":
        assert any("<b>A&B</b>]]>" in case.name for suite in JUnitXml.fromstring(ran.out.encode()) for case in suite)
    elif form == "sarif":
        assert not any("](" in result.message.text for result in Sarif.model_validate_json(ran.out).runs[0].results)
    else:
        assert sum(line.lstrip().startswith("::") for line in ran.out.splitlines()) == len(HOSTILE) * (form == "github")
        assert "##[" not in ran.out
        assert form == "text" or "50%250A" in ran.out


def test_the_library_gives_what_the_command_prints(cli, mixed):
    assert (
        json.loads(json.dumps(compliance.check([mixed]).to_dict())) == cli("check", mixed, "--format json --all").json
    )


def test_the_schemas_accept_our_files_and_refuse_slips(cli, mixed):
    def toml(path):
        return json.loads(json.dumps(tomllib.loads(path.read_text(encoding="utf-8")), default=str))

    documents = {
        "results": [cli("check", mixed, "--format json --all").json],
        "filing": [toml(path) for path in INPUTS.glob("*.toml") if path.stem != "link"],
        "link": [toml(INPUTS / "link.toml")],
        "config": [toml(Path("compliance.toml")), {"rules": {"RR21-3": {"limit_dbw": 50, "level": "warning"}}}],
        "waivers": [{"waivers": toml(Path("compliance.toml"))["waivers"]}],
        "columns": [toml(INPUTS.parent / "docs" / "maps" / "fcc.toml")],
    }
    for name, own in documents.items():
        schema = cli("schema", name).json
        jsonschema.Draft202012Validator.check_schema(schema)
        for document in own:
            jsonschema.validate(document, schema)
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(own[0] | {"verdict": "fine"}, schema)
