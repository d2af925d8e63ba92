"""What a beam's finding rests on: the figures that it used, and the channel raster."""

from compliance.models.basis import Basis
from compliance.models.criteria import Rule
from compliance.rules.beams.study import BeamStudy


def _is_used(study: BeamStudy, key: str) -> bool:
    receiver = study.entry.receiver
    if key.endswith("merit_db_k") and receiver is not None:
        return False
    if key == "reference_dish_m":
        return receiver is None or receiver.diameter_m is None
    if key == "assumed_cross_polar_db":
        return any(beam.shaped is not None and beam.shaped.cross_polar is None for beam in study.network.beams)
    if key.startswith("regions_1_3_"):
        return study.region != 2
    if key.startswith("region_"):
        return key.startswith(f"region_{study.region}_")
    return True


def beam_basis(study: BeamStudy, rule: Rule) -> Basis:
    basis = rule.basis_of(key for key in rule.figures if _is_used(study, key))
    # The Plan gives the reference dish for Regions 1 and 3 only.
    if study.region == 2 and "reference_dish_m" in rule.figures and _is_used(study, "reference_dish_m"):
        basis |= Basis.OURS
    if rule.code == "BSS-MARGIN":
        # The antenna patterns and the sum are no figures, so no project can confirm them.
        basis |= Basis.SECONDARY | Basis.OURS
        basis |= study.criteria["BSS-NEIGHBOUR"].basis_of(["station_keeping_deg", "up_to_deg"])
    if "channels" in rule.uses:
        rasters = study.criteria["channels"]
        basis |= rasters.basis_of(rasters.figures)
    return basis
