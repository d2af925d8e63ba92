"""The notices that --administration and --network ask for."""

from collections.abc import Callable, Sequence

from compliance.notation.numbers import tidy_name
from compliance.notation.wording import listed, quoted
from compliance.problems import InputError, Problem, suggestion
from compliance.readers.sns.joins import Notice

_MOST_LISTED = 200  # there are about as many administrations


def _key(name: str) -> str:
    return tidy_name(name).casefold()


def _matching(
    notices: list[Notice], asked: Sequence[str], name_of: Callable[[Notice], str], *, flag: str, among: str, file: str
) -> list[Notice]:
    if not asked:
        return notices
    names = sorted({name_of(notice) for notice in notices} - {""})
    known = {_key(name) for name in names}
    there_is = listed([quoted(name) for name in names], most=_MOST_LISTED) or "none"
    problems = [
        Problem(file, None, None, f"{flag} {quoted(name)} is not among {among}: {there_is}{suggestion(name, names)}")
        for name in asked
        if _key(name) not in known
    ]
    if problems:
        raise InputError(*problems)
    wanted = {_key(name) for name in asked}
    return [notice for notice in notices if _key(name_of(notice)) in wanted]


def chosen(notices: list[Notice], administrations: Sequence[str], networks: Sequence[str], file: str) -> list[Notice]:
    """Names are matched whole, in either case. Raises InputError for one that matches nothing."""
    notices = _matching(
        notices,
        administrations,
        lambda notice: notice.row.adm,
        flag="--administration",
        among="the ITU symbols of its administrations",
        file=file,
    )
    among = "its geostationary networks"
    if administrations:
        among += f" of {listed([name.upper() for name in administrations])}"
    return _matching(notices, networks, lambda notice: notice.network, flag="--network", among=among, file=file)
