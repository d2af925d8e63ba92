"""A beam's sheet, put together from its questionnaire, findings, maps and tables."""

from compliance.geography.borders import CREDIT
from compliance.models.criteria import Criteria
from compliance.models.progress import Progress
from compliance.notation.wording import east_west, listed, shortened
from compliance.output.figures.beams import coverage_map, noise_map, satellite_view
from compliance.output.reports.agreement_table import agreements_table
from compliance.output.reports.beam_particulars import particulars
from compliance.output.reports.beam_tables import link_budget, link_budget_note, points_table, seasons_table
from compliance.output.reports.parts import Picture, Sheet, judgement, status_name
from compliance.physics import propagation
from compliance.results.assessment import Assessment
from compliance.results.run import Results
from compliance.rules.beams.reception import Reception
from compliance.rules.beams.study import BeamNeeds, BeamStudy


def _reception(study: BeamStudy) -> Reception | None:
    """None if the run leaves C/N out, or if it cannot be worked out at any point."""
    if study.lacking(BeamNeeds.RECEPTION) or "BSS-CN" in study.criteria.left_out:
        return None
    try:
        reception = study.reception(study.criteria["BSS-CN"]["worst_month_percent"])
    except propagation.OutOfRangeError:
        return None
    return reception if reception.known.any() else None


def _coverage_pictures(study: BeamStudy, name: str) -> list[Picture]:
    caption = "Gain contours on the ground, relative to the peak."
    if study.view.unseen:
        caption += f" Out of the satellite's sight: {listed(study.view.unseen, most=6)}."
    pictures = [Picture(coverage_map(study, f"{name}a"), f"{caption} {CREDIT}")]
    if study.antenna is not None:
        caption = f"The view from the satellite at {east_west(study.satellite_deg)}, with north up."
        pictures.append(Picture(satellite_view(study, study.antenna, f"{name}b"), f"{caption} {CREDIT}"))
    return pictures


def _noise_picture(study: BeamStudy, name: str) -> Picture:
    worst_month_percent = study.criteria["BSS-CN"]["worst_month_percent"]
    caption = f"C/N for {worst_month_percent:g} % of the worst month, where the elevation is at least 5°."
    return Picture(noise_map(study, f"{name}c"), f"{caption} {CREDIT}")


def _sheet(assessment: Assessment, row: int, criteria: Criteria, *, status: int, name: str) -> Sheet:
    """``name`` keeps the ids in this sheet's figures apart from those of other sheets."""
    study = assessment.beams[row]
    reception = _reception(study)
    sheet = Sheet(
        title=shortened(f"{study.entry.name} ({study.network.name})", 110),
        place=f"{assessment.file}, line {study.filed.line}",
        status=status_name(status),
        entries=particulars(study),
        judgements=[judgement(finding, criteria) for finding in assessment.findings_between(row, row + 1)],
        agreements=agreements_table(study, assessment.other_beams),
        pictures=_coverage_pictures(study, name),
        points=points_table(study, reception),
        seasons=seasons_table(study),
    )
    if reception is not None:
        worst_point = reception.weakest(reception.carrier_to_noise_db)
        sheet.budget = link_budget(study, reception, worst_point)
        sheet.budget_note = link_budget_note(study, reception, worst_point)
        sheet.noise_map = _noise_picture(study, name)
    return sheet


def beam_sheets(results: Results, progress: Progress) -> list[Sheet]:
    """A sheet for every beam, in the order of the input."""
    criteria = results.settings.criteria
    sheets: list[Sheet] = []
    for file_number, assessment in enumerate(results.assessments):
        if not assessment.beams:
            continue
        for row, status in enumerate(assessment.worst_status().tolist()):
            progress(f"drawing the sheet of {assessment.beams[row].entry.name}", len(sheets) / results.summary["beams"])
            sheets.append(_sheet(assessment, row, criteria, status=status, name=f"beam{file_number}-{row}"))
    return sheets
