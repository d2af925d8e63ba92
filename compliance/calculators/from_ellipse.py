"""The beam that covers an ellipse on the ground: by Kang's projection, and by the exact fit."""

from dataclasses import dataclass

from compliance.calculators.items import Item
from compliance.notation.wording import east_west
from compliance.physics.beams import Ellipse, Tolerances
from compliance.physics.earth import Earth
from compliance.physics.fitting import fit_beam
from compliance.physics.ground_ellipse import GroundEllipse, Projection, ground_ring, project
from compliance.problems import InputError

_NO_TOLERANCES = Tolerances(pointing_deg=0, rotation_deg=0, least_width_deg=0)


@dataclass(frozen=True, kw_only=True)
class EllipseBeams:
    """Three beams over one ground ellipse."""

    earth: Earth
    projection_items: list[Item]  # the intermediate figures of Kang's method
    tangent_plane: Ellipse  # by Kang's method
    exact: Ellipse  # the smallest beam, with no tolerances
    filing: Ellipse  # the smallest beam under the tolerances, rounded


def beams_over(ground: GroundEllipse, *, earth: Earth, satellite_deg: float, tolerances: Tolerances) -> EllipseBeams:
    if ground.semi_minor_km > ground.semi_major_km:
        raise InputError("the minor semi-axis is above the major; swap them and turn the azimuth by 90°")
    longitude_deg, latitude_deg = ground_ring(earth, ground).T
    from_outline = earth.look(latitude_deg, longitude_deg, earth.satellite(satellite_deg))
    if from_outline.elevation_deg.min() <= 0:
        raise InputError(f"the satellite at {east_west(satellite_deg)} cannot see all of the ellipse")

    kang = project(earth, satellite_deg, ground)
    return EllipseBeams(
        earth=earth,
        projection_items=_projection_items(kang),
        tangent_plane=Ellipse(
            latitude=kang.latitude,
            longitude=kang.longitude,
            major_deg=kang.major_deg,
            minor_deg=kang.minor_deg,
            orientation_deg=kang.orientation_deg,
        ),
        exact=fit_beam(earth, satellite_deg, latitude_deg, longitude_deg, _NO_TOLERANCES).exact,
        filing=fit_beam(earth, satellite_deg, latitude_deg, longitude_deg, tolerances).rounded,
    )


def _projection_items(kang: Projection) -> list[Item]:
    return [
        Item("range_km", "Slant range", kang.range_km, unit="km", digits=1),
        Item("elevation_deg", "Elevation", kang.elevation_deg, unit="°"),
        Item("satellite_azimuth_deg", "Azimuth of the satellite", kang.satellite_azimuth_deg, unit="°"),
        Item("semi_major_km", "Projected semi-major axis", kang.semi_major_km, unit="km", digits=1),
        Item("semi_minor_km", "Projected semi-minor axis", kang.semi_minor_km, unit="km", digits=1),
        Item(
            "boresight_shift_km",
            "Shift of the boresight",
            kang.boresight_shift_km,
            unit="km",
            digits=1,
            note="toward the satellite",
        ),
    ]
