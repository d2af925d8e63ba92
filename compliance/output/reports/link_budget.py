"""The report of a link budget."""

from compliance.calculators.link.budget import Budget
from compliance.models.settings import Settings
from compliance.output.formats.budgets import as_json, sections_of
from compliance.output.reports.document import Report


def link_report(budget: Budget, checksums: dict[str, str], settings: Settings) -> Report:
    context = {
        "title": budget.title,
        "administration": settings.letterhead.administration,
        "sections": sections_of(budget),
        "models": budget.models,
        "checksums": checksums,
    }
    return Report(
        template="link.html",
        context=context,
        settings=settings,
        results_json=lambda: "".join(as_json(budget, checksums)),
    )
