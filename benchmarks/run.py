"""Run the benchmarks, or those named: python benchmarks/run.py [NAME...]. Exits with 1 if a target is missed."""

import compileall
import sys
import tempfile
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1]))

import beams
import browser
import libraries
import plans
import report_times
import stations
import terrain

import compliance

# A child's peak memory counts its parent's at the fork, so the benchmarks that report memory go first.
ALL = (
    stations.register_pdf,
    beams.filing_check,
    report_times.both_reports,
    terrain.terrain_credit,
    stations.start_up,
    stations.scaling,
    stations.whole_check,
    stations.many_findings,
    stations.separation,
    browser.register_html,
    libraries.geodesic,
    libraries.array_searches,
    beams.shaped_check,
    beams.every_country,
    plans.whole_plan,
    plans.more_beams,
    plans.more_neighbours,
    plans.more_contour_points,
)


def main(names):
    by_name = {benchmark.__name__: benchmark for benchmark in ALL}
    unknown = [name for name in names if name not in by_name]
    if unknown:
        sys.exit(f"unknown: {', '.join(unknown)}; the benchmarks are {', '.join(by_name)}")
    chosen = [by_name[name] for name in names] if names else ALL
    # As pip does on installing; an editable install may have no bytecode yet.
    compileall.compile_dir(Path(compliance.__file__).parent, quiet=1)
    with tempfile.TemporaryDirectory() as folder:
        met = [benchmark(Path(folder)) for benchmark in chosen]
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main(sys.argv[1:])
