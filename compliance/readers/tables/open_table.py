"""From a file of any tabular format to a table, by its content and not its name."""

import re

from compliance.problems import Log
from compliance.readers.files.kinds import is_workbook, refuse_unread_format
from compliance.readers.files.sources import Source
from compliance.readers.tables.delimited import read_delimited
from compliance.readers.tables.table import Table, Wanted
from compliance.readers.tables.workbooks import read_workbook

_JSON_SUFFIXES = (".json", ".jsonl", ".ndjson")
# "{", "[{", "[[" or "[]", but not a header such as "[id]".
_OPENS_AS_JSON = re.compile(r"\s*(\{|\[\s*[{\[\]])")


def open_table(source: Source, wanted: Wanted, log: Log) -> Table:
    """The table in a workbook, a JSON file or a text file. Raises InputError if there is none to read."""
    if is_workbook(source):
        return read_workbook(source, wanted, log)
    refuse_unread_format(source)
    text = source.text(log)
    if source.suffix in _JSON_SUFFIXES or _OPENS_AS_JSON.match(text):
        from compliance.readers.tables.json_tables import read_json_table

        return read_json_table(source.name, text)
    return read_delimited(source.name, text, wanted)
