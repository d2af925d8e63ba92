"""The speed of checking a whole Plan, and how time and memory grow with its size. Times are of the processor."""

import gc
import json
import resource
import sys
import time
import tracemalloc
from functools import cache
from typing import NamedTuple

import numpy as np
import shapely
from common import COMMAND, ONE_SLANT_PATH, Cost, best_in_turn, run, show

import compliance
from compliance.geography.borders import MAIN, countries
from compliance.geography.regions import possible_regions
from compliance.physics.earth import WGS84
from compliance.physics.sun import eclipses
from compliance.rules.beams.neighbours import neighbours_of
from tests.contours import diagram, ground, ring

# The crowded part of Region 1's arc. On it, each of 300 beams that share half of the band has some 80 neighbours.
_ARC_DEG = (-37, 26)
# A satellite stands this far west of its country, so that its eclipses come after midnight there.
_WEST_OF_COUNTRY_DEG = (15, 45)
_LEAST_ELEVATION_DEG = 20
# Ten channels of either hand, interleaved as in the Plan. Each set overlaps the other.
_HALF_OF_THE_BAND = [list(range(1, 21, 2)), list(range(2, 21, 2))]
# Ten sets of channels, of which none overlaps another.
_TENTHS_OF_THE_BAND = [[first, first + 2] for first in range(1, 41, 4)]
# Ten times the work may take this many times the time or the memory. What is over ten allows for noise.
_MOST_GROWTH = 12


class _Country(NamedTuple):
    name: str
    latitude: np.ndarray  # of 20 test points
    longitude: np.ndarray

    def is_served_from(self, satellite_deg):
        least_deg, most_deg = _WEST_OF_COUNTRY_DEG
        if not least_deg <= self.longitude.mean() - satellite_deg <= most_deg:
            return False
        look = WGS84.look(self.latitude, self.longitude, WGS84.satellite(satellite_deg))
        return look.elevation_deg.min() >= _LEAST_ELEVATION_DEG


@cache
def _countries_of_region_1():
    """The test points are spread evenly along the border of each one's largest piece of land."""
    found = []
    for country in countries():
        land = max(country.parts()[MAIN].geoms, key=lambda polygon: polygon.area)
        points = shapely.line_interpolate_point(land.exterior, np.arange(20) / 20, normalized=True)
        longitude, latitude = shapely.get_coordinates(points).round(2).T
        if possible_regions(latitude, longitude)[1].all():
            found.append(_Country(country.name, latitude, longitude))
    return found


def write_plan(folder, count, channel_sets, arc_deg=_ARC_DEG, fitted=True):
    """Filings of one beam each, which take the sets of channels in turn. They have not been coordinated."""
    folder.mkdir()
    random = np.random.default_rng(30)
    for number in range(count):
        satellite_deg = round(random.uniform(*arc_deg), 1)
        served = [country for country in _countries_of_region_1() if country.is_served_from(satellite_deg)]
        country = served[random.integers(len(served))]
        points = zip(country.latitude.tolist(), country.longitude.tolist(), strict=True)
        beam = {
            "name": f"B{number}",
            "channels": channel_sets[number % len(channel_sets)],
            "polarization": ("left", "right")[number % 2],
            "eirp_dbw": 58.9,
            "test_points": [{"latitude": latitude, "longitude": longitude} for latitude, longitude in points],
        }
        if not fitted:
            middle = {"latitude": country.latitude.mean(), "longitude": country.longitude.mean()}
            beam["ellipse"] = middle | {"major_deg": 2, "minor_deg": 1, "orientation_deg": 0}
        head = {"administration": country.name, "network": f"N{number}", "region": 1}
        filing = head | {"orbital_longitude_deg": satellite_deg, "beams": [beam]}
        (folder / f"{number:03}.json").write_text(json.dumps(filing))
    return folder


def _neighbours_a_beam(plan):
    assessments = compliance.check(plan, select="BSS-BAND").assessments
    return np.mean([len(neighbours_of(each.beams[0], each.other_beams)) for each in assessments])


def _seconds_of_process(command, folder):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run(command, folder)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def whole_plan(folder):
    plan = write_plan(folder / "plan", 300, _HALF_OF_THE_BAND)
    plan_s, itur_s = best_in_turn(
        3,
        lambda: _seconds_of_process([*COMMAND, "check", "--format", "json", plan], folder),
        lambda: _seconds_of_process(ONE_SLANT_PATH, folder),
    )
    return show(
        f"300 filings with {_neighbours_a_beam(plan):.0f} neighbours a beam, against one call to itur",
        measured=f"{plan_s / itur_s:.1f} times as long: {plan_s:.1f} s against {itur_s:.1f} s",
        target="4 times",
        met=plan_s <= 4 * itur_s,
    )


