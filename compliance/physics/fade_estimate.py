"""P.618's attenuation at very many sites, quickly, to find those at which it is worth working out in full.

The gases take nearly all of the time of `slant_path`, and change slowly from place to place. So they are worked out at
a few places and carried to the sites near each. The other terms are the same as in `slant_path`.
"""

import numpy as np

from compliance.physics.arrays import DEG, Floats
from compliance.physics.earth import WGS84
from compliance.physics.propagation import (
    LOWEST_ELEVATION_DEG,
    Attenuation,
    checked_sites,
    cloud_loss_db,
    load_the_models_and_maps,
    rain_loss_db,
    scintillation_loss_db,
    slant_path,
    with_map_heights,
)

# Between that of water vapour, 2 km, and that of oxygen, 6 km.
_GAS_SCALE_HEIGHT_KM = 3.0


class FadeEstimate:
    """The gases are worked out at the places given. Raises OutOfRangeError as `slant_path` does."""

    def __init__(
        self,
        latitude_deg: Floats,
        longitude_deg: Floats,
        *,
        frequency_ghz: float,
        percent: float,
        diameter_m: float,
        efficiency: float,
    ) -> None:
        self.frequency_ghz, self.percent = frequency_ghz, percent
        self.diameter_m, self.efficiency = diameter_m, efficiency
        load_the_models_and_maps()  # `at` will need the large maps, and they load while itur is imported
        self._places = WGS84.point(latitude_deg, longitude_deg)
        self._zenith_gas_db = slant_path(
            latitude_deg,
            longitude_deg,
            elevation_deg=90,
            height_km=0,
            frequency_ghz=frequency_ghz,
            percent=percent,
            diameter_m=diameter_m,
        ).gas_db

    def at(self, latitude_deg: Floats, longitude_deg: Floats, elevation_deg: Floats, tilt_deg: Floats) -> Attenuation:
        """At the map's height. A site below the model's range is worked out at its edge."""
        from scipy.spatial import KDTree

        elevation_deg = np.maximum(elevation_deg, LOWEST_ELEVATION_DEG)
        sites = with_map_heights(checked_sites(latitude_deg, longitude_deg, elevation_deg, height_km=np.nan))
        _, nearest = KDTree(self._places).query(WGS84.point(latitude_deg, longitude_deg))
        zenith_gas_db = self._zenith_gas_db[nearest] * np.exp(-sites.height_km / _GAS_SCALE_HEIGHT_KM)
        cloud_db = cloud_loss_db(sites, self.frequency_ghz, max(self.percent, 1.0))
        rain_db = rain_loss_db(sites, self.frequency_ghz, self.percent, tilt_deg)
        scintillation_db = scintillation_loss_db(
            sites, self.frequency_ghz, self.percent, self.diameter_m, self.efficiency
        )
        known = np.isfinite(cloud_db + rain_db + scintillation_db)
        return Attenuation(
            known=known,
            gas_db=zenith_gas_db / np.sin(elevation_deg * DEG),
            cloud_db=np.where(known, cloud_db, 0),
            rain_db=np.where(known, rain_db, 0),
            scintillation_db=np.where(known, scintillation_db, 0),
        )
