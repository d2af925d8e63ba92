"""The credit for terrain, on ridges that are worked by hand. tests/tiles.py describes the site."""

import hashlib
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rasterio.transform import Affine

import compliance
from compliance.geography.terrain.mosaic import open_terrain
from compliance.physics.diffraction import ray_height_m
from compliance.rules.stations.ridges import skyline_deg
from tests.helpers import only, table, write
from tests.tiles import (
    CENTRED_ON_THE_SITE,
    POSITION,
    SITE,
    geotiff,
    hgt,
    landscape,
    loss_by_hand_db,
    mesa,
    mesa_deg,
    on_terrain,
)

BARE_DBW_MHZ = 32  # 42 dBW in 10 MHz


def discrimination_db(off_axis_deg):
    """The main lobe of F.699, for a dish 50 wavelengths across."""
    return 0.0025 * (50 * off_axis_deg) ** 2


@pytest.mark.parametrize("top_m", [324, 327, 335, 350, 400])
def test_the_loss_of_a_ridge(top_m):
    finding = on_terrain(mesa(top_m))
    loss_db = loss_by_hand_db(top_m)
    assert loss_db > 0
    assert finding.details["terrain_loss_db"] == pytest.approx(loss_db, abs=0.03)
    # The beam is aimed between the position and the skyline, so the antenna adds nothing.
    assert POSITION.lowest_deg < SITE["elevation_deg"] < mesa_deg(top_m)
    assert finding.value == pytest.approx(BARE_DBW_MHZ - loss_db, abs=0.03)
    assert finding.status == ("pass" if loss_db >= 8 else "fail")


def test_the_ridges_span_the_range_of_the_method():
    assert 0 < loss_by_hand_db(324) < 8 < loss_by_hand_db(335) < loss_by_hand_db(350) < loss_by_hand_db(400) == 30


def test_the_finding_names_the_ridge_the_tile_and_the_method():
    finding = on_terrain(mesa(335))
    assert f"a ridge 3.0 km away in mesa.tif gives {loss_by_hand_db(335):.1f} dB" in finding.message
    assert "by this tool's own method" in finding.message
    assert "32.0 dBW/MHz without allowances" in finding.message
    details = finding.details
    assert (details["ridge_distance_m"], details["ridge_height_m"]) == (3000, pytest.approx(335))
    assert (details["terrain_tile"], details["terrain_toward_deg"]) == ("mesa.tif", -139)
    assert details["value_without_allowances"] == pytest.approx(BARE_DBW_MHZ, abs=0.01)
    assert details["skyline_deg"] == pytest.approx(mesa_deg(335), abs=0.002)


def test_a_ridge_that_hides_the_position_only_within_the_error_of_the_tile_earns_nothing():
    assert mesa_deg(315) > POSITION.highest_deg
    finding = on_terrain(mesa(315))
    assert (finding.status, finding.value) == ("fail", pytest.approx(BARE_DBW_MHZ, abs=0.01))
    assert "no ground is sure to hide 139°W" in finding.message


def test_a_gap_beside_the_path_takes_the_credit_away():
    # At 3 km, 0.25° is 13 m. The ground falls by 235 m between 15 m south of the path and 15 m north of it.
    ends_at_the_path = landscape(lambda east_m, north_m: np.where((east_m < -2980) & (north_m < 0), 800, 100))
    assert loss_by_hand_db((800 + 100) / 2) == 30
    assert on_terrain(ends_at_the_path).details["terrain_loss_db"] == 0


def test_ground_nearer_than_210_m_is_not_resolved():
    wall = landscape(lambda east_m, _: np.where((east_m < -90) & (east_m > -180), 400, 100))
    assert on_terrain(wall).status == "fail"


def test_the_energy_leaves_toward_the_skyline():
    # Aimed 1° over the position, the beam is nearer to the top of the mesa, and so loses its discrimination.
    beam_deg = POSITION.highest_deg + 1
    finding = on_terrain(mesa(335), elevation_deg=beam_deg)
    assert finding.details["value_without_allowances"] == pytest.approx(32 - discrimination_db(1), abs=0.02)
    expected = 32 - discrimination_db(beam_deg - mesa_deg(335)) - loss_by_hand_db(335)
    assert finding.value == pytest.approx(expected, abs=0.04)
    assert "since the energy leaves toward the skyline" in finding.message


