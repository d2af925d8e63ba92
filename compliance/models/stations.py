"""Fixed stations as columns of arrays. NaN is a value that the input did not give."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from compliance.models.doubts import ColumnPlace, Doubt
from compliance.notation.wording import place
from compliance.physics.antennas import Envelope
from compliance.physics.arrays import Bools, Columns, Floats, Ints
from compliance.physics.separation import Pointing

if TYPE_CHECKING:
    from compliance.geography.terrain.mosaic import Terrain

_KEY_DECIMALS = 5


@dataclass(frozen=True, eq=False, kw_only=True)
class Stations(Columns):
    file: str
    columns: dict[str, ColumnPlace]  # by our name, the column that gave each quantity
    table_row: Ints  # among the rows of the table, which include the bad ones; doubts go by it
    line: Ints
    id: NDArray[Any]  # empty where the input gave none
    name: NDArray[Any]
    pointing: Pointing
    ground_m: Floats  # under the antenna: as given, or the altitude less the mast, or else from a tile
    ground_from_tile: Bools
    altitude_is_guessed: Bools  # in another reading of a doubted altitude, which earns no credit for terrain
    non_directional: Bools
    azimuth_derived: Bools  # from the far end
    elevation_derived: Bools
    frequency_mhz: Floats
    narrowest_mhz: Floats  # of the emissions that the row lists
    widest_mhz: Floats
    eirp_dbw: Floats  # on the axis, in clear sky
    declared_density_dbw_mhz: Floats
    antenna_power_dbw: Floats  # after the feeder, in clear sky
    atpc_db: Floats  # the most that power control adds; 0 where none is given, NaN for an unknown amount
    transhorizon: Bools
    gain_dbi: Floats
    diameter_m: Floats
    beamwidth_deg: Floats  # between the half-power points, in azimuth
    pattern: Ints  # the kind, as physics.antennas numbers them
    water_vapour_g_m3: Floats  # at sea level, in the driest month
    diffraction_loss_db: Floats
    diffraction_toward_deg: Floats  # the longitude of the relay position that the loss is toward
    envelopes: tuple[Envelope, ...]
    terrain: "Terrain | None" = None
    doubts: tuple[Doubt, ...] = ()

    def __len__(self) -> int:
        return len(self.line)

    @cached_property
    def claims_diffraction(self) -> Bools:
        given = ~np.isnan(self.diffraction_loss_db)
        return given & (self.diffraction_loss_db > 0)

    @cached_property
    def declares_diffraction(self) -> Bools:
        """A loss of 0 dB toward a named position is a declaration too. A bare 0 only fills the cell."""
        both_given = ~np.isnan(self.diffraction_loss_db) & ~np.isnan(self.diffraction_toward_deg)
        return self.claims_diffraction | both_given

    def line_of(self, doubt: Doubt, row: int) -> int:
        """The line of the cell that a doubt is about."""
        if doubt.lines is None:
            return int(self.line[row])
        return int(doubt.lines[self.table_row[row]])

    def labels(self, rows: Ints) -> list[str]:
        """What findings call some stations: the id, or else the line."""
        ids, lines = self.id[rows].tolist(), self.line[rows].tolist()
        return [str(own_id or line) for own_id, line in zip(ids, lines, strict=True)]

    def keys(self, rows: Ints) -> list[str]:
        """What names each station wherever its row stands: its id, or else its site, aim and frequency."""
        keys = self.id[rows]
        without_id = keys == ""
        keys[without_id] = self._keys_by_site(rows[without_id])
        return list(map(str, keys.tolist()))

    def _keys_by_site(self, rows: Ints) -> list[str]:
        # Waivers hold these keys, so a half has to be rounded as NumPy does it.
        latitudes_deg = self.pointing.latitude_deg[rows].round(_KEY_DECIMALS).tolist()
        longitudes_deg = self.pointing.longitude_deg[rows].round(_KEY_DECIMALS).tolist()
        keys = []
        for row, latitude_deg, longitude_deg in zip(rows.tolist(), latitudes_deg, longitudes_deg, strict=True):
            site = place(latitude_deg, longitude_deg, _KEY_DECIMALS)
            aim = "ND" if self.non_directional[row] else f"{self.pointing.azimuth_deg.item(row):.1f}°"
            keys.append(f"{site} {aim} {self.frequency_mhz.item(row):.10g} MHz")
        return keys
