"""A project's word that it has read a rule's figures in their source. It holds only for the figures in force."""

from collections.abc import Iterator, Mapping
from typing import Any

from compliance.models.criteria import PLACEHOLDERS, Confirmation, Criteria, Rule, spelled
from compliance.notation.numbers import is_blank, is_number
from compliance.notation.wording import quoted, shortened
from compliance.problems import InputError, Problem, suggestion, unknown_key
from compliance.readers.files.documents import Document

_LONGEST_CITATION = 200
_LONGEST_FIGURE_SHOWN = 60
_PUT_OFF = frozenset({"todo", "tbd", "tbc", "xxx", "unknown", "not established"})


def _is_unfilled(text: str) -> bool:
    words = text.strip().casefold()
    has_placeholder = any(placeholder.strip("<>") in words for placeholder in PLACEHOLDERS.values())
    is_bracketed = words.startswith("<") and words.endswith(">")
    says_nothing = is_blank(words) or words in _PUT_OFF or not any(letter.isalnum() for letter in words)
    return has_placeholder or is_bracketed or says_nothing


def _citation_fault(key: str, value: Any) -> str | None:
    # A year needs no quotes. A clause does, since TOML would read 21.10 as 21.1.
    if not isinstance(value, str) and type(value) is not int:
        return f"{quoted(value)} is not text; put it in quotes"
    if _is_unfilled(str(value)):
        return f"{quoted(value)} is not filled in; name the {key} in which you read the figures"
    if len(str(value)) > _LONGEST_CITATION:
        return f"is longer than {_LONGEST_CITATION} characters"
    return None


def _is_the_same(confirmed: Any, in_force: Any, *, in_any_order: bool = False) -> bool:
    if not isinstance(in_force, list):
        return is_number(confirmed) and bool(confirmed == in_force)
    if not isinstance(confirmed, list):
        return False
    if in_any_order:
        each_is_used = all(any(_is_the_same(item, used) for used in in_force) for item in confirmed)
        each_is_named = all(any(_is_the_same(item, used) for item in confirmed) for used in in_force)
        return each_is_used and each_is_named
    return len(confirmed) == len(in_force) and all(map(_is_the_same, confirmed, in_force))


def _figure_fault(rule: Rule, key: str, value: Any) -> str | None:
    in_force = rule.figures[key]
    # These tables list positions and bands. In any other list, the place of an item has a meaning.
    in_any_order = rule.code in ("positions", "shared_bands", "transhorizon")
    if _is_the_same(value, in_force, in_any_order=in_any_order):
        return None
    if isinstance(value, str):
        return f"{quoted(value)} is text; write the figure that you read, without quotes"
    return (
        f"{quoted(value)} is confirmed, but the check uses {shortened(spelled(in_force), _LONGEST_FIGURE_SHOWN)}. "
        f"Read the source again, and correct this entry or set the figure under [rules.{rule.code}]"
    )


def _entry_problems(document: Document, rule: Rule, entry: Mapping[str, Any]) -> Iterator[Problem]:
    at = ("confirmed", rule.code)
    if not rule.confirmable_keys:
        yield document.problem(at, "is planning advice and no ITU criterion, so there is nothing to confirm")
        return
    keys = [*PLACEHOLDERS, *rule.confirmable_keys]
    for key in keys:
        if key not in entry and key not in rule.optional_keys:
            yield document.problem((*at, key), f"missing; `compliance rules {rule.code}` prints the whole entry")
    for key, value in entry.items():
        fault: str | None
        if key in PLACEHOLDERS:
            fault = _citation_fault(key, value)
        elif key in keys:
            fault = _figure_fault(rule, key, value)
        elif key in rule.figures:
            fault = "is this tool's own figure, which no source can confirm; leave it out"
        else:
            fault = unknown_key(key, keys)
        if fault:
            yield document.problem((*at, key), fault)


def with_confirmations(document: Document, entries: Mapping[str, Mapping[str, Any]], criteria: Criteria) -> Criteria:
    """``criteria`` have the project's overrides. Raises InputError for every entry that does not hold."""
    problems: list[Problem] = []
    for code, entry in entries.items():
        if code in criteria.sections:
            problems += _entry_problems(document, criteria[code], entry)
        else:
            problems.append(document.problem(("confirmed", code), "unknown rule" + suggestion(code, criteria.sections)))
    if problems:
        raise InputError(*problems)
    for code, entry in entries.items():
        confirmation = Confirmation(edition=str(entry["edition"]).strip(), clause=str(entry["clause"]).strip())
        criteria = criteria.with_section(criteria[code].confirming(confirmation, keys=entry))
    return criteria
