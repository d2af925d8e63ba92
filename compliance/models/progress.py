"""How a long run tells its caller where it has got to."""

from collections.abc import Callable

# It is told what is being done, and what share of the work is finished, from 0 to 1.
Progress = Callable[[str, float], None]


def no_progress(doing: str, done: float) -> None:
    """For a caller that shows no progress."""


def share_of(progress: Progress, *, start: float, share: float) -> Progress:
    """The progress of one step, which takes up ``share`` of the whole from ``start`` on."""
    return lambda doing, done: progress(doing, start + share * done)
