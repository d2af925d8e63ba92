"""How to read a table that has its own column names."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class ColumnMap:
    file: str = ""
    columns: dict[str, str | int] = field(default_factory=dict)
    defaults: dict[str, str] = field(default_factory=dict)
    keep: dict[str, list[str]] = field(default_factory=dict)
    ignore: list[str] = field(default_factory=list)
    sheet: str | None = None
    lines: dict[tuple[str, str], int] = field(default_factory=dict)  # by table and key

    @property
    def headerless(self) -> bool:
        return bool(self.columns) and all(isinstance(theirs, int) for theirs in self.columns.values())