def test_the_credit_never_makes_a_value_worse():
    beam_deg = POSITION.highest_deg + 1
    assert discrimination_db(beam_deg - mesa_deg(324)) + loss_by_hand_db(324) < discrimination_db(1)
    finding = on_terrain(mesa(324), elevation_deg=beam_deg)
    assert finding.details["terrain_loss_db"] > 0
    assert finding.value == pytest.approx(32 - discrimination_db(1), abs=0.02)


def test_a_declared_loss_stands_in_place_of_the_terrains():
    finding = on_terrain(mesa(400), diffraction_loss_db=3, diffraction_toward_deg=-139)
    assert finding.value == pytest.approx(BARE_DBW_MHZ - 3, abs=0.01)
    assert "the row declares its own diffraction loss" in finding.message
    assert on_terrain(mesa(400), diffraction_loss_db=0, diffraction_toward_deg=-139).status == "fail"
    assert on_terrain(mesa(400), diffraction_loss_db=0).status == "pass"


def test_only_the_relay_rule_gets_the_credit():
    results = compliance.check(table(SITE | {"eirp_dbw": 45, "atpc_db": 1}), terrain=mesa(400))
    statuses = {finding.rule: finding.status for finding in results.findings}
    assert [statuses[code] for code in ("F1249-DRS", "F1249-ATPC", "F1249-ARC", "RR21-2")] == [
        *("pass", "fail", "fail", "warn")
    ]


def test_gas_is_traced_along_the_ray_that_clears_the_ridge():
    strong = {"eirp_dbw": 70, "water_vapour_g_m3": 15}
    on_the_plain, over_the_mesa = on_terrain(mesa(100), **strong), on_terrain(mesa(500), **strong)
    # The mesa's edge is twice as high as the position, and the path through the air about half as long.
    ratio = over_the_mesa.details["gas_loss_db"] / on_the_plain.details["gas_loss_db"]
    assert ratio == pytest.approx(POSITION.highest_deg / mesa_deg(500), rel=0.1)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"altitude_m": 90}, "the antenna at 90 m is underground: mesa.tif has the ground at 100 m"),
        ({"altitude_m": "", "ground_m": 60, "mast_m": 60}, "the row's ground of 60 m disagrees with the tile"),
        ({"altitude_m": 120, "mast_m": 60}, "the row's ground of 60 m disagrees with the tile"),
        ({"altitude_m": "", "ground_m": 140, "mast_m": 5}, "the row's ground of 140 m disagrees with the tile"),
        ({"altitude_m": 800}, "is higher than any mast"),
        ({"longitude": -60.9}, "no tile covers the site"),
    ],
)
def test_a_site_that_disagrees_with_the_tile_earns_nothing(changes, reason):
    finding = on_terrain(mesa(2000), **changes)
    assert finding.status == "fail"
    assert "the terrain earns nothing, since" in finding.message
    assert reason in finding.message


def test_a_tile_that_is_too_high_at_the_site_is_lowered_by_as_much():
    # The tile is 25 m over the surveyed ground, which is 10 m more than the method allows for.
    finding = on_terrain(mesa(350), altitude_m="", ground_m=75, mast_m=45)
    assert finding.details["terrain_loss_db"] == pytest.approx(loss_by_hand_db(340), abs=0.05)


@pytest.mark.parametrize(("void", "settings"), [(-32768, {}), (32767, {}), (np.nan, {}), (999, {"nodata": 999})])
def test_a_void_is_no_obstacle_and_is_named(void, settings):
    finding = on_terrain(mesa(void, **settings))
    assert finding.status == "fail"
    assert "3.0 km in voids and 44.0 km where a tile is missing, which earn nothing" in finding.message


