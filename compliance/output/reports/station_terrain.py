"""What a station's sheet shows of the terrain: its ground, its skyline, and the profile toward the worst position."""

import math
from functools import cached_property

import numpy as np

from compliance.models.findings import Finding
from compliance.models.ground import TILE_ERROR_M
from compliance.notation.wording import east_west, figure
from compliance.output.figures.profile import Profile, profile_plot
from compliance.output.reports.parts import Entry, Picture
from compliance.physics.arrays import Floats
from compliance.rules.stations import ridges
from compliance.rules.stations.allowances import assess_claims
from compliance.rules.stations.claims import TerrainClaim
from compliance.rules.stations.sites import sites_of
from compliance.rules.stations.study import StationStudy

_RULE = "F1249-DRS"


class StationTerrain:
    """For a station whose altitude is known, in a run that has terrain."""

    def __init__(self, study: StationStudy, row: int, findings: list[Finding]) -> None:
        assert study.stations.terrain is not None
        self._terrain = study.stations.terrain
        self._study = study
        self._row = row
        self._findings = findings
        (self.site,) = sites_of(study.stations, np.array([row]))

    def entry(self) -> Entry:
        label = "Ground in the tile"
        if math.isnan(self.site.tile_ground_m):
            return Entry(label, "not known")
        note = ""
        if self._study.stations.ground_from_tile[self._row]:
            note = "assumed"
        if self.site.fault is not None:
            note = "disagrees"
        return Entry(label, figure(self.site.tile_ground_m, 1), unit="m", note=note)

    def skyline_deg(self, azimuth_deg: Floats) -> Floats:
        pointing = self._study.stations.pointing
        return ridges.skyline_deg(
            self._terrain,
            latitude_deg=pointing.latitude_deg.item(self._row),
            longitude_deg=pointing.longitude_deg.item(self._row),
            antenna_m=pointing.altitude_m.item(self._row),
            azimuth_deg=azimuth_deg,
        )

    def beam_remark(self) -> str:
        """A beam that points into the ground can serve no link, so its site may be misplaced."""
        pointing = self._study.stations.pointing.take(np.array([self._row]))
        if np.isnan(pointing.azimuth_deg[0]):
            return ""
        under_skyline_deg = (self.skyline_deg(pointing.azimuth_deg) - pointing.elevation_deg).item(0)
        if math.isnan(under_skyline_deg) or under_skyline_deg <= 0:
            return ""
        return f" The beam points {figure(under_skyline_deg, 1)}° under it, so its far end has to be nearer."

    @cached_property
    def _claim(self) -> TerrainClaim | None:
        if not any("terrain_toward_deg" in finding.details for finding in self._findings):
            return None
        (claim,) = assess_claims(self._study, self._study.criteria[_RULE], np.array([self._row]))
        return claim.terrain

    def profile_picture(self, name: str) -> Picture | None:
        """None unless the station needs the credit, and some of the ground on its path is known."""
        claim = self._claim
        if claim is None or claim.ridge is None or math.isnan(claim.ridge.distance_m):
            return None
        ridge, position = claim.ridge, east_west(claim.longitude_deg)
        distance_m, ground_m = ridges.profile_m(self._terrain, ridge)
        profile = Profile(
            distance_m=distance_m,
            ground_m=ground_m,
            lowered_by_m=TILE_ERROR_M,
            antenna_m=ridge.sight.antenna_m,
            position=position,
            position_deg=ridge.sight.elevation_deg,
            edge_distance_m=ridge.distance_m,
            edge_height_m=ridge.height_m,
            edge_name=f"Ridge, {ridge.loss_db:.1f} dB" if ridge.loss_db else "Nearest to the ray",
        )
        caption = (
            f"The path runs along the azimuth {ridge.azimuth_deg:.2f}°, which loses the least of the three that are "
            f"tried. The ray leaves at {figure(profile.position_deg, 2)}°, the highest at which the position appears. "
            "Only the lowered ground earns credit."
        )
        return Picture(profile_plot(profile, name), caption)
