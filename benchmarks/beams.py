"""The speed of beam fitting and of checking a filing."""

import json
import time

import numpy as np
from common import COMMAND, ONE_SLANT_PATH, best_in_turn, run, show, timed

import compliance
from compliance.geography.borders import countries
from compliance.models.filings import BeamEntry
from compliance.models.networks import Area, FiledBeam, Network
from compliance.rules.beams.area_view import AreaView
from compliance.rules.beams.study import BeamStudy
from compliance.rules.shipped import shipped_criteria
from tests.contours import diagram, ground, ring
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
    points = np.random.default_rng(30).uniform(low=(33, 125), high=(38.5, 131), size=(20, 2))
    beam = {
        "name": "B",
        "channels": [2, 4],
        "eirp_dbw": 58,
        "test_points": [{"latitude": latitude, "longitude": longitude} for latitude, longitude in points],
    }
    filing = {"administration": "KOR", "network": "BENCH", "region": 3, "orbital_longitude_deg": 110, "beams": [beam]}
    (folder / "filing.json").write_text(json.dumps(filing))
    (itur_s, _), (check_s, megabytes) = best_in_turn(
        5, lambda: run(ONE_SLANT_PATH, folder), lambda: run([*COMMAND, "check", "filing.json"], folder)
    )
    return show(
        "a beam with 20 test points against one slant path of itur",
        measured=f"{check_s / itur_s:.2f} times ({check_s:.2f} s, {itur_s:.2f} s), {megabytes:.0f} MB",
        target="0.7 times, 450 MB",
        met=check_s <= 0.7 * itur_s and megabytes <= 450,
    )


def shaped_check(folder):
    """The same beam of 2° at the same 100 test points, as five contours of 4,000 points and as an ellipse."""
    centre = {"east_deg": 2.5, "north_deg": 5.5, "satellite": 110}
    longitude, latitude = ground(**centre)
    contours = [(level, ring(2 * np.sqrt(-level / 12), count=4000, **centre)) for level in (-2, -4, -6, -10, -20)]
    (folder / "beam.gxt").write_text("[GeoMain]\nlong_nom=110\n" + diagram(contours, [(0, (longitude, latitude))]))
    points = np.random.default_rng(30).uniform(-2.5, 2.5, size=(100, 2)) + np.array([latitude, longitude])
    beam = {
        "name": "B",
        "channels": [2, 4],
        "eirp_dbw": 58.5,
        "test_points": [{"latitude": point[0], "longitude": point[1]} for point in points],
    }
    ellipse = {"latitude": latitude, "longitude": longitude, "major_deg": 2, "minor_deg": 2, "orientation_deg": 0}
    head = {"administration": "KOR", "network": "BENCH", "region": 3, "orbital_longitude_deg": 110}
    paths = [folder / "shaped.json", folder / "ellipse.json"]
    for path, kind in zip(paths, [{"contours": {"file": "beam.gxt"}}, {"ellipse": ellipse}], strict=True):
        path.write_text(json.dumps(head | {"beams": [beam | kind]}))

    def command(path):
        return lambda: run([*COMMAND, "check", "--format", "json", path], folder).seconds

    def call(path):
        return lambda: timed(lambda: compliance.check(path).to_dict())

    shaped_s, ellipse_s = best_in_turn(3, *map(command, paths))
    warm_shaped_s, warm_ellipse_s = best_in_turn(3, *map(call, paths))
    print(f"     with everything loaded: {warm_shaped_s:.2f} s against {warm_ellipse_s:.2f} s")
    return show(
        "a diagram of 20,000 points against an ellipse",
        measured=f"{shaped_s / ellipse_s:.2f} times as long: {shaped_s:.1f} s against {ellipse_s:.1f} s",
        target="2 times",
        met=shaped_s <= 2 * ellipse_s,
    )
