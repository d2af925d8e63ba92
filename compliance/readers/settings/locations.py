"""Where a project keeps its settings."""

import os
from pathlib import Path

CONFIG_NAME = "compliance.toml"
WAIVERS_NAME = "compliance-waivers.toml"


def find_upward(name: str) -> Path | None:
    """The relative path of the nearest file of this name, in the working folder or one above it."""
    for folder in (Path.cwd(), *Path.cwd().parents):
        if os.path.isfile(folder / name):  # noqa: PTH113 (unlike Path, it passes over a closed folder)
            return Path(os.path.relpath(folder / name))
    return None
