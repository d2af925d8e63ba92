"""Every warning, note and default has a test in this folder that says what it can do to a verdict."""

import ast
import importlib
from collections import Counter
from pathlib import Path

from pydantic import BaseModel

from compliance.models import filings
from tests.helpers import ROOT

PACKAGE = ROOT / "compliance"
# The code whose messages are about input. That of the commands and reports is about output.
SEARCHED = ("readers", "rules", "results", "pipeline.py")
# These only pass on the message of their caller.
RELAYS = {
    "readers/tables/records.py:warn",
    "readers/tables/table_logs.py:warn",
}
LISTS = ("warnings", "assumptions", "skipped")


def is_a_message_or_default(node):
    if isinstance(node, ast.AugAssign):
        return isinstance(node.target, ast.Attribute) and node.target.attr in LISTS
    if not (isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute)):
        return False
    method, owner = node.func.attr, node.func.value
    adds_to_a_list = method in ("append", "extend", "insert") and getattr(owner, "attr", None) in LISTS
    return adds_to_a_list or method in ("warn", "assume", "number_or")


def places_in(tree, file, function="<module>"):
    for node in ast.iter_child_nodes(tree):
        if is_a_message_or_default(node):
            yield f"{file}:{function}"
        yield from places_in(node, file, node.name if isinstance(node, ast.FunctionDef) else function)


def places_in_the_code():
    for path in sorted(PACKAGE.rglob("*.py")):
        file = path.relative_to(PACKAGE).as_posix()
        if file.startswith(SEARCHED):
            tree = ast.parse(path.read_text(encoding="utf-8"))
            yield from (place for place in places_in(tree, file) if place not in RELAYS)


def defaults_of_filings():
    for name, model in vars(filings).items():
        if isinstance(model, type) and issubclass(model, BaseModel) and model.__module__ == filings.__name__:
            for key, field in model.model_fields.items():
                if not field.is_required():
                    yield f"models/filings.py:{name}.{key}"


def declared_places():
    for path in sorted(Path(__file__).parent.glob("test_*.py")):
        module = importlib.import_module(f"{__package__}.{path.stem}")
        for test in vars(module).values():
            yield from getattr(test, "declared_places", [])


def test_the_search_finds_each_way_to_warn():
    code = """
def one(log, records):
    log.warn("a", "b")
    log.warnings.append(problem)
    def inner():
        log.assumptions += notes
    return records.number_or("atpc_db", if_blank=0), log.errors.append(problem)
"""
    assert Counter(places_in(ast.parse(code), "x.py")) == {"x.py:one": 3, "x.py:inner": 1}


def test_each_warning_note_and_default_is_declared():
    found = Counter([*places_in_the_code(), *defaults_of_filings()])
    declared = Counter(declared_places())
    assert not found - declared, "declare these with one of the decorators of declarations.py, or make them doubts"
    assert not declared - found, "these are declared, but the code no longer has them"
