"""The criteria, with their sources and basis, as text and JSON.

A section of the criteria is a rule or, if it has no level, a table of figures that rules share.
"""

import textwrap
from collections.abc import Iterator

from compliance.models.criteria import Rule, spelled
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
    yield "\nUnconfirmed: believed right, but not read in its source. `compliance rules CODE` gives the limits.\n"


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
            yield textwrap.fill(paragraph, _LINE_WIDTH, initial_indent="  ", subsequent_indent="  ") + "\n"
        for key, value in section.figures.items():
            setting = f"{key} = {spelled(value)}"
            yield textwrap.fill(setting, _LINE_WIDTH, initial_indent="    ", subsequent_indent="      ") + "\n"
        yield "\n"


def _paragraphs(section: Rule) -> Iterator[str]:
    if section.statement:
        yield section.statement
    if section.level:
        caveat = " (planning advice, not an ITU criterion)" if section.advice else ""
        yield f"Level: {section.level}{caveat}"
    yield f"Source: {section.source}; edition: {section.edition}"
    yield f"Basis: {section.basis}. {section.basis_note}"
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
