"""The files in a folder and in all the folders below it."""

import os
from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class Listing:
    """What a folder holds, each list in the order of the names."""

    files: list[Path] = field(default_factory=list)
    passed_over: list[Path] = field(default_factory=list)  # hidden, temporary or a Python environment
    unreadable: list[tuple[Path, OSError]] = field(default_factory=list)  # folders, each with the reason


def _is_passed_over(entry: Path) -> bool:
    # Office programs keep a file named ~$... beside a workbook that is open.
    if entry.name.startswith((".", "~$")):
        return True
    return entry.is_dir() and os.path.exists(entry / "pyvenv.cfg")  # noqa: PTH110 (Path raises in a closed folder)


def _add_folder(folder: Path, listing: Listing, visited: set[Path]) -> None:
    # A link may lead back to a folder above it.
    if folder.resolve() in visited:
        return
    visited.add(folder.resolve())
    try:
        entries = sorted(folder.iterdir())
    except OSError as error:
        listing.unreadable.append((folder, error))
        return
    for entry in entries:
        if _is_passed_over(entry):
            listing.passed_over.append(entry)
        elif entry.is_dir():
            _add_folder(entry, listing, visited)
        else:
            listing.files.append(entry)


def list_folder(folder: Path) -> Listing:
    listing = Listing()
    _add_folder(folder, listing, visited=set())
    return listing
