"""Reading elevation tiles: their formats, their places, and what is wrong with those that are refused."""

import csv
import sys
import zipfile
from pathlib import Path

import numpy as np
import pyproj
import pytest
from rasterio.transform import Affine

import compliance
from compliance.geography.terrain.mosaic import open_terrain
from compliance.geography.terrain.windows import Windows
from compliance.physics.diffraction import knife_edge_loss_db
from compliance.rules.stations.ridges import skyline_deg
from tests.helpers import DATA, real, table, write
from tests.tiles import SITE, geotiff, hgt, landscape, mesa, on_terrain

# A plane that rises 1 m a row southward and 2 m a column eastward, which bilinear heights follow exactly.
PLANE = np.arange(1201)[:, None] + 2 * np.arange(1201)
DEGREES = Affine(0.001, 0, -61.5, 0, -0.001, 0.5)


def heights_m(paths, *places):
    latitude_deg, longitude_deg = np.array(places, float).T
    return open_terrain([Path(path) for path in paths]).at(latitude_deg, longitude_deg).height_m.tolist()


def rows_of(name):
    with (DATA / name).open() as stream:
        return list(csv.DictReader(stream))


@pytest.mark.parametrize("zipped", [False, True])
@pytest.mark.parametrize(("name", "south", "west"), [("N44W072.hgt", 44, -72), ("S01E179.SRTMGL3.hgt", -1, 179)])
def test_an_srtm_tile_is_placed_by_its_name(name, south, west, zipped):
    places = [(south + 1, west), (south, west + 1), (south + 0.7501, west + 0.2134)]
    expected = [0, 3600, 0.2499 * 1200 + 0.2134 * 2400]
    assert heights_m([hgt(name, PLANE, zipped)], *places) == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:32633", "EPSG:3035", "EPSG:3857"])
def test_a_geotiff_in_any_projection(crs):
    x, y = pyproj.Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform(14.5, 46.2)
    cell = 0.001 if crs == "EPSG:4326" else 100
    # The site is 30.75 cells east of the corner and 20.25 south of it, and the first cell's middle is at 0.5.
    transform = Affine(cell, 0, x - 30.75 * cell, 0, -cell, y + 20.25 * cell)
    tile = geotiff("tile.tif", PLANE[:60, :60], crs=crs, transform=transform)
    assert heights_m([tile], (46.2, 14.5)) == pytest.approx([19.75 + 2 * 30.25], abs=0.01)


def test_heights_in_feet():
    assert heights_m([landscape(lambda east, _: east * 0 + 1000, unit="ft")], (0, -61)) == pytest.approx([304.8])


def test_the_finest_tile_counts_and_a_coarser_one_fills_its_voids():
    fine = landscape(lambda east_m, _: np.where(east_m < 0, -32768, 200))
    coarse = [hgt("N00W062.hgt", 50), hgt("N00W061.hgt", 50)]
    assert heights_m([*coarse, fine], (0.01, -60.99), (0.01, -61.01)) == [200, 50]


def test_a_path_runs_from_one_tile_to_the_next_across_180_degrees():
    terrain = open_terrain([hgt("S17E179.hgt", 10), hgt("S17W180.hgt", 700)])
    ground = terrain.along(np.array([-16.5]), np.array([179.9]), np.array([90.0]), np.arange(1000.0, 20_000, 1000))
    # The antimeridian is 10.7 km away.
    assert ground.height_m[0].tolist() == pytest.approx([10] * 10 + [700] * 9)


def test_heights_stay_right_when_windows_have_to_be_forgotten():
    (tile,) = open_terrain([hgt("N44W072.hgt", PLANE)]).tiles
    windows = Windows(most=2)
    row, column = np.random.default_rng(1).uniform(0, 1200, (2, 200))
    assert windows.height_m(tile, row, column) == pytest.approx(row + 2 * column, abs=0.01)


def test_the_masks_beside_a_copernicus_tile_are_left_alone():
    mesa(400, "dem/Copernicus_DSM_10_N00_00_W062_00_DEM.tif")
    mesa(1, "dem/AUXFILES/Copernicus_DSM_10_N00_00_W062_00_WBM.tif", dtype="uint8")
    assert on_terrain("dem").status == "pass"


def cut_short(path):
    path.write_bytes(path.read_bytes()[:-20_000])
    return path


