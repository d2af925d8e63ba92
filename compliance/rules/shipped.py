"""The criteria as the package ships them, in criteria.toml."""

import tomllib
from dataclasses import fields
from functools import cache
from pathlib import Path

from compliance.models.criteria import Criteria, Rule


@cache
def shipped_criteria() -> Criteria:
    tables = tomllib.loads(Path(__file__).with_name("criteria.toml").read_text(encoding="utf-8"))
    # Any key of a section that does not describe the rule is one of its figures.
    describing_keys = {field.name for field in fields(Rule)}
    sections = {}
    for code, table in tables.items():
        description = {key: value for key, value in table.items() if key in describing_keys}
        figures = {key: value for key, value in table.items() if key not in describing_keys}
        sections[code] = Rule(code=code, figures=figures, **description)
    return Criteria(sections)
