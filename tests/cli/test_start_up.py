"""What the command loads."""

import subprocess
import sys

from tests.helpers import INPUTS


def test_a_station_check_imports_nothing_heavy():
    heavy = "{'itur', 'scipy', 'matplotlib', 'weasyprint', 'shapely', 'pyproj', 'jinja2'}"
    code = (
        f"import atexit, sys; atexit.register(lambda: print(sorted({heavy} & "
        "sys.modules.keys()))); from compliance.cli import main; main()"
    )
    ran = subprocess.run(
        [sys.executable, "-c", code, "check", INPUTS / "stations.csv"], capture_output=True, check=False
    )
    assert (ran.returncode, ran.stdout.splitlines()[-1]) == (1, b"[]")
