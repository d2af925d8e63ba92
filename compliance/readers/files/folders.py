"""The files in a folder and in all the folders below it."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from compliance.readers.files.clutter import is_tool_folder

_PARTS_OF_AN_ENVIRONMENT = ("bin", "etc", "include", "lib", "lib64", "scripts", "share")


@dataclass
class Listing:
    """What a folder holds, each list in the order of the names."""

    files: list[Path] = field(default_factory=list)
    passed_over: list[Path] = field(default_factory=list)  # hidden, temporary, or the folder of a tool
    hidden_files: list[Path] = field(
        default_factory=list
    )  # those, and the files within them, that a user may have made
    unreadable: list[tuple[Path, OSError]] = field(default_factory=list)  # folders, each with the reason


def _is_environment(folder: Path) -> bool:
    return os.path.exists(folder / "pyvenv.cfg")  # noqa: PTH110 (Path raises in a closed folder)


def _belongs_to_a_tool(folder: Path) -> bool:
    if is_tool_folder(folder.name):
        return True
    return folder.name.lower() in _PARTS_OF_AN_ENVIRONMENT and _is_environment(folder.parent)


def _add_folder(folder: Path, listing: Listing, visited: set[tuple[Path, bool]], *, hidden: bool) -> None:
    # A link may lead back to a folder above it. One that leads into a hidden folder makes its files visible.
    real_folder = folder.resolve()
    if (real_folder, hidden) in visited or (real_folder, False) in visited:
        return
    visited.add((real_folder, hidden))
    try:
        entries = sorted(folder.iterdir())
    except OSError as error:
        if hidden:
            listing.hidden_files.append(folder)
        else:
            listing.unreadable.append((folder, error))
        return
    for entry in entries:
        is_folder = os.path.isdir(entry)  # noqa: PTH112 (Path raises in a closed folder)
        is_of_a_tool = is_folder and _belongs_to_a_tool(entry)
        # Office programs keep a file named ~$... beside a workbook that is open.
        is_passed_over = entry.name.startswith((".", "~$")) or is_of_a_tool or (is_folder and _is_environment(entry))
        if is_passed_over and not hidden:
            listing.passed_over.append(entry)
        if not is_folder:
            (listing.hidden_files if hidden or is_passed_over else listing.files).append(entry)
        elif not is_of_a_tool:
            _add_folder(entry, listing, visited, hidden=hidden or is_passed_over)


def list_folder(folder: Path) -> Listing:
    listing = Listing()
    _add_folder(folder, listing, visited=set(), hidden=False)
    return listing
