"""The package as users get it, and as the architecture page says to extend it."""

import json
import os
import re
import shutil
import subprocess
import textwrap
import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

from tests.helpers import COMMAND, ROOT, filing, table


def run_from(folder, *arguments):
    """The command, with the package that lies in a folder."""
    environment = os.environ | {"PYTHONPATH": str(Path(folder).resolve())}
    return subprocess.run([*COMMAND, *arguments], env=environment, capture_output=True, check=False)


def test_a_wheel_carries_the_templates_and_reads_them():
    (wheel,) = WheelBuilder(str(ROOT)).build(directory="dist", versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall("site")
    shipped = Path("site/compliance/templates")
    assert {path.name for path in shipped.iterdir()} == {path.name for path in (ROOT / "templates").iterdir()}

    with (shipped / "report.css").open("a", encoding="utf-8") as stylesheet:
        stylesheet.write("/* from the wheel */")
    assert run_from("site", "report", table({}), "--format", "html").returncode == 0
    assert "/* from the wheel */" in Path("reports/links.html").read_text(encoding="utf-8")


def test_adding_a_rule_works_as_the_docs_say():
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8").partition("## Adding a rule")[2]
    # Under another name, in case someone has followed the page in this very checkout.
    page = page.replace("BSS-CHANNELS", "BSS-EXAMPLE").replace("bss_channels", "bss_example")
    figures, module, entry = map(textwrap.dedent, re.findall(r"```\w+\n(.*?) *```", page, re.S))
    rules = Path(shutil.copytree(ROOT / "compliance", "site/compliance")) / "rules"
    with (rules / "criteria.toml").open("a", encoding="utf-8") as criteria:
        criteria.write(figures)
    (rules / "beams" / "bss_example.py").write_text(module, encoding="utf-8")
    catalogue = rules / "beams" / "catalogue.py"
    source = catalogue.read_text(encoding="utf-8").replace("    bss_band,\n", "    bss_band,\n    bss_example,\n")
    catalogue.write_text(source.replace('    "BSS-BAND":', f'    {entry}    "BSS-BAND":'), encoding="utf-8")

    paths = [filing(f"{count}.json", channels=list(range(1, count + 1))) for count in (0, 10, 11)]
    ran = run_from("site", "check", *paths, "--select", "BSS-EXAMPLE", "--all", "--format", "json")
    assert [finding["status"] for finding in json.loads(ran.stdout)["findings"]] == ["not_evaluated", "pass", "warn"]
