"""Fixed stations as columns of arrays. NaN is a value that the input did not give."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from compliance.notation.wording import place
from compliance.physics.antennas import Envelope
from compliance.physics.arrays import Bools, Columns, Floats, Ints
from compliance.physics.separation import Pointing


@dataclass(frozen=True)
class Stations(Columns):
    file: str
    line: Ints
    id: NDArray[Any]  # empty where the input gave none
    name: NDArray[Any]
    pointing: Pointing
    non_directional: Bools
    azimuth_derived: Bools
    elevation_derived: Bools
    frequency_mhz: Floats
    narrowest_mhz: Floats
    widest_mhz: Floats
    eirp_dbw: Floats
    declared_density_dbw_mhz: Floats
    antenna_power_dbw: Floats
    atpc_db: Floats
    gain_dbi: Floats
    diameter_m: Floats
    pattern: Ints
    water_vapour_g_m3: Floats
    diffraction_loss_db: Floats
    diffraction_toward_deg: Floats
    envelopes: tuple[Envelope, ...]

    def __len__(self) -> int:
        return len(self.line)

    def subject(self, row: int) -> str:
        return str(self.id[row] or self.line[row])

    def key(self, row: int) -> str:
        """What names a station wherever its row stands: its id, or else its site, aim and frequency."""
        if self.id[row]:
            return str(self.id[row])
        site = place(self.pointing.latitude_deg[row], self.pointing.longitude_deg[row], 5)
        aim = "ND" if self.non_directional[row] else f"{self.pointing.azimuth_deg[row]:.1f}°"
        return f"{site} {aim} {self.frequency_mhz[row]:.10g} MHz"
