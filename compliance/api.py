"""The public API, which the package itself exports."""

from collections.abc import Iterable, Sequence
from os import PathLike
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from compliance.models.findings import Finding
from compliance.models.settings import Options
from compliance.physics.arrays import Floats, floats
from compliance.physics.bending import ALTITUDE_RANGE_M
from compliance.physics.separation import Pointing, separations_deg
from compliance.pipeline import run
from compliance.problems import InputError, Problem
from compliance.results.run import Results
from compliance.rules.shipped import shipped_criteria

__all__ = ["Finding", "InputError", "Problem", "Results", "check", "separation_angles"]

AnyPath = str | PathLike[str]

_RANGES = {
    "latitude_deg": (-90, 90),
    "longitude_deg": (-360, 360),
    "azimuth_deg": (0, 360),
    "elevation_deg": (-90, 90),
    "altitude_m": ALTITUDE_RANGE_M,
    "horizon_m": ALTITUDE_RANGE_M,
}


def _paths(one_or_more: AnyPath | Iterable[AnyPath]) -> list[Path]:
    if isinstance(one_or_more, str | PathLike):
        return [Path(one_or_more)]
    return [Path(path) for path in one_or_more]


def _ids(one_or_more: str | Iterable[str]) -> list[str]:
    # Ids from a spreadsheet are often numbers.
    ids = [one_or_more] if isinstance(one_or_more, str) else [str(each) for each in one_or_more]
    if not ids:
        raise InputError("subjects is empty; name at least one id, or leave it out to check everything")
    return ids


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
    terrain: AnyPath | Iterable[AnyPath] | None = None,
    subjects: str | Iterable[str] | None = None,
) -> Results:
    """Check files and folders as ``compliance check`` does. Bad input is in ``Results.errors``, not raised.

    With ``subjects``, the results are an extract: the findings, counts and verdict of just the stations and beams
    with those ids. An empty list of them raises InputError, since it would be taken for the whole check.
    """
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
        terrain=() if terrain is None else _paths(terrain),
        subjects=() if subjects is None else _ids(subjects),
    )
    return run(_paths(paths), options)


def _checked_columns(**arguments: ArrayLike) -> dict[str, Floats]:
    """The arguments as arrays of one length. Raises InputError for a value out of range."""
    try:
        arrays = np.broadcast_arrays(*(np.atleast_1d(floats(values)) for values in arguments.values()))
    except (TypeError, ValueError) as error:
        raise InputError(f"expected numbers, or arrays of one length: {error}") from None
    if arrays[0].ndim != 1:
        raise InputError(f"expected arrays of one dimension, not of shape {arrays[0].shape}")
    columns = dict(zip(arguments, arrays, strict=True))
    for name, values in columns.items():
        low, high = _RANGES[name]
        out_of_range = np.isnan(values) | (values < low) | (values > high)
        if out_of_range.any():
            first = out_of_range.argmax()
            raise InputError(f"{name}[{first}] is {values[first]:g}; expected {low:g} to {high:g}")
    return columns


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
    columns = _checked_columns(
        latitude_deg=latitude_deg,
        longitude_deg=longitude_deg,
        azimuth_deg=azimuth_deg,
        elevation_deg=elevation_deg,
        altitude_m=altitude_m,
        horizon_m=0.0 if horizon_m is None else horizon_m,
    )
    antennas_m, horizons_m = columns["altitude_m"], columns["horizon_m"]
    above_antenna = horizons_m > antennas_m
    if horizon_m is None:
        columns["horizon_m"] = np.minimum(horizons_m, antennas_m)
    elif above_antenna.any():
        first = above_antenna.argmax()
        raise InputError(f"horizon_m[{first}] is {horizons_m[first]:g}, above the antenna at {antennas_m[first]:g} m")
    return separations_deg(Pointing(**columns), floats(shipped_criteria().positions_deg))
