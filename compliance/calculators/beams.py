"""The smallest beam over a filing's service area."""

from dataclasses import dataclass

from compliance.notation.wording import east_west, listed
from compliance.physics.beams import HALF_POWER_DB, Ellipse, Tolerances
from compliance.physics.patterns import peak_gain_dbi
from compliance.problems import InputError, Problem
from compliance.rules.beams.study import BeamStudy

# Levels are relative to the peak. A filing has those of Appendix 4, B.3.b.1, and reports add half power.
FILING_LEVELS_DB = (-2.0, -4.0, -6.0, -10.0, -20.0)
REPORT_LEVELS_DB = tuple(sorted((*FILING_LEVELS_DB, HALF_POWER_DB), reverse=True))


@dataclass(frozen=True, kw_only=True)
class BindingPoint:
    """A point of the area that keeps the beam from being any smaller."""

    name: str
    latitude_deg: float
    longitude_deg: float


@dataclass(frozen=True, kw_only=True)
class FittedBeam:
    name: str
    exact: Ellipse
    rounded: Ellipse  # to the digits of a filing, so that it still covers
    gain_dbi: float  # at the peak of the rounded beam
    binding_points: list[BindingPoint]
    unseen: list[str]  # the points and parts of the area that the satellite cannot see
    converged: bool
    tolerances: Tolerances


def beam_error(study: BeamStudy, message: str) -> InputError:
    """An error at the beam's line of the filing."""
    message = f"{study.entry.name}: {message}"
    return InputError(Problem(file=study.network.file, line=study.filed.line, column="beams", message=message))


def nothing_to_fit(study: BeamStudy) -> InputError:
    """The error for a beam that has no service area, or none in the satellite's sight."""
    if study.view.is_empty:
        return beam_error(study, "there are no test_points and no service_area to fit a beam to")
    unseen = listed(study.view.unseen, most=8)
    return beam_error(study, f"the satellite at {east_west(study.satellite_deg)} cannot see {unseen}")


def fitted_beam(study: BeamStudy) -> FittedBeam:
    """The smallest beam over what the satellite sees of the service area."""
    fit = study.fit
    if fit is None:
        raise nothing_to_fit(study)
    view = study.view
    binding_points = [
        BindingPoint(
            name=view.label(point), latitude_deg=float(view.latitude[point]), longitude_deg=float(view.longitude[point])
        )
        for point in study.binding_points
    ]
    return FittedBeam(
        name=study.entry.name,
        exact=fit.exact,
        rounded=fit.rounded,
        gain_dbi=peak_gain_dbi(fit.rounded.major_deg, fit.rounded.minor_deg),
        binding_points=binding_points,
        unseen=view.unseen,
        converged=fit.converged,
        tolerances=study.tolerances,
    )