def test_a_void_at_the_site_earns_nothing():
    holed = landscape(lambda east_m, _: np.select([east_m < -2980, np.abs(east_m) < 50], [400, -32768], 100))
    assert "mesa.tif has a void at the site" in on_terrain(holed).message


def test_an_altitude_far_under_the_tile_may_be_a_mast():
    high_plain = landscape(lambda east_m, _: np.where(east_m < -2980, 4000, 3000))
    assert on_terrain(high_plain, altitude_m=20).status == "fail"
    # From 3,020 m the bending is less, and a narrow beam that missed the position from 20 m then meets it.
    narrow = {"altitude_m": 20, "gain_dbi": 60, "elevation_deg": 3.45, "eirp_dbw": 35}
    assert on_terrain(None, **narrow).status == "pass"
    assert on_terrain(None, **narrow | {"altitude_m": 3020}).status == "fail"
    finding = on_terrain(high_plain, **narrow)
    assert finding.status == "not_evaluated"
    assert "the elevation tile has the ground at 3,000 m, so it may be a height above the ground" in finding.message


def test_the_results_list_the_tiles_that_were_used():
    used = mesa(400, "tiles/used.tif")
    hgt("tiles/N50E010.hgt", 100)
    record = compliance.check(table(SITE), terrain="tiles").to_dict()
    entry = {"path": "tiles/used.tif", "sha256": hashlib.sha256(used.read_bytes()).hexdigest()}
    assert record["terrain"] == [entry]
    assert entry in record["inputs"]


def test_the_project_file_names_tiles_from_its_own_folder(cli):
    mesa(400, "project/tiles/mesa.tif")
    write("project/compliance.toml", 'terrain = "tiles"\nselect = ["F1249-DRS"]\n')
    ran = cli("check --config project/compliance.toml", table(SITE))
    assert ran.status == 0
    assert "Elevation tiles used: project/tiles/mesa.tif" in ran.out
    assert cli("check --config project/compliance.toml --terrain", mesa(100), table(SITE)).status == 1


def test_a_waiver_that_rests_on_terrain_does_not_hold_without_it(cli):
    stations, tile = table(SITE), mesa(324)
    assert cli("waive --reason agreed --select F1249-DRS --terrain", tile, stations).status == 0
    assert only(compliance.check(stations, terrain=tile), "F1249-DRS").status == "waived"
    assert only(compliance.check(stations), "F1249-DRS").status == "fail"


def test_an_output_never_replaces_a_tile(cli):
    tile = mesa(400)
    before = tile.read_bytes()
    ran = cli("check --terrain . -o", tile, table({"eirp_dbw": 0}))
    assert (ran.status, tile.read_bytes()) == (2, before)


@settings(max_examples=25)
@given(top_m=st.floats(100, 600), elevation_deg=st.floats(2, 6), azimuth_deg=st.floats(268, 272))
def test_terrain_gives_at_most_30_db_and_never_less_than_nothing(top_m, elevation_deg, azimuth_deg):
    aim = {"elevation_deg": elevation_deg, "azimuth_deg": azimuth_deg, "eirp_dbw": 60}
    credit_db = on_terrain(None, **aim).value - on_terrain(mesa(top_m), **aim).value
    assert -1e-6 <= credit_db <= loss_by_hand_db(top_m) + 0.05


def test_a_finding_with_the_credit_never_shows_as_confirmed():
    entry = 'edition = "F.1249-5"\nclause = "1"\nband_mhz = [25250, 27500]\nlimit_dbw_mhz = 24\ngas_threshold_db = 3\n'
    write("compliance.toml", f"[confirmed.F1249-DRS]\n{entry}")
    assert on_terrain(mesa(100)).basis == "confirmed by the administration"
    assert on_terrain(mesa(335)).basis == "ours"


def test_the_sheet_draws_the_skyline_and_the_ridge(cli):
    stations = table(SITE, SITE | {"id": "Cellar", "altitude_m": 90})
    assert cli("report --format html --output . --terrain", mesa(324, "&mesa.tif"), stations).status == 0
    page = Path("links.html").read_text(encoding="utf-8")
    assert page.count("The skyline is that of the elevation tiles") == page.count("Only the lowered ground earns") == 1
    assert "No skyline is drawn, since the antenna at 90 m is underground: &amp;mesa.tif has" in page
    assert page.count("<b>To meet every rule:</b> lower the power by 8.0 dB") == 2
    assert "The credit for terrain follows this tool&#39;s own method" in page


