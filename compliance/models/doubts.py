"""What a reader suspects about some rows, in a form that the rules can judge.

A rule passes a station if it passes in every reading, and fails it if it fails in every reading. Otherwise the
station is not evaluated, and its finding names the doubt and says how to settle it.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from compliance.physics.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False, kw_only=True)
class Reading:
    """Another way to read the rows of a table. Each array has an entry for every row, doubted or not.

    The names are those of ``Stations`` and its pointing. None leaves a value as it was read, and NaN makes it unknown.
    Nothing is worked out again, so a reading that changes an altitude also gives an elevation that was derived from it.
    """

    latitude_deg: Floats | None = None
    longitude_deg: Floats | None = None
    azimuth_deg: Floats | None = None
    elevation_deg: Floats | None = None
    altitude_m: Floats | None = None
    horizon_m: Floats | None = None
    ground_m: Floats | None = None
    ground_from_tile: Bools | None = None
    altitude_is_guessed: Bools | None = None
    non_directional: Bools | None = None
    frequency_mhz: Floats | None = None
    narrowest_mhz: Floats | None = None
    widest_mhz: Floats | None = None
    eirp_dbw: Floats | None = None
    declared_density_dbw_mhz: Floats | None = None  # NaN leaves the density to the e.i.r.p. and the bandwidth
    antenna_power_dbw: Floats | None = None
    atpc_db: Floats | None = None  # NaN is power control of an unknown amount
    transhorizon: Bools | None = None
    gain_dbi: Floats | None = None
    diameter_m: Floats | None = None
    beamwidth_deg: Floats | None = None
    pattern: Ints | None = None
    diffraction_loss_db: Floats | None = None
    # A stronger transmitter: it raises the e.i.r.p., the power and the declared density alike. NaN is an unknown rise.
    more_power_db: Floats | None = None
    # The row may not be one of those to check, and then no rule applies to it.
    not_a_station: bool = False
    # It is of a second transmitter in the row, and so cannot mend a failure of the first.
    is_another_station: bool = False

    def values(self) -> dict[str, NDArray[Any]]:
        """The arrays that it gives, by name."""
        given = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name: values for name, values in given.items() if isinstance(values, np.ndarray)}


class ColumnPlace(NamedTuple):
    """A column, as messages name it."""

    header: str
    number: int | None  # from 1; None where the format has keys and no positions

    def __str__(self) -> str:
        if self.number is None:
            return self.header
        return f"{self.header} (column {self.number})"


@dataclass(frozen=True, eq=False, kw_only=True)
class Doubt:
    """One suspicion about one column. Its rows are those of the table, as ``Stations.table_row`` numbers them."""

    rows: Ints  # in ascending order
    column: ColumnPlace
    reason: Callable[[int], str]  # by row; the words go on from the column's name
    settle: str  # what the user can do about it
    reading: Reading
    lines: Ints | None = None  # by row, where a cell has a line of its own, as in a notice

    @property
    def wording(self) -> tuple[ColumnPlace, Callable[[int], str]]:
        """Doubts that share this are one to the user, with several readings."""
        return self.column, self.reason

    def holds_for(self, row: int) -> bool:
        place = self.rows.searchsorted(row)
        return bool(place < len(self.rows) and self.rows[place] == row)

    def describe(self, row: int) -> str:
        return f"{self.column} {self.reason(row)}"
