"""The criteria, with their sources and basis, as text and JSON.

A section of the criteria is a rule or, if it has no level, a table of figures that rules share.
"""

import textwrap
from collections.abc import Iterator

from compliance.models.criteria import PLACEHOLDERS, Rule, spelled
from compliance.notation.wording import listed, safe_line
from compliance.output.formats.json_text import object_lines
from compliance.output.formats.tables import table_lines
from compliance.results.records import rule_record

_LINE_WIDTH = 100
_HEADINGS = ["Code", "Level", "Basis", "Subject", "Source"]


def _rules_among(sections: list[Rule]) -> list[Rule]:
    return [section for section in sections if section.level]


def _tables_among(sections: list[Rule]) -> list[Rule]:
    return [section for section in sections if not section.level]


def as_overview(sections: list[Rule]) -> Iterator[str]:
    """A line for each rule, and then one for each table."""
    rows = [
        [section.code, _level_cell(section), section.basis, section.title, section.source]
        for section in _rules_among(sections) + _tables_among(sections)
    ]
    yield from table_lines([_HEADINGS, *rows], left=len(_HEADINGS))
    yield "\nUnconfirmed: believed right, but not read in its source. `compliance rules CODE` gives the limits,\n"
    yield "and the entry for compliance.toml by which you confirm that you have read them there.\n"


def _level_cell(section: Rule) -> str:
    if section.advice:
        return "advice"
    if section.level:
        return section.level
    return "table"


def as_explanations(sections: list[Rule]) -> Iterator[str]:
    """Each section in full, with its figures as a project file would spell them."""
    for section in sections:
        yield f"{section.code}: {section.title}\n"
        for paragraph in _paragraphs(section):
            yield from map(
                safe_line, textwrap.wrap(paragraph, _LINE_WIDTH, initial_indent="  ", subsequent_indent="  ")
            )
        for key, value in section.figures.items():
            yield _setting(key, spelled(value))
        if section.confirmable_keys and not section.confirmation:
            yield from _entry_to_fill_in(section)
        yield "\n"


def _setting(key: str, value: str) -> str:
    return textwrap.fill(f"{key} = {value}", _LINE_WIDTH, initial_indent="    ", subsequent_indent="      ") + "\n"


def _entry_to_fill_in(section: Rule) -> Iterator[str]:
    yield "  Once you have read each figure in the source, fill this in and add it to compliance.toml:\n"
    yield f"    [confirmed.{section.code}]\n"
    for key, placeholder in PLACEHOLDERS.items():
        yield _setting(key, f'"{placeholder}"')
    for key in section.confirmable_keys:
        if key in section.optional_keys:
            yield "    # Leave out the next line unless the edition that you read has these figures.\n"
        yield _setting(key, spelled(section.figures[key]))


def _paragraphs(section: Rule) -> Iterator[str]:
    if section.statement:
        yield section.statement
    if section.level:
        caveat = " (planning advice, not an ITU criterion)" if section.advice else ""
        yield f"Level: {section.level}{caveat}"
    yield f"Source: {section.source}; edition: {section.edition}"
    yield f"Basis: {section.basis}. {section.notes}"
    if section.uses:
        yield f"Its findings also rest on {listed([f'`{table}`' for table in section.uses])}."
    for change in section.changes:
        yield f"Override: {change}"
    yield f"Figures, which [rules.{section.code}] in compliance.toml overrides:"


def as_json(sections: list[Rule]) -> Iterator[str]:
    record = {
        "schema": 1,
        "rules": [rule_record(rule) for rule in _rules_among(sections)],
        "tables": [rule_record(table) for table in _tables_among(sections)],
    }
    return object_lines(record)
