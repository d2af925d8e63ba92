"""Check fixed stations and broadcasting-satellite beams against ITU criteria.

The names in ``__all__`` are the whole public API. They load on first use, so that the command starts fast.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"
__all__ = ["Finding", "InputError", "Problem", "Results", "__version__", "check", "separation_angles"]

if TYPE_CHECKING:
    from compliance.api import check, separation_angles
    from compliance.models.findings import Finding
    from compliance.models.results import Results
    from compliance.problems import InputError, Problem

_HOMES = {
    "check": "api",
    "separation_angles": "api",
    "Finding": "models.findings",
    "Results": "models.results",
    "InputError": "problems",
    "Problem": "problems",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'compliance' has no attribute {name!r}")
    return getattr(import_module(f"compliance.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
