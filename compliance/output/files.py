"""Writing files: whole or not at all, and never over an input."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from compliance.problems import InputError, Problem, file_error

_PLOT_KINDS = ("svg", "png", "pdf")


def _exists(path: str | Path) -> bool:
    # Path.exists raises for a name that is too long or a folder that is closed to us. This never does.
    return os.path.exists(path)  # noqa: PTH110


def refuse_inputs(targets: Iterable[Path | None], inputs: Iterable[str | Path | None]) -> None:
    """Raises InputError if a file to be written is one that is read. None is a file that was not named."""
    existing_targets = [target for target in targets if target is not None and _exists(target)]
    if not existing_targets:
        return
    for name in inputs:
        if name is None or not _exists(name):
            continue
        for target in existing_targets:
            if target.samefile(name):
                raise file_error(target.as_posix(), "is an input of this run, so it will not be overwritten")


def refuse_one_file_for_two(output: Path | None, others: Iterable[Path | None]) -> None:
    """Raises InputError if the results of --output and a report or a plot would overwrite each other."""
    if output is None:
        return
    for other in others:
        if other is None:
            continue
        same_name = os.path.normcase(os.path.realpath(output)) == os.path.normcase(os.path.realpath(other))
        if same_name or (_exists(output) and _exists(other) and output.samefile(other)):
            raise file_error(other.as_posix(), "is also the file of --output; give each output a file of its own")


def plot_kind(target: Path) -> str:
    """The image format that a file's name asks for. Raises InputError if it is none of ours."""
    kind = target.suffix.lower().removeprefix(".")
    if kind not in _PLOT_KINDS:
        raise file_error(target.as_posix(), "a plot's name ends in .svg, .png or .pdf")
    return kind


def write_file(target: Path, pieces: Iterable[str | bytes]) -> None:
    """Writes text as UTF-8. The target keeps its old content until the new one is safely on disk."""
    encoded = (piece.encode("utf-8", "backslashreplace") if isinstance(piece, str) else piece for piece in pieces)
    try:
        if target.exists() and not target.is_file():
            # A device or a pipe cannot be replaced, only written to.
            with target.open("wb") as stream:
                stream.writelines(encoded)
        else:
            # A symbolic link stays, and the file behind it is replaced.
            _replace(target.resolve(), encoded)
    except OSError as error:
        raise file_error(target.as_posix(), f"cannot be written: {error.strerror or error}") from None


def write_new_files(folder: Path, texts: Mapping[str, str]) -> None:
    """Writes all the files, by their names, or none. Raises InputError if one exists, in whatever case of letters."""
    target = folder
    created: list[Path] = []
    try:
        _refuse_existing(folder, texts)
        for name, text in texts.items():
            target = folder / name
            folder.mkdir(parents=True, exist_ok=True)
            # This claims the name, and fails if another program has taken it meanwhile.
            target.touch(exist_ok=False)
            created.append(target)
            _replace(target, [text.encode("utf-8", "backslashreplace")])
        created.clear()
    except OSError as error:
        message = f"cannot be written: {error.strerror or error}. No file was written"
        raise file_error(target.as_posix(), message) from None
    finally:
        for path in created:
            with suppress(OSError):
                path.unlink()


def _refuse_existing(folder: Path, names: Iterable[str]) -> None:
    # A repository is also checked out on systems that do not tell A.toml from a.toml.
    wanted = {name.casefold() for name in names}
    existing = sorted(folder.iterdir()) if _exists(folder) else []
    message = "already exists and is never overwritten, so no file was written; choose another folder, or move it"
    problems = [Problem(path.as_posix(), None, None, message) for path in existing if path.name.casefold() in wanted]
    if problems:
        raise InputError(*problems)


def _replace(target: Path, pieces: Iterable[bytes]) -> None:
    """Writes a draft beside the target, and then gives it the target's permissions and name."""
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".{os.urandom(6).hex()}.part")
    try:
        with draft.open("xb") as stream:
            stream.writelines(pieces)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
