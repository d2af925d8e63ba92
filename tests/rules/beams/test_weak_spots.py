"""No worst place is lost to sampling. The references are dense grids, worked out in full."""

import json

import numpy as np
import pytest
import shapely

import compliance
from compliance.physics import propagation
from compliance.physics.earth import WGS84
from compliance.physics.fade_estimate import FadeEstimate
from compliance.rules.beams.area_view import Sample
from compliance.rules.beams.reception import receive
from tests.helpers import DATA, ellipse, filing, judge_beam, only, write


def area(shape):
    write("area.geojson", shapely.to_geojson(shape))
    return {"service_area": {"file": "area.geojson"}, "test_points": None}


def grid_in(shape, step_deg):
    west, south, east, north = shape.bounds
    longitude, latitude = np.meshgrid(np.arange(west, east, step_deg), np.arange(south, north, step_deg))
    inside = shapely.intersects_xy(shape, longitude, latitude)
    return Sample(latitude[inside], longitude[inside], np.full(inside.sum(), np.nan), names=[])


def test_the_worst_of_many_towns_is_kept():
    results = compliance.check(DATA / "beams/weak-town/a.toml", select="BSS-CN", strict=True)
    finding = only(results, "BSS-CN")
    assert (results.exit_code, round(finding.value, 1)) == (1, 13.7)
    assert (finding.details["latitude"], finding.details["longitude"]) == (48, 20.2)


@pytest.mark.parametrize("receiver", [None, {"diameter_m": 0.6, "noise_figure_db": 1}])
def test_a_wet_spot_inside_a_large_area(receiver):
    # Under a flat beam over western Colombia, the rain of the Chocó decides, and not an edge.
    shape = shapely.box(-82, 0, -68, 12)
    path = filing(satellite=-75, region=2, ellipse=ellipse(6, -75, 30, 30, 0), receiver=receiver, **area(shape))
    results = compliance.check(path, select=["BSS-CN", "BSS-PFD-EDGE"])
    downlink = results.assessments[0].beams[0].downlink
    coarse = receive(downlink, grid_in(shape, 0.5), 99)
    wettest = coarse.weakest(coarse.pfd_dbw_m2)
    around_it = shapely.Point(coarse.longitude[wettest], coarse.latitude[wettest]).buffer(0.6)
    assert shape.contains(around_it)
    dense = receive(downlink, grid_in(around_it, 0.03), 99)
    for rule, levels in [("BSS-PFD-EDGE", dense.pfd_dbw_m2), ("BSS-CN", dense.carrier_to_noise_db)]:
        assert levels.min() - 0.1 < only(results, rule).value < levels.min() + 0.002


def test_one_small_part_among_many_decides_every_rule():
    islets = [shapely.Point(15 + n % 20 / 10, 47 + n // 20 / 10).buffer(0.01, quad_segs=2) for n in range(300)]
    far = shapely.Point(21, 51).buffer(0.001, quad_segs=2)
    keys = {"satellite": 5, "ellipse": ellipse(48, 16, 1.3, 1.3, 0)}
    for rule in ["BSS-COVERAGE", "BSS-HORIZON", "BSS-ELEVATION", "BSS-PFD-EDGE", "BSS-CN"]:
        alone = judge_beam(rule, **keys, **area(far)).value
        among = judge_beam(rule, **keys, **area(shapely.MultiPolygon([*islets[:151], far, *islets[151:]]))).value
        assert among == pytest.approx(alone, abs=0.001)


def test_each_part_s_weakest_place_is_studied():
    towns = [{"type": "Point", "coordinates": [10 + n / 100, 45 + n % 7]} for n in range(400)]
    features = [{"type": "Feature", "properties": {"name": f"T{n}"}, "geometry": town} for n, town in enumerate(towns)]
    write("towns.geojson", json.dumps({"type": "FeatureCollection", "features": features}))
    finding = judge_beam("BSS-CN", service_area={"file": "towns.geojson"}, test_points=None, ellipse=None)
    assert finding.details["points_studied"] == 400


def test_the_outline_has_the_lowest_elevation_and_gain():
    shape = shapely.Polygon([(-30, 55), (40, 62), (35, 20), (5, 45), (-25, 15)])
    results = compliance.check(filing(ellipse=ellipse(40, 5, 9, 5, 10), **area(shape)), select=["BSS-H", "BSS-COV"])
    study = results.assessments[0].beams[0]
    edges = shapely.get_coordinates(shapely.segmentize(shape, 0.07))
    inside = grid_in(shape, 1)
    latitude, longitude = np.append(edges[:, 1], inside.latitude), np.append(edges[:, 0], inside.longitude)
    elevation_deg = WGS84.look(latitude, longitude, WGS84.satellite(0)).elevation_deg
    gain_db = study.beam.worst_plane_gain_db(study.beam.project(latitude, longitude), study.tolerances)
    assert only(results, "BSS-HORIZON").value == pytest.approx(elevation_deg.min(), abs=1e-4)
    assert only(results, "BSS-COVERAGE").value == pytest.approx(gain_db.min(), abs=1e-4)


@pytest.mark.parametrize("beam", [(60, 20, 8, 0.6, 70), (-30, 70, 3, 2, 150), (10, -79, 1, 0.6, 0)])
def test_the_greatest_flux_is_that_of_a_dense_grid(beam):
    results = compliance.check(filing(ellipse=ellipse(*beam)), select="BSS-PFD-MAX")
    grid = grid_in(shapely.Point(beam[1], beam[0]).buffer(12), 0.04)
    greatest = np.nanmax(results.assessments[0].beams[0].pfd_dbw_m2(grid.latitude, grid.longitude).shown)
    assert only(results, "BSS-PFD-MAX").value == pytest.approx(greatest, abs=0.001)


def test_the_estimate_differs_only_in_the_gases():
    latitude, longitude = np.linspace(20, 32, 30), np.linspace(88, 92, 30)  # from the Bay of Bengal up to Tibet
    path = {"frequency_ghz": 12.0, "percent": 0.3, "diameter_m": 0.6, "efficiency": 0.5}
    tilt_deg = np.linspace(0, 90, 30)
    in_full = propagation.slant_path(latitude, longitude, 40, tilt_deg=tilt_deg, **path)
    estimate = FadeEstimate(latitude[::5], longitude[::5], **path).at(latitude, longitude, np.full(30, 40.0), tilt_deg)
    assert estimate.total_db - estimate.gas_db == pytest.approx(in_full.total_db - in_full.gas_db)
    assert estimate.gas_db == pytest.approx(in_full.gas_db, abs=0.06)
