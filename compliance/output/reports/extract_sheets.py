"""What sets an extract apart from a whole report: a sheet for each of its stations, and the words that bound it."""

from compliance.notation.wording import listed, plural, shortened
from compliance.output.reports.register import Register
from compliance.output.reports.station_ranking import Ranking
from compliance.output.reports.station_sheet import station_sheet
from compliance.results.run import Results


def extract_register(results: Results) -> Register | None:
    """Only sheets, whatever the result and however many. The first page lists them."""
    station_files = [assessment for assessment in results.assessments if assessment.stations is not None]
    if not station_files:
        return None
    ranking = Ranking(station_files)
    criteria = results.settings.criteria
    sheets = [
        station_sheet(station, criteria, number=number)
        for number, station in enumerate(ranking.worst(ranking.total), 1)
    ]
    return Register(pictures=[], listed=[], note="", sheets=sheets, ranking=ranking)


def extract_statement(results: Results) -> str:
    """Says what the verdict covers, and what it does not. Empty for the results of a whole run."""
    extract = results.extract
    if extract is None:
        return ""
    others = []
    for noun in ("station", "beam"):
        if count := extract.whole_summary[f"{noun}s"] - results.summary[f"{noun}s"]:
            others.append(plural(count, f"other {noun}"))
    chosen = listed([shortened(subject, 60) for subject in extract.subjects], most=8)
    if not others:
        return f"This is an extract for {chosen}. No other station or beam was read."
    return (
        f"This is an extract. Its verdict and counts hold only for {chosen}, and not for the {listed(others)} "
        f"in the input. The verdict on the whole input is {extract.whole_verdict.upper()}."
    )
