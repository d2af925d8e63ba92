"""A figure that is known only to lie between two bounds, as a gain is between two contours."""

from typing import NamedTuple

import numpy as np

from compliance.physics.arrays import Floats, Ints, Values


class Bounded(NamedTuple):
    """An entry for each point. Rules judge by the bounds, and tables show the value between them."""

    least: Floats  # −∞ where nothing bounds it from below
    shown: Floats
    most: Floats

    @classmethod
    def exactly(cls, values: Floats) -> "Bounded":
        return cls(least=values, shown=values, most=values)

    @classmethod
    def end_to_end(cls, parts: list["Bounded"]) -> "Bounded":
        return cls(*(np.concatenate(bounds) for bounds in zip(*parts, strict=True)))

    def take(self, points: slice | Ints) -> "Bounded":
        return Bounded(least=self.least[points], shown=self.shown[points], most=self.most[points])

    def plus(self, term: Values) -> "Bounded":
        return Bounded(least=self.least + term, shown=self.shown + term, most=self.most + term)
