"""Run the benchmarks, or those named: python benchmarks/run.py [NAME...]. Exits with 1 if a target is missed."""

import compileall
import sys
import tempfile
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1]))

import beams
import stations

import compliance

# A child's peak memory counts its parent's at the fork, so the benchmarks that report memory go first.
ALL = (
    stations.register_pdf,
    beams.filing_check,
    stations.start_up,
    stations.scaling,
    stations.whole_check,
    stations.separation,
    beams.every_country,
)

if __name__ == "__main__":
    known = {benchmark.__name__: benchmark for benchmark in ALL}
    if unknown := set(sys.argv[1:]) - known.keys():
        sys.exit(f"unknown: {', '.join(unknown)}; the benchmarks are {', '.join(known)}")
    # As pip does on installing; an editable install may have no bytecode yet.
    compileall.compile_dir(Path(compliance.__file__).parent, quiet=1)
    with tempfile.TemporaryDirectory() as folder:
        met = [known[name](Path(folder)) for name in sys.argv[1:] or known]
    sys.exit(0 if all(met) else 1)
