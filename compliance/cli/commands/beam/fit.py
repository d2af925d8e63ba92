"""compliance beam fit: the smallest beam over each service area."""

from compliance.cli import options as shared
from compliance.cli.commands.beam.filing import Filing, Only, beams_with_areas, read_beams, warn_of_unseen_areas
from compliance.cli.console import emit_data, emit_text
from compliance.cli.options import TextOrJson
from compliance.cli.progress_bar import busy


def fit(
    filing: Filing,
    only: Only = None,
    format: shared.Format = TextOrJson.text,
    output: shared.Output = None,
    config: shared.Config = None,
    encoding: shared.Encoding = None,
) -> int:
    """Fit the smallest beam to each service area.

    Exit status: 0; 1 if the satellite cannot see all of an area; 2 on bad input.
    """
    from compliance.calculators.beams import fitted_beam
    from compliance.output.formats.beam_fits import as_json, as_text

    studies = read_beams(filing, only=only, config=config, encoding=encoding, targets=[output])
    studies = beams_with_areas(studies)
    with busy("fitting the beams"):
        beams = [fitted_beam(study) for study in studies]
    if format is TextOrJson.json:
        emit_data(as_json(beams), output)
    else:
        emit_text(as_text(beams), output)
    return warn_of_unseen_areas(studies)
