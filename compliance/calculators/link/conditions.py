"""The two conditions under which each leg is worked out."""

from typing import NamedTuple


class Condition(NamedTuple):
    """How the items of one condition are named."""

    key_prefix: str
    label: str


CLEAR_SKY = Condition(key_prefix="clear_", label="clear sky")
FADE = Condition(key_prefix="", label="in the fade")
