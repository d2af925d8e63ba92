"""Where each key of a TOML or JSON document stands in its text, which the parsers do not say."""

import re
from collections.abc import Iterator
from typing import NamedTuple

# The way from the top of a document to a value, by names and list indices: ("beams", 0, "name").
Key = tuple[str | int, ...]

# Brackets and punctuation mean nothing inside these, so each is taken whole. They need re.DOTALL.
STRING_OR_COMMENT = "|".join(
    [
        r'"""(?:[^\\]|\\.)*?"{3,5}',  # """several lines, with escapes"""
        r"'''.*?'{3,5}",  # '''several lines'''
        r'"(?:[^"\\\n]|\\.)*+"',  # "one line, with escapes"
        r"'[^'\n]*'",  # 'one line'
        r"#[^\n]*",  # a comment
    ]
)
_PUNCTUATION = r"[\[\]{}=:,.\n]"
_BARE_WORD = r"""[^\s\[\]{}=:,.#"']+"""
_TOKEN = re.compile(f"{STRING_OR_COMMENT}|{_PUNCTUATION}|{_BARE_WORD}", re.DOTALL)
_END = ""  # the token after the last


class PlacedKey(NamedTuple):
    """A key or a list item, with the index in the text at which it starts."""

    key: Key
    offset: int


def key_name(key: Key) -> str:
    """A key as messages spell it, with list items counted from 1: ``beams[1].name``."""
    name = ""
    for part in key:
        if isinstance(part, int):
            name += f"[{part + 1}]"
        else:
            name += f".{part}"
    return name.lstrip(".")


class _Scanner:
    """Goes through a document token by token, and yields each key and list item. JSON reads as one inline value."""

    def __init__(self, text: str) -> None:
        self._matches = (match for match in _TOKEN.finditer(text) if not match[0].startswith("#"))
        self._token = _END
        self._offset = 0
        # For each TOML array of tables, such as [[beams]], the index of its latest table.
        self._latest_index: dict[Key, int] = {}
        self._advance()

    def _advance(self) -> None:
        if match := next(self._matches, None):
            self._token = match[0]
            self._offset = match.start()
        else:
            self._token = _END

    def _skip(self, *tokens: str) -> None:
        while self._token in tokens:
            self._advance()

    def _dotted_name(self) -> Key:
        parts = []
        while self._token not in (_END, "=", ":", "]"):
            if self._token not in (".", "\n"):
                parts.append(self._token.strip("\"'"))
            self._advance()
        return tuple(parts)

    def _entry(self, table: Key) -> Iterator[PlacedKey]:
        """A name, its "=" or ":", and its value."""
        offset = self._offset
        key = (*table, *self._dotted_name())
        yield PlacedKey(key, offset)
        self._advance()
        yield from self.value(key)

    def _members(self) -> Iterator[int]:
        """Stops at each member between two brackets, and gives its index. The caller reads the member."""
        self._advance()
        self._skip("\n")
        index = 0
        while self._token not in (_END, "]", "}"):
            yield index
            index += 1
            self._skip("\n", ",")
        self._advance()

    def _skip_scalar(self) -> None:
        # A number or a time is several tokens, since "." and ":" are punctuation.
        self._advance()
        while self._token not in (_END, ",", "\n", "]", "}"):
            self._advance()

    def value(self, key: Key) -> Iterator[PlacedKey]:
        """The keys inside the value that comes next, which belongs to ``key``."""
        self._skip("\n")
        if self._token == "[":
            for index in self._members():
                item = (*key, index)
                yield PlacedKey(item, self._offset)
                yield from self.value(item)
        elif self._token == "{":
            for _ in self._members():
                yield from self._entry(key)
        else:
            self._skip_scalar()

    def _table_header(self) -> Key:
        """The key of the table that a [header] or a [[header]] opens."""
        self._advance()
        adds_to_an_array = self._token == "["
        self._skip("[")
        names = self._dotted_name()

        table: Key = ()
        for depth, name in enumerate(names, 1):
            table = (*table, name)
            if adds_to_an_array and depth == len(names):
                is_first = table not in self._latest_index
                self._latest_index[table] = 0 if is_first else self._latest_index[table] + 1
            # [beams.ellipse] belongs to the latest of the [[beams]].
            if table in self._latest_index:
                table = (*table, self._latest_index[table])
        return table

    def toml_document(self) -> Iterator[PlacedKey]:
        table: Key = ()
        self._skip("\n")
        while self._token != _END:
            if self._token == "[":
                offset = self._offset
                table = self._table_header()
                yield PlacedKey(table, offset)
            else:
                yield from self._entry(table)
            self._skip("\n", "]")


def json_keys(text: str) -> Iterator[PlacedKey]:
    """Every key and list item of a JSON text, in order, and as often as it is written."""
    return _Scanner(text).value(())


def key_offsets(text: str, is_json: bool) -> dict[Key, int]:
    """Where each key of a valid document first stands."""
    placed_keys = json_keys(text) if is_json else _Scanner(text).toml_document()
    offsets: dict[Key, int] = {}
    for key, offset in placed_keys:
        # A key such as ellipse.latitude may also be the first mention of the tables around it.
        while key and key not in offsets:
            offsets[key] = offset
            key = key[:-1]
    return offsets
