"""The width of a beam's emission, from its designator (Radio Regulations, Appendix 1)."""

from compliance.models.filings import BeamEntry
from compliance.notation.emissions import emission_widths
from compliance.notation.wording import quoted
from compliance.problems import Log
from compliance.readers.files.documents import Document
from compliance.readers.files.keys import Key


def emission_width_mhz(document: Document, key: Key, entry: BeamEntry, log: Log) -> float | None:
    """The widest that the filing states, or None. The rules also try any other number that may be a width."""
    if entry.emission is None:
        return None
    widths = emission_widths(entry.emission)
    widest_mhz = max(widths.stated_mhz, default=None)
    if not widths.is_all_read:
        taken = "that of the Plan's channels" if widest_mhz is None else f"{widest_mhz:g} MHz"
        message = f"{quoted(entry.emission)} is not just a designator such as 27M0G7W; the width is taken as {taken}"
        if widths.possible_mhz:
            message += f", or as {max(widths.possible_mhz):g} MHz if that is more"
        log.warnings.append(document.problem((*key, "emission"), message))
    return widest_mhz
