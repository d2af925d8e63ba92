"""compliance init: the starter files of a project."""

from pathlib import Path
from typing import Annotated

import typer

from compliance.cli.console import save, tell
from compliance.notation.wording import safe_line


def init(
    folder: Annotated[
        Path, typer.Argument(metavar="[DIR]", help="Default: the working folder.", show_default=False)
    ] = Path(),
) -> None:
    """Write commented starter files. Files that exist are left alone."""
    from compliance.output.starters import starters

    for name, content in starters().items():
        target = folder / name
        if target.exists():
            tell([safe_line(f"kept {target.as_posix()}, which already exists")])
        else:
            save(target, content)