def _check(path, select):
    eclipses.cache_clear()  # or else a later turn would have less to do
    results = compliance.check(path, select=select)
    if results.errors:
        sys.exit(f"{path} could not be checked: {results.errors[0]}")
    results.to_dict()


def _seconds_when_loaded(path, select):
    start = time.process_time()
    _check(path, select)
    return time.process_time() - start


def _peak_megabytes(path, select):
    gc.collect()
    tracemalloc.start()
    _check(path, select)
    _, peak_bytes = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak_bytes / 1024**2


def _show_growth(label, small_path, large_path, select=()):
    """Without the libraries and the maps, whose fixed cost would hide any growth."""
    small_s, large_s = best_in_turn(
        4, lambda: _seconds_when_loaded(small_path, select), lambda: _seconds_when_loaded(large_path, select)
    )
    small = Cost(seconds=small_s, megabytes=_peak_megabytes(small_path, select))
    large = Cost(seconds=large_s, megabytes=_peak_megabytes(large_path, select))
    in_time, in_memory = large.seconds / small.seconds, large.megabytes / small.megabytes
    return show(
        label,
        measured=(
            f"{in_time:.1f} times as long: {large.seconds:.2f} s against {small.seconds:.2f} s; "
            f"{in_memory:.1f} times the memory: {large.megabytes:.1f} MB against {small.megabytes:.1f} MB"
        ),
        target=f"{_MOST_GROWTH} times",
        met=max(in_time, in_memory) <= _MOST_GROWTH,
    )


def more_beams(folder):
    """The larger Plan takes ten times the spectrum, so that a beam has as many neighbours in both."""
    few = write_plan(folder / "few_beams", 30, _TENTHS_OF_THE_BAND[:1])
    many = write_plan(folder / "many_beams", 300, _TENTHS_OF_THE_BAND)
    label = f"300 beams against 30, with {_neighbours_a_beam(many):.1f} and {_neighbours_a_beam(few):.1f} neighbours"
    return _show_growth(label, few, many)


def more_neighbours(folder):
    """The same beams, spread over the band or all on the same channels. Fits and other rules would hide any growth."""
    few = write_plan(folder / "few_neighbours", 100, _TENTHS_OF_THE_BAND, arc_deg=(-12, 0), fitted=False)
    many = write_plan(folder / "many_neighbours", 100, _TENTHS_OF_THE_BAND[:1], arc_deg=(-12, 0), fitted=False)
    label = f"100 beams with {_neighbours_a_beam(many):.1f} neighbours against {_neighbours_a_beam(few):.1f}"
    return _show_growth(label, few, many, select=["BSS-NEIGHBOUR", "BSS-MARGIN"])


def _write_shaped_beam(folder, point_count):
    """A beam of 2° as five contours, with 20 test points."""
    centre = {"east_deg": 2.5, "north_deg": 5.5, "satellite": 110}
    longitude, latitude = ground(**centre)
    levels = (-2, -4, -6, -10, -20)
    contours = [(level, ring(2 * np.sqrt(-level / 12), count=point_count // len(levels), **centre)) for level in levels]
    gxt = folder / f"{point_count}.gxt"
    gxt.write_text("[GeoMain]\nlong_nom=110\n" + diagram(contours, [(0, (longitude, latitude))]))
    points = np.random.default_rng(30).uniform(-2.5, 2.5, size=(20, 2)) + np.array([latitude, longitude])
    beam = {
        "name": "B",
        "channels": [2, 4],
        "eirp_dbw": 58.5,
        "contours": {"file": gxt.name},
        "test_points": [{"latitude": point[0], "longitude": point[1]} for point in points],
    }
    filing = {"administration": "KOR", "network": "BENCH", "region": 3, "orbital_longitude_deg": 110, "beams": [beam]}
    path = gxt.with_suffix(".json")
    path.write_text(json.dumps(filing))
    return path


def more_contour_points(folder):
    few, many = _write_shaped_beam(folder, 10_000), _write_shaped_beam(folder, 100_000)
    return _show_growth("a diagram of 100,000 points against 10,000", few, many)
