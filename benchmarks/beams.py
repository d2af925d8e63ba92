"""The speed of beam fitting and of checking a filing."""

import json
import time

import numpy as np
from common import COMMAND, fastest_run, show

from compliance.geography.borders import countries
from compliance.models.filings import BeamEntry
from compliance.models.networks import Area, FiledBeam, Network
from compliance.rules.beams.area_view import AreaView
from compliance.rules.beams.study import BeamStudy
from compliance.rules.shipped import shipped_criteria
from tests.oracles import worst_offset


def _network_over(country):
    """One beam for a country, from above its main part, so that far-off or polar parts may be out of sight."""
    parts = country.parts()
    satellite_deg = round(AreaView(Area([], {"main": parts["main"]}, ""), 0).middle_deg)
    beam = FiledBeam(BeamEntry(name=country.name), Area([], parts, ""), 1)
    return Network("", "", "", 1, satellite_deg, None, [beam])


def _covers(fit, view, satellite_deg):
    points = np.stack([view.latitude, view.longitude], axis=1)[view.visible]
    return all(worst_offset(ellipse, satellite_deg, points) <= 1 for ellipse in (fit.exact, fit.rounded))


def every_country(_folder):
    seconds = []
    partly_seen = []
    faulty = []
    for country in countries():
        network = _network_over(country)
        start = time.perf_counter()
        study = BeamStudy(network, network.beams[0], shipped_criteria())
        fit = study.fit
        seconds.append(time.perf_counter() - start)
        if study.view.unseen:
            partly_seen.append(country.name)
        if not (fit.converged and _covers(fit, study.view, study.satellite_deg)):
            faulty.append(country.name)

    print(f"     partly out of sight, and fitted where seen: {', '.join(partly_seen)}")
    median_s = np.median(seconds)
    faults = ", ".join(faulty) if faulty else "none"
    return show(
        f"fits to {len(seconds)} countries",
        measured=f"median {median_s:.3f} s, longest {max(seconds):.2f} s; unconverged or not covering: {faults}",
        target="0.2 s, none",
        met=median_s < 0.2 and not faulty,
    )


def filing_check(folder):
    points = np.random.default_rng(30).uniform(low=(33, 125), high=(38.5, 131), size=(100, 2))
    beam = {
        "name": "B",
        "channels": [2, 4],
        "eirp_dbw": 58,
        "test_points": [{"latitude": latitude, "longitude": longitude} for latitude, longitude in points],
    }
    filing = {"administration": "KOR", "network": "BENCH", "region": 3, "orbital_longitude_deg": 110, "beams": [beam]}
    (folder / "filing.json").write_text(json.dumps(filing))
    cost = fastest_run(3, [*COMMAND, "check", "filing.json"], folder)
    return show(
        "a filing of 100 test points",
        measured=f"{cost.seconds:.1f} s, {cost.megabytes:.0f} MB",
        target="6 s, 1 GB",
        met=cost.seconds < 6 and cost.megabytes < 1000,
    )
