"""The calculations that are written by hand although SciPy or pyproj has them, each against the library.

A miss here says that the library has become fast enough, and that the hand-written code should go.
"""

import sys
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from common import best_in_turn, random_stations, run, show, timed
from stations import BARE_IMPORTS, MOST_START_UP, SMALL_CHECK

from compliance.physics import arc, sun
from compliance.physics.antennas import F699, Antennas
from compliance.physics.beams import HALF_POWER_DB, Beam, Ellipse, Tolerances, circle
from compliance.physics.earth import WGS84, HopEnd, aim_at_far_end, angle_between_deg
from compliance.physics.patterns import Pattern
from compliance.physics.search import bisect, minimise
from compliance.physics.separation import Pointing, Sites

_CHECK = "from compliance.cli import main; main()"
# pyproj is loaded after the check, as a lazy import would find NumPy and the rest already there.
_CHECK_WITH_PYPROJ = """
from compliance.cli import main
try:
    main()
finally:
    from pyproj import Geod
    Geod(ellps="WGS84").inv(14.0, 46.0, 14.3, 46.2)
"""
_BEAM = Beam(Ellipse(36.1, 127.6, 1.28, 0.99, 175), satellite_deg=110, pattern=Pattern("R123FR", 43.4, 0.6))


def _geodesic_gap_deg():
    """The greatest difference in azimuth from pyproj, on hops of up to 1,000 km."""
    from pyproj import Geod

    stations = random_stations(100_000)
    latitude, longitude, altitude_m = stations["latitude_deg"], stations["longitude_deg"], stations["altitude_m"]
    length_m = np.geomspace(100, 1e6, len(latitude))
    far_longitude, far_latitude, _ = Geod(ellps="WGS84").fwd(longitude, latitude, stations["azimuth_deg"], length_m)
    aim = aim_at_far_end(HopEnd(latitude, longitude, altitude_m), HopEnd(far_latitude, far_longitude, altitude_m))
    return np.abs((aim.azimuth_deg - stations["azimuth_deg"] + 180) % 360 - 180).max()


def geodesic(folder):
    """`aim_at_far_end` against pyproj, whose import a small check would have to wait for."""
    bare_s, by_hand_s, pyproj_s = best_in_turn(
        15,
        lambda: run(BARE_IMPORTS, folder).seconds,
        lambda: run([sys.executable, "-c", _CHECK, *SMALL_CHECK], folder).seconds,
        lambda: run([sys.executable, "-c", _CHECK_WITH_PYPROJ, *SMALL_CHECK], folder).seconds,
    )
    gap_deg = _geodesic_gap_deg()
    return show(
        "ten rows against the imports, with the geodesic by hand and by pyproj",
        measured=(
            f"{by_hand_s / bare_s:.2f} and {pyproj_s / bare_s:.2f} times "
            f"({by_hand_s:.2f} s, {pyproj_s:.2f} s, {bare_s:.2f} s), within {gap_deg:.6f}°"
        ),
        target=f"pyproj over {MOST_START_UP} times, 0.00004°",
        met=pyproj_s > MOST_START_UP * bare_s and gap_deg < 4e-5,
    )


class Problems(NamedTuple):
    """Many searches of one kind, as the package meets them."""

    name: str
    function_for: Callable  # takes a slice of the problems, and gives their function of an array of trials
    low: np.ndarray
    high: np.ndarray
    steps: int  # of the hand-written search
    tolerance: float  # that SciPy is asked for, which is about what those steps reach


def _needed_separations():
    gain_dbi = np.linspace(40, 47, 1000)
    antennas = Antennas.of(np.full(1000, F699), gain_dbi, d_over_lambda=np.full(1000, np.nan))

    def function_for(rows):
        picked = antennas.take(rows)
        return lambda off_axis_deg: picked.discrimination_db(off_axis_deg) - 10

    return Problems("1,000 needed separations", function_for, np.zeros(1000), np.full(1000, 180.0), 22, 4e-5)


def _contour_rays():
    widths_deg = _BEAM.width_deg(circle(np.radians(np.arange(361.0))))

    def function_for(rows):
        return lambda widths_off: -10 - _BEAM.pattern.relative_db(widths_off, widths_deg[rows])

    return Problems("361 rays of a contour", function_for, np.zeros(361), np.full(361, 1000.0), 52, 1e-12)


