"""Writing files: whole or not at all, and never over an input."""

import os
from collections.abc import Iterable
from pathlib import Path

from compliance.problems import file_error


def refuse_inputs(targets: Iterable[Path | None], inputs: Iterable[str | Path]) -> None:
    existing = [target for target in targets if target and os.path.exists(target)]  # noqa: PTH110
    for name in inputs if existing else ():
        for target in existing:
            if os.path.exists(name) and target.samefile(name):  # noqa: PTH110
                raise file_error(target.as_posix(), "is an input of this run, so it will not be overwritten")


def plot_kind(target: Path) -> str:
    if (kind := target.suffix.lower()[1:]) not in ("svg", "png", "pdf"):
        raise file_error(target.as_posix(), "a plot's name ends in .svg, .png or .pdf")
    return kind


def write_file(target: Path, pieces: Iterable[str | bytes]) -> None:
    """The target keeps its old content until the new one is safely on disk."""
    encoded = (piece.encode("utf-8", "backslashreplace") if isinstance(piece, str) else piece for piece in pieces)
    try:
        # A device or a pipe cannot be replaced, only written to.
        if target.exists() and not target.is_file():
            with target.open("wb") as stream:
                stream.writelines(encoded)
            return
        real = target.resolve()
        real.parent.mkdir(parents=True, exist_ok=True)
        draft = real.with_name(f".{os.urandom(6).hex()}.part")
        try:
            with draft.open("xb") as stream:
                stream.writelines(encoded)
                stream.flush()
                os.fsync(stream.fileno())
            if real.exists():
                draft.chmod(real.stat().st_mode)
            draft.replace(real)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise file_error(target.as_posix(), f"cannot be written: {error.strerror or error}") from None
