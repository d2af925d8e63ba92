"""Read, check, waive: from paths to results."""

from collections.abc import Callable, Sequence
from datetime import date
from pathlib import Path

from compliance.models.results import Assessment, Results
from compliance.models.settings import Settings
from compliance.models.stations import Stations
from compliance.problems import InputError, Log
from compliance.readers.inputs import read_inputs
from compliance.readers.settings import Options, read_settings
from compliance.rules.station_rules import assess_stations
from compliance.rules.waivers import apply_waivers

# Told what is being done, and what share of the run is behind.
Progress = Callable[[str, float], None]


def _part(progress: Progress, start: float, share: float) -> Progress:
    return lambda doing, done: progress(doing, start + share * done)


def run(paths: Sequence[Path], options: Options, progress: Progress = lambda *_: None) -> Results:
    """Bad input and bad settings end up in the results' errors."""
    log = Log()
    try:
        settings = read_settings(options, log)
    except InputError as error:
        log.errors += error.problems
        return Results(Settings(), [], log, {}, [])
    inputs = read_inputs(paths, settings, log, _part(progress, 0, 0.4))
    networks = [item for item in inputs.items if not isinstance(item, Stations)]
    assessments: list[Assessment] = []
    for done, item in enumerate(inputs.items):
        step = _part(progress, 0.4 + 0.6 * done / len(inputs.items), 0.6 / len(inputs.items))
        if isinstance(item, Stations):
            assessments.append(assess_stations(item, settings.criteria, log, step))
        else:
            from compliance.rules.beam_rules import assess_network

            assessments.append(assess_network(item, networks, settings.criteria, step))
    apply_waivers(assessments, settings, date.today(), log)
    return Results(settings, assessments, log, inputs.checksums | settings.checksums, inputs.skipped)