def _assured_spokes():
    spokes = circle(np.linspace(-np.pi, np.pi, 91))
    edge = spokes * _BEAM.contour_radius(spokes, HALF_POWER_DB)[:, None]
    tolerances = Tolerances(pointing_deg=0.1, rotation_deg=1, least_width_deg=0.6)

    def function_for(rows):
        return lambda share: HALF_POWER_DB - _BEAM.worst_plane_gain_db(edge[rows] * share[:, None], tolerances)

    return Problems("91 spokes of an assured contour", function_for, np.zeros(91), np.ones(91), 12, 2.4e-4)


def _sun_off_earth_deg(days):
    """From a satellite at 0°E, where the Sun is nearest to the Earth at about midnight."""
    satellite = WGS84.satellite(0.0)
    return angle_between_deg(sun.sun_of(2027)(days) - satellite, -satellite)


def _eclipse_ends():
    midnights = np.concatenate([np.arange(60.0, 99), np.arange(246.0, 285)])

    def function_for(_rows):
        return lambda days: _sun_off_earth_deg(days) - 9

    return Problems("78 ends of eclipses", function_for, midnights, midnights + 0.2, 24, 1e-8)


def _closest_approaches():
    midnights = np.arange(365.0)

    def function_for(_rows):
        return lambda days: _sun_off_earth_deg(days) ** 2

    return Problems("365 closest approaches of the Sun", function_for, midnights - 0.03, midnights + 0.03, 20, 1e-6)


def _arc_dips():
    sites = Sites.of(Pointing(**random_stations(300)))
    last_visible = arc.half_tangent_at(sites, sites.hidden_below_deg())

    def function_for(rows):
        return arc.MinusCosSeparation(sites.take(rows)).at

    return Problems("300 nearest points of the arc", function_for, 0.9 * last_visible, last_visible, 13, 1e-4)


def _roots_by_hand(problems):
    function = problems.function_for(slice(None))
    bisect(lambda trials: function(trials) >= 0, problems.low, problems.high, problems.steps)


def _minima_by_hand(problems):
    minimise(problems.function_for(slice(None)), problems.low, problems.high, problems.steps)


def _one_by_one(problems):
    """Each problem as SciPy takes it: a function of one number, and its bounds."""
    for row, bounds in enumerate(zip(problems.low, problems.high, strict=True)):
        function = problems.function_for(slice(row, row + 1))
        yield (lambda trial, function=function: function(np.array([trial]))[0]), bounds


def _roots_by_scipy(problems):
    from scipy.optimize import brentq

    for function, (low, high) in _one_by_one(problems):
        brentq(function, low, high, xtol=problems.tolerance)


def _minima_by_scipy(problems):
    from scipy.optimize import minimize_scalar

    for function, bounds in _one_by_one(problems):
        minimize_scalar(function, bounds=bounds, method="bounded", options={"xatol": problems.tolerance})


def _compare(problems, by_hand, by_scipy):
    by_hand_s, scipy_s = best_in_turn(
        3, lambda: timed(lambda: by_hand(problems)), lambda: timed(lambda: by_scipy(problems))
    )
    return show(
        f"{problems.name} against SciPy",
        measured=f"{scipy_s / by_hand_s:.1f} times as fast ({by_hand_s * 1000:.1f} ms, {scipy_s * 1000:.0f} ms)",
        target="faster",
        met=by_hand_s < scipy_s,
    )


def array_searches(folder):
    """`bisect` and `minimise` against a loop over SciPy's scalar searches, and the cost of importing those."""
    numpy_s, scipy_s = best_in_turn(
        5,
        lambda: run([sys.executable, "-c", "import numpy"], folder).seconds,
        lambda: run([sys.executable, "-c", "import numpy, scipy.optimize"], folder).seconds,
    )
    print(f"     importing scipy.optimize adds {scipy_s - numpy_s:.2f} s to a run that does not otherwise need it")
    met = []
    for problems in (_needed_separations(), _contour_rays(), _assured_spokes(), _eclipse_ends()):
        met.append(_compare(problems, _roots_by_hand, _roots_by_scipy))
    for problems in (_closest_approaches(), _arc_dips()):
        met.append(_compare(problems, _minima_by_hand, _minima_by_scipy))
    return all(met)