def with_a_flipped_byte(path):
    data = bytearray(path.read_bytes())
    data[len(data) // 2] ^= 0xFF
    return write(path, bytes(data))


def garbled_in_the_middle():
    path = landscape(lambda east_m, north_m: 100 + (east_m * north_m) % 7, compress="deflate", zlevel=1)
    data = bytearray(path.read_bytes())
    third = len(data) // 3
    data[third : 2 * third] = b"\xff" * third
    return write(path, bytes(data))


def empty_zip():
    zipfile.ZipFile("tile.zip", "w").close()
    return Path("tile.zip")


@pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")
@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: cut_short(mesa(400)), "is damaged, cut short or not a GeoTIFF"),
        (garbled_in_the_middle, "is damaged, cut short or not a GeoTIFF"),
        (lambda: write("tile.tif", "<html>Not found</html>"), "is damaged, cut short or not a GeoTIFF"),
        (lambda: cut_short(hgt("N00W062.hgt", 100)), "is damaged or cut short"),
        (lambda: with_a_flipped_byte(hgt("N00W061.hgt", PLANE, zipped=True)), "damaged"),
        (lambda: hgt("hills.hgt", 100), "an .hgt file is placed by its name"),
        (lambda: geotiff("tile.tif", PLANE, crs=None, transform=None), "has no georeference"),
        (lambda: geotiff("tile.tif", PLANE, crs=None, transform=Affine.scale(30, -30)), "has no georeference"),
        (lambda: mesa(200, dtype="uint8"), "is a picture or a mask"),
        (lambda: mesa(200, unit="percent"), "expected heights in metres or feet"),
        (lambda: geotiff("tile.tif", PLANE, crs="EPSG:4979", transform=DEGREES), "heights above the ellipsoid"),
        (lambda: geotiff("tile.tif", PLANE, crs="EPSG:5498", transform=DEGREES, unit="ft"), "has a band in 'ft', but"),
        (lambda: write("tile.asc", "ncols 4"), "this is no elevation tile"),
        (empty_zip, "this is no elevation tile"),
        (lambda: Path("nowhere"), "no such elevation tile"),
    ],
)
def test_a_tile_that_cannot_be_used_is_an_error_that_names_it(make, words):
    tile = make()
    results = compliance.check(table(SITE), terrain=tile)
    (error,) = results.errors
    assert (results.exit_code, error.file) == (2, tile.as_posix())
    assert words in error.message


def test_without_rasterio_the_error_says_what_to_install(monkeypatch):
    tile = mesa(400)
    monkeypatch.setitem(sys.modules, "compliance.geography.terrain.mosaic", None)
    (error,) = compliance.check(table(SITE), terrain=tile).errors
    assert 'pip install ".[terrain]"' in error.message


@pytest.mark.parametrize("with_terrain", [False, True])
def test_tiles_in_a_checked_folder_raise_no_doubt(with_terrain):
    table({"eirp_dbw": 10}, name="data/links.csv")
    hgt("data/N44W072.hgt", PLANE, zipped=True), hgt("data/N45W072.hgt", PLANE), mesa(400, "data/mesa.tif")
    assert compliance.check("data", terrain="data" if with_terrain else None).exit_code == 0


def test_the_knife_edge_against_fresnel_integrals():
    for row in rows_of("knife_edge.csv"):
        loss_db = knife_edge_loss_db(np.array(float(row["nu"])))
        assert loss_db == pytest.approx(float(row["approx_db"]), abs=0.001)
        assert loss_db == pytest.approx(float(row["exact_db"]), abs=0.15)
    assert knife_edge_loss_db(np.array([-0.78, -30.0])).tolist() == [0, 0]


def test_the_reference_losses_in_new_hampshire():
    tile = real("terrain/N44W072.hgt.zip")
    rows = rows_of("ridge_losses.csv")
    stations = [{key: row[key] for key in list(row)[:6]} | {"id": n, "eirp_dbw": 70} for n, row in enumerate(rows)]
    findings = compliance.check(table(*stations), select=["F1249-DRS"], terrain=tile).findings
    for row, finding in zip(rows, findings, strict=True):
        assert finding.details["terrain_toward_deg"] == float(row["position_deg"])
        assert finding.details["terrain_loss_db"] == pytest.approx(float(row["loss_db"]), abs=0.05)


def test_the_reference_skylines_in_new_hampshire():
    terrain = open_terrain([real("terrain/N44W072.hgt.zip")])
    for row in rows_of("horizons.csv"):
        (found_deg,) = skyline_deg(
            terrain,
            latitude_deg=float(row["latitude"]),
            longitude_deg=float(row["longitude"]),
            antenna_m=float(row["ground_m"]) + float(row["height_agl_m"]),
            azimuth_deg=np.array([float(row["azimuth_deg"])]),
            distance_m=np.arange(30.0, 24_001, 30),
        )
        assert found_deg == pytest.approx(float(row["horizon_deg"]), abs=0.01)


def test_a_real_utm_tile_has_the_ground_that_a_licensee_declared():
    assert heights_m([real("terrain/srtm_bigtujunga30m_utm11.tif")], (34.38639, -118.32978)) == pytest.approx(
        [1481.3], abs=2
    )


def test_the_voids_of_a_real_tile():
    path = real("terrain/N42E001.hgt.zip")
    with zipfile.ZipFile(path) as archive:
        stored = np.frombuffer(archive.read("N42E001.hgt"), ">i2").reshape(1201, 1201)
    rows, columns = np.nonzero(stored == -32768)
    assert len(rows) == 7652
    assert np.isnan(heights_m([path], *zip(43 - rows / 1200, 1 + columns / 1200, strict=True))).all()
    assert heights_m([path], (42.25, 1.5)) == pytest.approx([stored[900, 600]], abs=0.01)


def test_a_command_that_checks_no_station_opens_no_tile(cli):
    write("compliance.toml", 'terrain = "nowhere"\n')
    assert cli("rules").status == 0
    assert cli("check", table(SITE)).status == 2
