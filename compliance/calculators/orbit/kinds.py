"""The kinds of orbit that can be designed. They stand apart so that the help can list them without loading NumPy."""

from enum import StrEnum


class OrbitKind(StrEnum):
    sun_synchronous = "sun-synchronous"
    recurrent = "recurrent"
    near_recurrent = "near-recurrent"
    sub_synchronous = "sub-synchronous"
    super_synchronous = "super-synchronous"
    synchronous = "synchronous"
    geostationary = "geostationary"
