"""Read, check, waive: from paths to results."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from compliance.models.progress import Progress, no_progress, share_of
from compliance.models.settings import Options, Settings
from compliance.models.stations import Stations
from compliance.problems import InputError, Log
from compliance.readers.inputs import read_inputs
from compliance.readers.settings.project import read_settings, with_tiles_opened
from compliance.results.assessment import Assessment, assess_network, assess_stations, study_networks
from compliance.results.run import Results
from compliance.results.waivers import apply_waivers
from compliance.rules.shipped import shipped_criteria

if TYPE_CHECKING:
    from compliance.models.networks import Network

# About how much of a run's time goes to reading.
_READING_SHARE = 0.4


def load_settings(options: Options, log: Log) -> Settings:
    """The shipped criteria, with the project file and the options applied. Raises InputError."""
    return read_settings(options, shipped_criteria(), log)


def _check_stations(stations: Stations, settings: Settings, log: Log, progress: Progress) -> Assessment:
    if settings.criteria.region is not None:
        from compliance.readers.stations.regions import checked_against_region

        stations = checked_against_region(stations, settings.criteria.region, log)
    return assess_stations(stations, settings.criteria, log, progress)


def _check_what_beams_rest_on(assessment: Assessment, networks: "list[Network]", settings: Settings, log: Log) -> None:
    """A beam may pass only because of the Region that was stated, or of a default."""
    # These bring in SciPy and shapely, which a check of stations does without.
    from compliance.results.beam_defaults import note_defaults
    from compliance.results.other_regions import try_other_regions

    try_other_regions(assessment, networks, settings, log)
    note_defaults(assessment, settings, log)


def _tile_checksums(settings: Settings, log: Log) -> dict[str, str]:
    """Of the elevation tiles that the run has used."""
    if settings.terrain is None:
        return {}
    try:
        return settings.terrain.checksums()
    except InputError as error:
        log.errors += error.problems
        return {}


def run(paths: Sequence[Path], options: Options, progress: Progress = no_progress) -> Results:
    """Bad input and bad settings end up in the results' errors."""
    log = Log()
    try:
        settings = with_tiles_opened(load_settings(options, log))
    except InputError as error:
        log.errors += error.problems
        return Results(settings=Settings(shipped_criteria()), assessments=[], log=log, checksums={}, skipped=[])

    inputs = read_inputs(paths, settings, log, share_of(progress, start=0, share=_READING_SHARE))

    networks = [item for item in inputs.items if not isinstance(item, Stations)]
    studies = study_networks(networks, settings.criteria)
    assessments: list[Assessment] = []
    for done, item in enumerate(inputs.items):
        share = (1 - _READING_SHARE) / len(inputs.items)
        item_progress = share_of(progress, start=_READING_SHARE + done * share, share=share)
        if isinstance(item, Stations):
            try:
                assessments.append(_check_stations(item, settings, log, item_progress))
            except InputError as error:  # A damaged part of an elevation tile shows only when it is read.
                log.errors += [problem for problem in error.problems if problem not in log.errors]
        else:
            assessments.append(assess_network(item, studies, settings.criteria, item_progress))

    apply_waivers(assessments, settings, date.today(), log)
    for assessment in assessments:
        if assessment.beams:
            _check_what_beams_rest_on(assessment, networks, settings, log)
    tile_checksums = _tile_checksums(settings, log)
    results = Results(
        settings=settings,
        assessments=assessments,
        log=log,
        checksums=inputs.checksums | settings.checksums | tile_checksums,
        skipped=inputs.skipped,
        tiles=list(tile_checksums),
    )
    if options.subjects:
        from compliance.results.extracts import extract_of

        return extract_of(results, options.subjects)
    return results
