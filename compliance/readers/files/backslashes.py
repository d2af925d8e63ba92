"""Windows paths in TOML and JSON, where a backslash between double quotes starts an escape."""

import re

ADVICE = "between double quotes a backslash starts an escape, so write a path with forward slashes, as in maps/new.toml"

# What \b, \t, \n, \f and \r turn into. No one means them in a path.
_ESCAPED_CHARACTER = re.compile(r"[\x08\t\n\x0c\r]")
_TYPED = {"\b": r"\b", "\t": r"\t", "\n": r"\n", "\f": r"\f", "\r": r"\r"}


def has_an_escape(path: str) -> bool:
    return _ESCAPED_CHARACTER.search(path) is not None


def as_typed(path: str) -> str:
    """With each escape as the backslash and the letter that were typed."""
    return _ESCAPED_CHARACTER.sub(lambda escape: _TYPED[escape[0]], path)
