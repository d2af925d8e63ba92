"""What one station's allowances come to, and how its finding says so."""

from pathlib import PurePosixPath
from typing import TYPE_CHECKING, Any, NamedTuple

from compliance.models.findings import finite
from compliance.notation.wording import east_west
from compliance.physics.arrays import Floats

if TYPE_CHECKING:
    from compliance.rules.stations.ridges import Ridge

# A smaller change in a density is not worth a remark.
_NOTICEABLE_DB = 0.05


class TerrainClaim(NamedTuple):
    """Toward the worst position, or if that one needs and has no credit, toward the one that was worst without it."""

    longitude_deg: float
    ridge: "Ridge | None"
    why_not_looked_for: str | None  # where there is no ridge
    caveat: str  # on the height from which it was looked for
    credit_db: float  # which is less than the loss where the skyline is nearer to the beam than the position is

    def _gaps(self, ridge: "Ridge") -> str:
        gaps = []
        if ridge.in_voids_m:
            gaps.append(f"{_length(ridge.in_voids_m)} in voids")
        if ridge.off_the_tiles_m:
            gaps.append(f"{_length(ridge.off_the_tiles_m)} where a tile is missing")
        if ridge.on_doubted_tiles_m:
            gaps.append(f"{_length(ridge.on_doubted_tiles_m)} on a coarser tile that is too high at the site")
        if not gaps:
            return ""
        return f" (the path has {' and '.join(gaps)}, which earn nothing)"

    def describe(self) -> str:
        ridge, toward = self.ridge, east_west(self.longitude_deg)
        if ridge is None:
            return f"the terrain earns nothing, since {self.why_not_looked_for}"
        if self.caveat:
            toward += f" ({self.caveat})"
        if not ridge.loss_db:
            return f"the terrain earns nothing, since no ground is sure to hide {toward}{self._gaps(ridge)}"
        words = (
            f"toward {toward}, a ridge {_length(ridge.distance_m)} away in {PurePosixPath(ridge.tile).name} gives "
            f"{ridge.loss_db:.1f} dB of diffraction loss, by this tool's own method{self._gaps(ridge)}"
        )
        if self.credit_db < ridge.loss_db - _NOTICEABLE_DB:
            words += f", of which {self.credit_db:.1f} dB counts, since the energy leaves toward the skyline"
        return words

    def details(self) -> dict[str, Any]:
        ridge = self.ridge
        has_ridge = ridge is not None and ridge.loss_db > 0
        return {
            "terrain_toward_deg": self.longitude_deg,
            "terrain_loss_db": ridge.loss_db if ridge else 0.0,
            "terrain_credit_db": self.credit_db,
            "ridge_distance_m": ridge.distance_m if ridge and has_ridge else None,
            "ridge_height_m": ridge.height_m if ridge and has_ridge else None,
            "skyline_deg": finite(ridge.skyline_deg) if ridge else None,
            "terrain_tile": ridge.tile if ridge and has_ridge else None,
            "terrain_note": self.describe(),
        }


def _length(length_m: float) -> str:
    if length_m < 1000:
        return f"{length_m:.0f} m"
    return f"{length_m / 1000:.1f} km"


class Claim(NamedTuple):
    """A station's allowances. All but the first three fields are toward the position that is the worst with them."""

    allowance_by_position_db: Floats
    terrain: TerrainClaim | None  # None in a run without terrain, and for a station that needs no credit
    counts_terrain: bool  # toward any position
    longitude_deg: float
    separation_deg: float
    off_axis_deg: float
    allowance_db: float
    declared_db: float
    terrain_db: float  # the diffraction loss, if the terrain's credit counts
    gas_loss_db: float | None  # None where it was not traced
    gas_allowance_db: float

    def describe(self) -> str:
        credited = []
        if self.declared_db:
            credited.append(f"{self.declared_db:g} dB of declared diffraction loss")
        if self.gas_loss_db is not None:
            from compliance.physics.propagation import editions

            (edition,) = editions(676)
            credited.append(f"{self.gas_allowance_db:.1f} dB of the {self.gas_loss_db:.1f} dB gas loss ({edition})")

        clauses = [f"after {' and '.join(credited)}"] if credited else []
        if self.terrain is not None:
            clauses.append(self.terrain.describe())
        return "; ".join(clauses) or "no allowance holds toward it"

    def details(self) -> dict[str, Any]:
        details = {
            "diffraction_loss_db": self.declared_db + self.terrain_db,
            "gas_loss_db": self.gas_loss_db,
            "gas_allowance_db": self.gas_allowance_db,
        }
        return details if self.terrain is None else details | self.terrain.details()
