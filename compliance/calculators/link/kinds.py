"""The kinds of leg, and the two conditions under which each is worked out."""

from enum import StrEnum
from typing import NamedTuple


class LegKind(StrEnum):
    """The values are the names of the tables in a budget file."""

    uplink = "uplink"
    downlink = "downlink"
    hop = "hop"


class Condition(NamedTuple):
    """How the items of one condition are named."""

    key_prefix: str
    label: str


CLEAR_SKY = Condition(key_prefix="clear_", label="clear sky")
FADE = Condition(key_prefix="", label="in the fade")
