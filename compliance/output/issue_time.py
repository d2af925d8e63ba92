"""The time that a report says it was made."""

import os
from datetime import UTC, datetime

from compliance.notation.wording import quoted
from compliance.problems import InputError


def issue_time() -> datetime:
    """Now, or SOURCE_DATE_EPOCH where that is set."""
    epoch = os.environ.get("SOURCE_DATE_EPOCH", "")
    if not epoch.strip():
        return datetime.now(UTC).replace(microsecond=0)
    try:
        return datetime.fromtimestamp(int(epoch), UTC)
    except (ValueError, OverflowError, OSError):
        raise InputError(
            f"the environment variable SOURCE_DATE_EPOCH is {quoted(epoch)}; "
            "set it to a whole number of seconds since 1970, such as 1800000000, or unset it"
        ) from None
