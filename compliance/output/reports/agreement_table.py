"""The table of a beam's sheet that says whose agreement may be needed."""

from compliance.notation.wording import beside, plural, shortened
from compliance.output.reports.parts import Grid
from compliance.rules.beams import bss_margin, bss_neighbour
from compliance.rules.beams.agreements import Agreement, Result, worst_first
from compliance.rules.beams.margin_falls import falls_of
from compliance.rules.beams.neighbours import neighbours_of
from compliance.rules.beams.study import BeamStudy

_MOST_ROWS = 40
_MOST_CHARACTERS = 200
_NO_FIGURE = "–"
_HEADS = [
    "Administration",
    "Beam",
    "Worst point",
    "Channel",
    "Spacing, deg",
    "Excess over mask, dB",
    "Fall of margin, dB",
    "Tests not met",
]


def _figure(value_db: float | None, result: Result | None, *, limit_db: float, is_bound: bool) -> str:
    if result == "unknown":
        return "not known"
    if value_db is None:
        return "no bound" if is_bound else _NO_FIGURE
    text = beside(value_db, limit_db, 2)
    return f"≤ {text}" if is_bound else text


def _tests_not_met(row: Agreement) -> str:
    results = {"mask": row.mask, "margin": row.margin}
    not_met = {test: result for test, result in results.items() if result not in ("met", None)}
    words = "both" if len(not_met) == len(results) else "".join(not_met)
    return words if set(not_met.values()) == {"exceeded"} else f"maybe {words}"


def _cells(row: Agreement, limit_db: float) -> list[str]:
    return [
        shortened(row.administration, _MOST_CHARACTERS),
        f"{shortened(row.beam, _MOST_CHARACTERS)} ({shortened(row.network, _MOST_CHARACTERS)})",
        shortened(row.margin_point or row.mask_point or _NO_FIGURE, _MOST_CHARACTERS),
        _NO_FIGURE if row.channel is None else str(row.channel),
        f"{row.spacing_deg:.2f}",
        _figure(row.excess_db, row.mask, limit_db=0, is_bound=row.excess_is_bound),
        _figure(row.fall_db, row.margin, limit_db=limit_db, is_bound=row.fall_is_bound),
        _tests_not_met(row),
    ]


def _note(study: BeamStudy, rows: list[Agreement], neighbour_count: int) -> str:
    criteria = study.criteria
    sentences = [
        "This is an estimate over the networks in this run, and not the Bureau's MSPACE.",
        "Agreement is needed only where neither test is met: the mask of BSS-NEIGHBOUR, and the limit of BSS-MARGIN, "
        f"a fall of {criteria['BSS-MARGIN']['limit_db']:g} dB.",
    ]
    if "BSS-MARGIN" in criteria.left_out:
        sentences.append("This run leaves BSS-MARGIN out, so no fall is given.")
    elif rows:
        sentences.append(
            "The fall is from all the beams of this network; the sum is this tool's own, and the antenna patterns are "
            "from secondary sources. The point and the neighbour's channel are those of the greatest fall. "
            "The excess is this beam's, at its strongest point."
        )
    if any(row.excess_is_bound or row.fall_is_bound for row in rows):
        sentences.append("A figure after ≤ is the worst that a shaped beam's contours allow.")
    if clear_count := neighbour_count - len(rows):
        sentences.append(f"Not listed, since no test is broken: {plural(clear_count, 'neighbouring beam')}.")
    if len(rows) > _MOST_ROWS:
        sentences.append(
            f"These are the worst {_MOST_ROWS} of {len(rows):,}; compliance check --format json gives the other "
            f"{len(rows) - _MOST_ROWS:,}."
        )
    return " ".join(sentences)


def agreements_table(study: BeamStudy, others: list[BeamStudy]) -> Grid | None:
    """None if the beam has no neighbour in the run, or if the run leaves out both rules."""
    left_out = study.criteria.left_out
    near = neighbours_of(study, others)
    if not near or {"BSS-NEIGHBOUR", "BSS-MARGIN"} <= left_out:
        return None
    if "BSS-MARGIN" in left_out:
        rows = worst_first(list(bss_neighbour.rows_of(study, *bss_neighbour.exposures_of(study, near)).values()))
    else:
        rows = bss_margin.rows_of(study, near, *falls_of(study, near, others))
    limit_db = study.criteria["BSS-MARGIN"]["limit_db"]
    return Grid(
        title="Whose agreement may be needed",
        heads=_HEADS,
        rows=[_cells(row, limit_db) for row in rows[:_MOST_ROWS]],
        note=_note(study, rows, len(near)),
        text_columns=3,
    )
