"""Two columns that give the same quantity. They have to agree, and each fills the other's blanks."""

from dataclasses import replace

import numpy as np

from compliance.models.quantities import LABEL_KEYS, Kind, Quantity
from compliance.notation.wording import quoted
from compliance.physics.arrays import Bools, wrap_deg
from compliance.readers.tables.columns import Column


def _filled(column: Column, quantity: Quantity) -> Bools:
    if quantity.kind is Kind.TEXT:
        has_text: Bools = column.values != ""
        return has_text
    has_number: Bools = ~np.isnan(column.values)
    return has_number | column.non_directional


def _disagree(earlier: Column, later: Column, quantity: Quantity) -> Bools:
    """The rows in which both columns are filled, and differ by more than rounding."""
    differ: Bools
    if quantity.key in LABEL_KEYS:
        # A station may well have two ids or two names.
        differ = np.zeros(len(earlier.values), bool)
    elif quantity.kind is Kind.TEXT:
        differ = later.values != earlier.values
    elif quantity.kind is Kind.ANGLE:
        both_directional = ~earlier.non_directional & ~later.non_directional
        apart = both_directional & (np.abs(wrap_deg(later.values - earlier.values)) > quantity.tolerance)
        differ = apart | (earlier.non_directional != later.non_directional)
    else:
        differ = np.abs(later.values - earlier.values) > quantity.tolerance
    return _filled(earlier, quantity) & _filled(later, quantity) & differ


def merged(earlier: Column, later: Column, quantity: Quantity, *, earlier_header: str) -> Column:
    """The earlier column with its blanks filled from the later. The faults are those of the later column's cells."""
    without_amount = earlier.without_amount + later.without_amount
    if quantity.key == "beamwidth_deg":
        # One of the two may be the width in elevation. The wider cannot earn a pass.
        return replace(later, values=np.fmax(earlier.values, later.values), without_amount=without_amount)
    disagreeing_rows = np.flatnonzero(_disagree(earlier, later, quantity)).tolist()
    fault = f"disagrees with the column {quoted(earlier_header)}; two columns for one quantity must agree"
    earlier_filled = _filled(earlier, quantity)
    return Column(
        values=np.where(earlier_filled, earlier.values, later.values),
        non_directional=np.where(earlier_filled, earlier.non_directional, later.non_directional),
        faults=later.faults | dict.fromkeys(disagreeing_rows, fault),
        without_amount=without_amount,
    )
