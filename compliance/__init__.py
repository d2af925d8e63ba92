"""Check fixed stations and broadcasting-satellite beams against ITU criteria.

The names in ``__all__`` are the whole public API. They load on first use, so that the command starts fast.
"""

from typing import TYPE_CHECKING

from compliance.version import __version__

__all__ = ["Finding", "InputError", "Problem", "Results", "__version__", "check", "separation_angles"]

if TYPE_CHECKING:
    from compliance.api import Finding, InputError, Problem, Results, check, separation_angles


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module 'compliance' has no attribute {name!r}")
    from compliance import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return sorted(__all__)
