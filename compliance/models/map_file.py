"""A column map, as its file spells it."""

from typing import Any

from compliance.models.fields import Strict


# Pydantic copies these defaults, and unlike a factory they show in the schema.
class MapFile(Strict):
    sheet: str | None = None
    ignore: list[str] = []  # noqa: RUF012
    columns: dict[str, Any] = {}  # noqa: RUF012
    defaults: dict[str, Any] = {}  # noqa: RUF012
    keep: dict[str, Any] = {}  # noqa: RUF012
    units: dict[str, Any] = {}  # noqa: RUF012
    blanks: list[Any] | dict[str, Any] = {}  # noqa: RUF012
