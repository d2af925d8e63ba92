"""The ellipse of least area that holds points of the beam plane, under pointing and rotation errors.

An ellipse is {centre + shape @ unit circle}, for a 2 × 2 matrix `shape`. It holds a set of points when it reaches at
least as far as they do in every direction. Those reaches, in a sample of directions, are the constraints. So the
problem's size does not depend on the number of points, and it is all but convex.

The solver improves on a guess. It works in coordinates where the guess is the unit circle, so that its variables are
near 1 and the directions are spread evenly around the answer.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import minimize

from compliance.physics.arrays import DEG, Columns, Floats, floats
from compliance.physics.beams import Tolerances, circle, semi_axis_of, turned
from compliance.physics.earth import dot

# From a close guess, the solver does not come up against a constraint with this share of the guess's size to spare.
_AMPLE_SPARE_REACH = 0.03


class PlaneEllipse(NamedTuple):
    centre: Floats
    shape: Floats  # symmetric, so its eigenvalues are the semi-axes
    solved: bool


class _Variables(NamedTuple):
    """What the solver varies: a lower-triangular shape and a centre, both relative to the guess.

    The shape's diagonal is held as logarithms, so that no step can flatten the ellipse.
    """

    log_x_scale: float
    shear: float
    log_y_scale: float
    centre_x: float
    centre_y: float

    @property
    def shape(self) -> Floats:
        return floats([[np.exp(self.log_x_scale), 0], [self.shear, np.exp(self.log_y_scale)]])

    @property
    def centre(self) -> Floats:
        return floats([self.centre_x, self.centre_y])


def _log_area(values: Floats) -> tuple[float, Floats]:
    """What is minimised, and its gradient."""
    variables = _Variables(*values)
    gradient = _Variables(log_x_scale=1, shear=0, log_y_scale=1, centre_x=0, centre_y=0)
    return float(variables.log_x_scale + variables.log_y_scale), floats(gradient)


@dataclass(frozen=True, eq=False)
class _Constraints(Columns):
    """One row for each direction and each case: the points at one rotation, or the circle of the least width."""

    direction: Floats
    needed_reach: Floats
    reach_per_centre: Floats  # how much farther the ellipse reaches as its centre moves

    @classmethod
    def of(cls, plane: Floats, tolerances: Tolerances, guess: Floats, direction_count: int) -> "_Constraints":
        directions = circle(np.linspace(0, 2 * np.pi, direction_count, endpoint=False))
        normals = directions @ np.linalg.inv(guess)  # the same directions, in the beam plane
        lengths = np.linalg.norm(normals, axis=1)
        # Off the axis, a pointing error is a little longer in the plane.
        pointing_errors = np.tan(tolerances.pointing_deg * DEG) * (1 + dot(plane, plane))
        rotations_deg = [-tolerances.rotation_deg, 0, tolerances.rotation_deg] if tolerances.rotation_deg else [0.0]

        needed_reach = []
        centre_normals = []
        for rotation_deg in rotations_deg:
            rotated = turned(normals, rotation_deg)
            needed_reach.append((rotated @ plane.T + lengths[:, None] * pointing_errors).max(axis=1))
            centre_normals.append(rotated)
        # The least width is a circle that the ellipse has to hold as well. It moves with the centre.
        needed_reach.append(lengths * semi_axis_of(tolerances.least_width_deg))
        centre_normals.append(np.zeros_like(normals))

        return cls(
            direction=np.tile(directions, (len(needed_reach), 1)),
            needed_reach=np.concatenate(needed_reach),
            reach_per_centre=np.concatenate(centre_normals) @ guess,
        )

    def spare_reach(self, values: Floats) -> Floats:
        """How much farther the ellipse reaches than it has to. None of these may be negative."""
        variables = _Variables(*values)
        reach_x, reach_y = (self.direction @ variables.shape).T
        return floats(np.hypot(reach_x, reach_y) + self.reach_per_centre @ variables.centre - self.needed_reach)

    def spare_reach_jacobian(self, values: Floats) -> Floats:
        variables = _Variables(*values)
        direction_x, direction_y = self.direction.T
        reach_x, reach_y = (self.direction @ variables.shape).T
        reach = np.hypot(reach_x, reach_y)
        by_log_x_scale = reach_x * direction_x * np.exp(variables.log_x_scale) / reach
        by_shear = reach_x * direction_y / reach
        by_log_y_scale = reach_y * reach_y / reach
        return np.column_stack([by_log_x_scale, by_shear, by_log_y_scale, self.reach_per_centre])


def _solved(constraints: _Constraints) -> tuple[Floats, bool]:
    """The best variables, and whether the solver converged."""
    holds_everything: Any = {"type": "ineq", "fun": constraints.spare_reach, "jac": constraints.spare_reach_jacobian}
    # The start is the guess, scaled so that it just meets every constraint.
    scale = float(constraints.needed_reach.max())
    log_scale = np.log(scale)
    start = _Variables(log_x_scale=log_scale, shear=0, log_y_scale=log_scale, centre_x=0, centre_y=0)
    # A long enough needle would slip between the sampled directions, so one pass may change the shape only so far.
    log_bounds = (log_scale - 1.5, log_scale + 0.5)
    length_bounds = (-1.5 * scale, 1.5 * scale)
    result = minimize(
        _log_area,
        floats(start),
        jac=True,
        method="SLSQP",
        bounds=[log_bounds, length_bounds, log_bounds, length_bounds, length_bounds],  # in the order of _Variables
        constraints=holds_everything,
        options={"maxiter": 100, "ftol": 1e-8},
    )
    return result.x, bool(result.success)


def _solved_from_close_by(constraints: _Constraints) -> tuple[Floats, bool]:
    """The solver's time grows with the number of constraints, so it is first given only those that may bind."""
    may_bind = constraints.needed_reach > constraints.needed_reach.max() * (1 - _AMPLE_SPARE_REACH)
    values, solved = _solved(constraints.take(may_bind))
    meets_the_others = (constraints.spare_reach(values)[~may_bind] > 0).all()
    if solved and meets_the_others:
        return values, solved
    return _solved(constraints)


def improved_ellipse(
    plane: Floats, tolerances: Tolerances, guess: Floats, direction_count: int, *, guess_is_close: bool
) -> PlaneEllipse:
    """One pass of the solver, from a guess of the shape. Repeated passes settle on the least ellipse."""
    constraints = _Constraints.of(plane, tolerances, guess, direction_count)
    values, solved = _solved_from_close_by(constraints) if guess_is_close else _solved(constraints)
    best = _Variables(*values)
    axes, semi_axes, _ = np.linalg.svd(guess @ best.shape)
    return PlaneEllipse(centre=guess @ best.centre, shape=axes * semi_axes @ axes.T, solved=solved)
