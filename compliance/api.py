"""The two public functions."""

from collections.abc import Iterable, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from compliance.physics.arrays import Floats, floats
from compliance.physics.bending import ALTITUDE_RANGE_M
from compliance.physics.separation import Pointing, separations_deg
from compliance.problems import InputError
from compliance.rules.criteria import Criteria

if TYPE_CHECKING:
    from compliance.models.results import Results

AnyPath = str | PathLike[str]


def check(
    paths: AnyPath | Iterable[AnyPath],
    *,
    config: AnyPath | None = None,
    columns: AnyPath | None = None,
    region: int | None = None,
    select: Sequence[str] = (),
    ignore: Sequence[str] = (),
    strict: bool = False,
    allow_incomplete: bool = False,
    encoding: str | None = None,
    sheet: str | None = None,
) -> "Results":
    """Check files and folders as ``compliance check`` does. Bad input is in ``Results.errors``, not raised."""
    from compliance.pipeline import run
    from compliance.readers.settings import Options

    options = Options(
        config=None if config is None else Path(config),
        columns=None if columns is None else Path(columns),
        region=region,
        select=[select] if isinstance(select, str) else select,
        ignore=[ignore] if isinstance(ignore, str) else ignore,
        strict=strict,
        allow_incomplete=allow_incomplete,
        encoding=encoding,
        sheet=sheet,
    )
    return run([Path(paths)] if isinstance(paths, str | PathLike) else [*map(Path, paths)], options)


def separation_angles(
    *,
    latitude_deg: ArrayLike,
    longitude_deg: ArrayLike,
    azimuth_deg: ArrayLike,
    elevation_deg: ArrayLike,
    altitude_m: ArrayLike,
    horizon_m: ArrayLike | None = None,
) -> Floats:
    """Degrees between n beams and the 35 relay positions of F.1249-4, by its Annex 2.

    Returns an (n, 35) array in ascending longitude, NaN where a position is hidden. Scalars are broadcast.
    The default horizon is sea level, or the antenna if that is lower. A value out of range raises InputError.
    """
    given = {
        "latitude_deg": (latitude_deg, -90, 90),
        "longitude_deg": (longitude_deg, -360, 360),
        "azimuth_deg": (azimuth_deg, 0, 360),
        "elevation_deg": (elevation_deg, -90, 90),
        "altitude_m": (altitude_m, *ALTITUDE_RANGE_M),
        "horizon_m": (0.0 if horizon_m is None else horizon_m, *ALTITUDE_RANGE_M),
    }
    try:
        arrays = np.broadcast_arrays(*(np.atleast_1d(floats(values)) for values, _, _ in given.values()))
    except (TypeError, ValueError) as error:
        raise InputError(f"expected numbers, or arrays of one length: {error}") from None
    if arrays[0].ndim != 1:
        raise InputError(f"expected arrays of one dimension, not of shape {arrays[0].shape}")
    for (name, (_, low, high)), values in zip(given.items(), arrays, strict=True):
        if (bad := np.flatnonzero(~((values >= low) & (values <= high)))).size:
            raise InputError(f"{name}[{bad[0]}] is {values[bad[0]]:g}; expected {low:g} to {high:g}")
    *aim, altitude, horizon = arrays
    if horizon_m is not None and (bad := np.flatnonzero(horizon > altitude)).size:
        raise InputError(f"horizon_m[{bad[0]}] is {horizon[bad[0]]:g}, above the antenna at {altitude[bad[0]]:g} m")
    pointing = Pointing(aim[0], aim[1], aim[2], aim[3], altitude, np.minimum(horizon, altitude))
    return separations_deg(pointing, floats(Criteria().positions_deg))
