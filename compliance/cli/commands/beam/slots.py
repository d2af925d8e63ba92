"""compliance beam slots: orbital positions compared."""

from typing import Annotated

from compliance.cli import options as shared
from compliance.cli.commands.beam.filing import Filing, Only, beams_with_areas, read_beams
from compliance.cli.console import emit_data, emit_text, save
from compliance.cli.options import TextOrJson, angle, longitude_of, option
from compliance.cli.progress_bar import progress_bar

# How far the comparison runs to either side of the filed position, unless its ends are given.
_DEFAULT_REACH_DEG = 30


def slots(
    filing: Filing,
    west: Annotated[
        str | None, angle("--from", help="The western end. Default: 30° west of the filed position.")
    ] = None,
    east: Annotated[str | None, angle("--to", help="The eastern end. Default: 30° east of it.")] = None,
    step: Annotated[
        float, option(min=0.01, max=180, metavar="DEG", help="Between positions.", show_default=True)
    ] = 5.0,
    only: Only = None,
    plot: shared.Plot = None,
    format: shared.Format = TextOrJson.text,
    output: shared.Output = None,
    config: shared.Config = None,
    encoding: shared.Encoding = None,
) -> None:
    """Compare orbital positions for each beam."""
    from compliance.calculators.slots import compare_slots, slot_positions
    from compliance.output.files import plot_kind, refuse_one_file_for_two
    from compliance.output.formats.slots import as_json, as_text

    if plot:
        plot_kind(plot)  # refuses a bad name before the work
    refuse_one_file_for_two(output, [plot])
    studies = read_beams(filing, only=only, config=config, encoding=encoding, targets=[output, plot])
    studies = beams_with_areas(studies)
    filed_deg = studies[0].satellite_deg
    positions_deg = slot_positions(
        west_deg=longitude_of("--from", west) if west else filed_deg - _DEFAULT_REACH_DEG,
        east_deg=longitude_of("--to", east) if east else filed_deg + _DEFAULT_REACH_DEG,
        step_deg=step,
    )
    with progress_bar() as progress:
        comparisons = [compare_slots(study, positions_deg, progress) for study in studies]
    if format is TextOrJson.json:
        emit_data(as_json(comparisons), output)
    else:
        emit_text(as_text(comparisons), output)
    if plot:
        from compliance.output.figures.slots import slots_plot

        save(plot, slots_plot(comparisons, studies[0].criteria, plot_kind(plot)))
