"""Which files hold elevation tiles, among the paths that the user names."""

import os
import re
import zipfile
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from compliance.problems import InputError, file_error

# No other driver may open a file, since some formats only refer to other files, or to a server.
_DRIVER_BY_SUFFIX = {".hgt": "SRTMHGT", ".tif": "GTiff", ".tiff": "GTiff"}
# Copernicus DEM, ASTER and ALOS come with masks, error maps and previews that are named like their tiles.
_BESIDE_A_TILE = re.compile(r"(?i).*_(edm|flm|hem|wbm|num|msk|stk|(\w+_)?ql)")
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, NotImplementedError)
_KINDS = "SRTM .hgt files and GeoTIFFs are read, zipped or not"


@dataclass(frozen=True)
class TileFile:
    path: Path
    member: str = ""  # the tile's name inside a zip

    @property
    def name(self) -> str:
        return self.path.as_posix()

    @property
    def own_name(self) -> str:
        """Of the tile itself, without folders."""
        return PurePosixPath(self.member or self.name).name

    @property
    def driver(self) -> str:
        return _DRIVER_BY_SUFFIX[PurePosixPath(self.own_name).suffix.lower()]

    @property
    def for_gdal(self) -> str:
        """The path is absolute, so that GDAL cannot take it for an address."""
        path = self.path.absolute().as_posix()
        return f"/vsizip/{{{path}}}/{self.member}" if self.member else path

    def check_zip(self) -> None:
        """GDAL unzips only what it needs, and so never sees the checksum that would show a damaged download."""
        if not self.member:
            return
        try:
            with zipfile.ZipFile(self.path) as archive, archive.open(self.member) as stream:
                while stream.read(2**20):
                    pass
        except _ZIP_FAULTS:
            raise _damaged_zip(self.path) from None


def _damaged_zip(path: Path) -> InputError:
    return file_error(path.as_posix(), "this zip is damaged or locked, so its tile cannot be read; download it again")


def _has_name_of_a_tile(name: str) -> bool:
    path = PurePosixPath(name)
    is_hidden = path.name.startswith(".")
    return path.suffix.lower() in _DRIVER_BY_SUFFIX and not is_hidden and not _BESIDE_A_TILE.fullmatch(path.stem)


def _in_file(path: Path) -> list[TileFile]:
    if path.suffix.lower() != ".zip":
        return [TileFile(path)] if _has_name_of_a_tile(path.name) else []
    try:
        with zipfile.ZipFile(path) as archive:
            members = archive.namelist()
    except _ZIP_FAULTS:
        raise _damaged_zip(path) from None
    return [TileFile(path, member) for member in members if _has_name_of_a_tile(member)]


def _in_folder(folder: Path) -> list[TileFile]:
    def refuse(error: OSError) -> None:
        raise file_error(Path(error.filename).as_posix(), f"cannot be read: {error.strerror}")

    found = []
    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(names):
            if not name.startswith("."):
                found += _in_file(Path(parent, name))
    return found


def _under(path: Path) -> list[TileFile]:
    # Unlike the methods of Path, these take any name.
    if os.path.isdir(path):  # noqa: PTH112
        found, fault = _in_folder(path), f"this folder holds no elevation tile; {_KINDS}"
    elif not os.path.isfile(path):  # noqa: PTH113
        found, fault = [], "no such elevation tile, or folder of them"
    elif _BESIDE_A_TILE.fullmatch(path.stem):
        found, fault = [], "by its name, this is a mask or a preview that comes with a tile; name the tile itself"
    else:
        found, fault = _in_file(path), f"this is no elevation tile; {_KINDS}"
    if not found:
        raise file_error(path.as_posix(), fault)
    return found


def find_tiles(paths: Sequence[Path]) -> list[TileFile]:
    """Each tile once. Raises InputError for a path that leads to none."""
    by_real_path: dict[tuple[Path, str], TileFile] = {}
    for path in paths:
        for file in _under(path):
            by_real_path.setdefault((file.path.resolve(), file.member), file)
    return list(by_real_path.values())