def test_the_skyline_and_the_profile_are_those_of_the_mesa():
    terrain = open_terrain([mesa(335)])
    site = {"latitude_deg": 0, "longitude_deg": -61, "antenna_m": 120}
    west_deg, east_deg = skyline_deg(terrain, **site, azimuth_deg=np.array([270.0, 90.0]))
    assert (west_deg, east_deg) == pytest.approx((mesa_deg(335), mesa_deg(100, distance_m=6000)), abs=0.002)
    distance_m = np.array([3000.0])
    assert ray_height_m(west_deg, distance_m, antenna_m=120) == pytest.approx([335], abs=0.01)


ON_A_MAST = {"altitude_m": "", "mast_m": 20}


def test_rounded_coordinates_do_not_make_a_ridge_of_the_stations_own_hill():
    hill = landscape(lambda east_m, north_m: np.where(np.hypot(east_m + 400, north_m) < 150, 300, 100))
    finding = on_terrain(hill, **ON_A_MAST)
    assert finding.status == "fail"
    assert "seen from ground of 300 m, the highest within the rounding of the coordinates" in finding.message
    assert on_terrain(hill, **ON_A_MAST, latitude=0.0001).status == "pass"
    assert on_terrain(hill, **ON_A_MAST, ground_m=100).status == "pass"


def test_a_mast_at_sea_does_not_stand_on_the_sea_bed():
    coast = landscape(lambda east_m, _: np.where(east_m < -1500, 2, -120))
    finding = on_terrain(coast, **ON_A_MAST, latitude=0.0001)
    assert finding.status == "fail"
    assert "the tile may show the sea bed" in finding.message


@pytest.mark.parametrize(("coarse_m", "cell_m"), [(180, 100), (112, 1000)])
def test_a_coarser_tile_is_held_to_the_site_too(coarse_m, cell_m):
    """The first is too high at the site. The second agrees there, but has the ridge in the site's next cell."""
    patch = geotiff(
        "tiles/fine.tif", np.full((50, 50), 100), crs=CENTRED_ON_THE_SITE, transform=Affine(2, 0, -50, 0, -2, 50)
    )
    heights_m = np.full((5, 5), coarse_m)
    heights_m[:, 1] = 400 if cell_m == 1000 else coarse_m
    wide = Affine(cell_m, 0, -2.5 * cell_m, 0, -cell_m, 2.5 * cell_m)
    geotiff("tiles/coarse.tif", heights_m, crs=CENTRED_ON_THE_SITE, transform=wide)
    assert on_terrain(patch.parent).status == "fail"


@pytest.mark.parametrize(("void", "unit", "per_metre"), [(32767, "dm", 10), (65535, "cm", 100), (9999, "ft", 3.28)])
def test_a_usual_void_is_no_mountain_in_another_unit(void, unit, per_metre):
    tile = landscape(lambda east_m, _: np.where(east_m < -2980, void, 100 * per_metre), unit=unit)
    assert "3.0 km in voids" in on_terrain(tile).message


def test_a_void_that_is_named_beside_the_tile():
    tile = landscape(lambda east_m, _: np.where(east_m < -2980, 400, 0))
    write(
        "mesa.tif.aux.xml",
        "<PAMDataset><PAMRasterBand><NoDataValue>0.00E+00</NoDataValue></PAMRasterBand></PAMDataset>",
    )
    assert on_terrain(tile, **ON_A_MAST).status == "not_evaluated"


def test_the_first_page_says_that_a_pass_rests_on_terrain(cli):
    ran = cli("report --format html --output . --select F1249-DRS --terrain", mesa(400), table(SITE))
    assert "whose method is this tool's own: A" in ran.err
    assert "F1249-DRS is met by 1 station only with this tool" in Path("links.html").read_text(encoding="utf-8")
