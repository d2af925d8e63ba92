"""Elevation tiles of our own making, and a station whose ridge can be worked by hand.

The station stands on the equator at 61°W, on a plain 100 m high, with its antenna at 120 m. The relay position at
139°W is due west of it, at most 3.6° up. A mesa begins 3,000 m to the west.
"""

import math
import zipfile
from pathlib import Path

import numpy as np
import rasterio
from rasterio.transform import Affine

import compliance
from tests.helpers import only, table
from tests.physics import annex2

SITE = {"latitude": 0, "longitude": -61, "altitude_m": 120, "azimuth_deg": 270, "elevation_deg": 3.6, "eirp_dbw": 42}
CENTRED_ON_THE_SITE = "+proj=aeqd +lat_0=0 +lon_0=-61 +R=6371000 +units=m"
POSITION = annex2.satellite_seen(annex2.Station(0, -61, 270, 3.6, 120, 0), -139)
CELL_M = 30
REACH_M = 6000


def geotiff(name, heights, *, crs, transform, dtype="float32", unit=None, **settings):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    bands = np.asarray(heights, dtype).reshape(-1, *np.shape(heights)[-2:])
    count, rows, columns = bands.shape
    shape = {"count": count, "height": rows, "width": columns}
    with rasterio.open(
        name, "w", driver="GTiff", dtype=dtype, crs=crs, transform=transform, **shape, **settings
    ) as tile:
        tile.write(bands)
        if unit:
            tile.units = [unit]
    return Path(name)


def landscape(height_m, name="mesa.tif", **settings):
    """A tile of 30 m cells around the site. ``height_m`` takes the metres east and north of it."""
    middles_m = np.arange(-REACH_M + CELL_M / 2, REACH_M, CELL_M)
    east_m, north_m = np.meshgrid(middles_m, middles_m[::-1])
    transform = Affine(CELL_M, 0, -REACH_M, 0, -CELL_M, REACH_M)
    return geotiff(name, height_m(east_m, north_m), crs=CENTRED_ON_THE_SITE, transform=transform, **settings)


def mesa(top_m, name="mesa.tif", **settings):
    """Its first cell is at 2,985 m, so the first point of a path that is wholly on it is at 3,000 m."""
    return landscape(lambda east_m, _: np.where(east_m < -2980, top_m, 100), name, **settings)


def mesa_deg(top_m, antenna_m=120, distance_m=3000):
    """The elevation of the mesa's edge, less the drop of an Earth of 4/3 the radius."""
    return math.degrees(math.atan((top_m - antenna_m) / distance_m) - distance_m / (2 * 4 / 3 * 6_371_000))


def loss_by_hand_db(top_m, antenna_m=120, frequency_mhz=26000):
    theta = math.radians(mesa_deg(top_m - 15, antenna_m) - POSITION.highest_deg)
    nu = theta * math.sqrt(2 * 3000 / (299.792458 / frequency_mhz))
    if nu <= -0.78:
        return 0
    return min(6.9 + 20 * math.log10(math.sqrt((nu - 0.1) ** 2 + 1) + nu - 0.1), 30)


def hgt(name, heights, zipped=False):
    """An SRTM tile of 1,201 × 1,201 heights, from north to south."""
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    data = np.broadcast_to(heights, (1201, 1201)).astype(">i2").tobytes()
    if not zipped:
        Path(name).write_bytes(data)
        return Path(name)
    with zipfile.ZipFile(f"{name}.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(Path(name).name, data)
    return Path(f"{name}.zip")


def on_terrain(terrain, **changes):
    """The finding of F1249-DRS for the station, which is 8 dB over the limit without any credit."""
    return only(compliance.check(table(SITE | changes), select=["F1249-DRS"], terrain=terrain), "F1249-DRS")
