"""A beam as filed, or as a remedy would change it, with the outcome of any rule that is asked for."""

from compliance.rules.beams.outcomes import Outcome
from compliance.rules.beams.study import BeamNeeds, BeamStudy, Trial
from compliance.rules.beams.verdicts import Standing, standing_of

# The rules that want more e.i.r.p., which are also those that need the climate maps, and the rules that want less.
FLOORS = ("BSS-PFD-EDGE", "BSS-CN")
ON_NEIGHBOURS = ("BSS-NEIGHBOUR", "BSS-MARGIN")
CEILINGS = ("BSS-PFD-MAX", *ON_NEIGHBOURS)
# The other ITU rules. Planning advice may give way to a remedy.
ON_GEOMETRY = ("BSS-COVERAGE", "BSS-BEAMWIDTH", "BSS-HORIZON", "BSS-ELEVATION", "BSS-BAND", "BSS-ORBIT")


class Variant:
    def __init__(self, study: BeamStudy, trial: Trial, known: dict[str, Outcome] | None = None) -> None:
        self.study = study
        self._trial = trial
        self._outcomes: dict[str, Outcome | None] = dict(known or {})
        # The climate maps take seconds to load, which a remedy alone is not worth.
        self._has_maps = not study.criteria.left_out.issuperset(FLOORS)

    def as_in(self, study: BeamStudy) -> "Variant":
        return Variant(study, self._trial)

    @property
    def unchecked(self) -> tuple[str, ...]:
        """The rules that apply, but that are not tried."""
        if self._has_maps or self.study.lacking(BeamNeeds.RECEPTION) or self.study.view.unseen:
            return ()
        return FLOORS

    def outcome(self, code: str) -> Outcome | None:
        if code in FLOORS and not self._has_maps:
            return None
        if code not in self._outcomes:
            self._outcomes[code] = self._trial(self.study, code)
        return self._outcomes[code]

    def standing(self, code: str) -> Standing:
        outcome = self.outcome(code)
        return Standing.MET if outcome is None else standing_of(self.study.criteria[code], outcome)

    def falls_short(self, code: str) -> bool:
        return self.standing(code) in (Standing.BROKEN, Standing.OPEN)

    def is_unknown(self, code: str) -> bool:
        return self.standing(code) is Standing.UNKNOWN

    def has_value(self, code: str) -> bool:
        outcome = self.outcome(code)
        return outcome is not None and outcome.value is not None

    def _is_broken_in(self, changed: "Variant", code: str) -> bool:
        match self.standing(code):
            case Standing.MET:
                return changed.falls_short(code)
            case Standing.UNKNOWN:
                # A value that it has is within the limit, so the rule was met as far as it could be evaluated.
                return self.has_value(code) and changed.falls_short(code)
            case Standing.OPEN:
                return changed.standing(code) is Standing.BROKEN
            case Standing.BROKEN:
                return False

    def broken_in(self, changed: "Variant", codes: tuple[str, ...]) -> list[str]:
        """Those of some rules that a change takes from met, or perhaps met, to something worse."""
        return [code for code in codes if self._is_broken_in(changed, code)]

    def shortfall_db(self, code: str) -> float:
        """The change of e.i.r.p. that is sure to meet a floor or a ceiling. It is infinite if none is."""
        outcome = self.outcome(code)
        if outcome is None or outcome.value is None or outcome.limit is None:
            return float("inf")
        if code in ON_NEIGHBOURS:
            # The value is that toward one neighbour. Another may need more, and a margin does not fall dB for dB.
            return float(outcome.details.get("eirp_reduction_db", "inf"))
        least, most = outcome.bounds or (outcome.value, outcome.value)
        return outcome.limit - least if code in FLOORS else most - outcome.limit
