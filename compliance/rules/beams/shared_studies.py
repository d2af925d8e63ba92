"""What is worked out for a beam, or for a beam and a neighbour, is kept for the other rules and beams that need it."""

from collections.abc import Callable, Hashable
from functools import lru_cache, wraps
from typing import TypeVar
from weakref import WeakKeyDictionary

from compliance.rules.beams.study import BeamStudy

Result = TypeVar("Result")
Source = TypeVar("Source", bound=Hashable)
Target = TypeVar("Target", bound=Hashable)


def once_a_study(work: Callable[[BeamStudy], Result]) -> Callable[[BeamStudy], Result]:
    """Keeps a function's result for as long as the study lasts. The result must not hold the study."""
    results: WeakKeyDictionary[BeamStudy, Result] = WeakKeyDictionary()

    @wraps(work)
    def remembering(study: BeamStudy) -> Result:
        if study not in results:
            results[study] = work(study)
        return results[study]

    return remembering


def once_a_pair(
    work: Callable[[Source, list[Target]], list[Result]],
) -> Callable[[Source, list[Target]], list[Result]]:
    """Keeps what a source of interference does to each neighbour, for the next rule or the network's next beam.

    The work gives a result for each of some neighbours, and is asked only for those that have none yet.
    Sources are judged in turn, so only the latest two are kept: one as filed, and one as a remedy would change it.
    """

    @lru_cache(maxsize=2)
    def results_of(source: Source) -> dict[Target, Result]:
        return {}

    @wraps(work)
    def remembering(source: Source, neighbours: list[Target]) -> list[Result]:
        results = results_of(source)
        if new := [neighbour for neighbour in neighbours if neighbour not in results]:
            results.update(zip(new, work(source, new), strict=True))
        return [results[neighbour] for neighbour in neighbours]

    return remembering
