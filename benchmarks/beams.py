"""The speed of beam fitting and of checking a filing."""

import json
import time

import numpy as np
from common import COMMAND, run, show

from compliance.geography.borders import countries
from compliance.models.filings import BeamEntry
from compliance.models.networks import Area, FiledBeam, Network
from compliance.rules.beams.area_view import AreaView
from compliance.rules.beams.study import BeamStudy
from compliance.rules.shipped import shipped_criteria
from tests.oracles import worst_offset


def every_country(_):
    """Each from above its main part, so that far-off or polar parts may be out of sight."""
    seconds, partial, faults = [], [], []
    for country in countries():
        parts = country.parts()
        satellite_deg = round(AreaView(Area([], {"main": parts["main"]}, ""), 0).middle_deg)
        filed = FiledBeam(BeamEntry(name=country.name), Area([], parts, ""), 1)
        start = time.perf_counter()
        study = BeamStudy(Network("", "", "", 1, satellite_deg, None, [filed]), filed, shipped_criteria())
        fit, view = study.fit, study.view
        seconds.append(time.perf_counter() - start)
        partial += [country.name] * bool(view.unseen)
        points = np.stack([view.latitude, view.longitude], axis=1)[view.visible]
        if not fit.converged or max(worst_offset(own, satellite_deg, points) for own in fit[:2]) > 1:
            faults.append(country.name)
    print(f"     partly out of sight, and fitted where seen: {', '.join(partial)}")
    measured = (
        f"median {np.median(seconds):.3f} s, longest {max(seconds):.2f} s; "
        f"unconverged or not covering: {faults or 'none'}"
    )
    return show(f"fits to {len(seconds)} countries", measured, "0.2 s, none", np.median(seconds) < 0.2 and not faults)


def filing_check(folder):
    points = np.random.default_rng(30).uniform((33, 125), (38.5, 131), (100, 2))
    beam = {
        "name": "B",
        "channels": [2, 4],
        "eirp_dbw": 58,
        "test_points": [{"latitude": y, "longitude": x} for y, x in points],
    }
    filing = {"administration": "KOR", "network": "BENCH", "region": 3, "orbital_longitude_deg": 110, "beams": [beam]}
    (folder / "filing.json").write_text(json.dumps(filing))
    seconds, megabytes = min(run([*COMMAND, "check", "filing.json"], folder) for _ in range(3))
    return show(
        "a filing of 100 test points",
        f"{seconds:.1f} s, {megabytes:.0f} MB",
        "6 s, 1 GB",
        seconds < 6 and megabytes < 1000,
    )
