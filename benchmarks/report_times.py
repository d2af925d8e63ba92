"""The time for a report in PDF and HTML, against that of the first release."""

import subprocess
import sys
import zipfile

from common import REAL_DATA, ROOT, best_in_turn, run, show

FIRST_RELEASE = "9840b11"


def _command_of(tree):
    """Runs the package that lies in a folder, with the libraries of this environment."""
    return [
        sys.executable,
        "-c",
        f"import sys; sys.path.insert(0, {str(tree)!r}); from compliance.cli import main; main()",
    ]


def _against(release, label, arguments, folder):
    then_s, now_s = best_in_turn(
        5,
        lambda: run([*_command_of(release), "report", *arguments], folder).seconds,
        lambda: run([*_command_of(ROOT), "report", *arguments], folder).seconds,
    )
    return show(
        f"both reports on {label} against {FIRST_RELEASE}",
        measured=f"{now_s / then_s:.2f} times ({now_s:.1f} s, {then_s:.1f} s)",
        target="0.6 times",
        met=now_s <= 0.6 * then_s,
    )


def both_reports(folder):
    archive, release = folder / "release.zip", folder / "release"
    if subprocess.run(["git", "archive", "--output", archive, FIRST_RELEASE], cwd=ROOT, check=False).returncode:
        print("skip both_reports: it needs a clone that has the first release")
        return True
    with zipfile.ZipFile(archive) as files:
        files.extractall(release)
    met = _against(release, "one beam", [release / "inputs" / "fitted-country.toml"], folder)
    register = REAL_DATA / "fcc-paths.csv"
    if not register.exists():
        print("skip the FCC register, which is absent; set COMPLIANCE_REAL_DATA to the folder that holds it")
        return met
    return _against(release, "the FCC register", [register, "--columns", ROOT / "docs/maps/fcc.toml"], folder) and met
