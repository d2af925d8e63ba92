"""The patterns by which a project names its files. They mean the same on every system."""

from fnmatch import fnmatchcase


def with_slashes(path: str) -> str:
    """A project that is written on Windows has to read the same in CI on Linux."""
    return path.replace("\\", "/")


def names(pattern: str, from_root: str, file_name: str) -> bool:
    """Whether a pattern names the file or a folder above it. One without a slash also names the file anywhere."""
    pattern = with_slashes(pattern).removeprefix("./").rstrip("/")
    from_root = with_slashes(from_root)
    # To fnmatch, **/ is one folder or more. People also mean none.
    names_the_file = fnmatchcase(from_root, pattern) or fnmatchcase(from_root, pattern.replace("**/", ""))
    names_a_folder_above = fnmatchcase(from_root, f"{pattern}/*")
    names_it_anywhere = fnmatchcase(file_name, pattern)
    return names_the_file or names_a_folder_above or names_it_anywhere


def names_in_any_case(pattern: str, from_root: str, file_name: str) -> bool:
    """Whether it would on Windows, where capitals and small letters are the same."""
    return names(pattern.casefold(), from_root.casefold(), file_name.casefold())
