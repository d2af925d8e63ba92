"""Formulas that were never computed.

A program that writes a workbook without computing it stores 0 or an empty text for each formula, and LibreOffice
keeps such a 0 when it saves the file again. Plain arithmetic and lookups are worked out to test the stored value, and
never to replace it. Other formulas are believed only in a workbook that a spreadsheet program has computed.
"""

import ast
import math
import operator
import re
from collections.abc import Callable, Sequence
from typing import Any

from compliance.notation.numbers import is_number
from compliance.readers.tables.sheets.lookups import Lookups
from compliance.readers.tables.sheets.sheet import Place, Sheet, column_index

HOW_TO_COMPUTE = "recalculate (in LibreOffice, Recalculate Hard) and save"
NEVER_COMPUTED = "#FORMULA never computed: Recalculate Hard and save the file"

_ARITHMETIC = re.compile(r"[A-Z\d.+\-*/(), ]{1,200}")
_REFERENCE = re.compile(r"(?P<letters>[A-Z]{1,3})(?P<row>[1-9]\d*)")
_ROUNDING_NOISE = 1e-6
_OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.UAdd: operator.pos,
    ast.USub: operator.neg,
}
_FUNCTIONS: dict[str, Callable[..., float]] = {
    "ABS": abs,
    "LOG": math.log10,
    "LOG10": math.log10,
    "SUM": lambda *terms: sum(terms),
}


def _referred_number(name: str, sheet: Sheet, *, blank_is_zero: bool) -> float:
    reference = _REFERENCE.fullmatch(name)
    if not reference:
        raise ValueError("not a cell")
    place = int(reference["row"]) - 1, column_index(reference["letters"])
    value = sheet.value(*place)
    if place in sheet.idle_formulas:
        raise ValueError("itself in question")
    if value == "" and blank_is_zero:
        return 0.0
    if not is_number(value):
        raise ValueError("not a number")
    return float(value)


def _worked_out(node: ast.expr, number_in: Callable[[str], float]) -> float:
    match node:
        case ast.Constant(value=int(number) | float(number)):
            return float(number)
        case ast.Name(id=name):
            return number_in(name)
        case ast.UnaryOp(op=sign, operand=operand):
            return _OPERATORS[type(sign)](_worked_out(operand, number_in))
        case ast.BinOp(left=left, op=sign, right=right):
            return _OPERATORS[type(sign)](_worked_out(left, number_in), _worked_out(right, number_in))
        case ast.Call(func=ast.Name(id=name), args=arguments):
            return _FUNCTIONS[name](*(_worked_out(argument, number_in) for argument in arguments))
    raise ValueError("not arithmetic")


def _stored_value_is_right(formula: str, stored: Any, sheet: Sheet) -> bool | None:
    """None for a formula that is more than arithmetic on the numbers of its own sheet."""
    expression = formula.upper().replace("$", "").strip()
    if not _ARITHMETIC.fullmatch(expression):
        return None
    stores_zero = stored != ""
    try:
        tree = ast.parse(expression, mode="eval")
        result = _worked_out(tree.body, lambda name: _referred_number(name, sheet, blank_is_zero=stores_zero))
    except (SyntaxError, ValueError, KeyError, TypeError, ArithmeticError):
        return None
    return stores_zero and abs(result) < _ROUNDING_NOISE


def mark_uncomputed(sheets: Sequence[Sheet], *, saved_computed: bool) -> None:
    """Turn each 0 or empty text that cannot be believed into an error cell.

    ``saved_computed`` says that the file looks as a spreadsheet program saves it. One wrong value disproves that.
    """
    untested: list[tuple[Sheet, Place]] = []
    lookups = Lookups(sheets)
    for sheet in sheets:
        for place, formula in list(sheet.idle_formulas.items()):
            is_right = _stored_value_is_right(formula, sheet.value(*place), sheet)
            if is_right is None and lookups.finds_a_value(formula, sheet):
                is_right = False
            if is_right is None:
                untested.append((sheet, place))
                continue
            del sheet.idle_formulas[place]
            if not is_right:
                sheet.put(*place, NEVER_COMPUTED)
                saved_computed = False
    if not saved_computed:
        for sheet, place in untested:
            sheet.put(*place, NEVER_COMPUTED)
