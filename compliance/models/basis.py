"""How well a figure is established."""

from enum import IntFlag


class Basis(IntFlag):
    """From the strongest to the weakest. A finding rests on several figures, and so holds several of these."""

    PRIMARY = 1
    CONFIRMED = 2
    SECONDARY = 4
    OURS = 8
    UNCONFIRMED = 16
    OVERRIDDEN = 32

    @classmethod
    def named(cls, word: str) -> "Basis":
        """By the word that criteria.toml has for it."""
        return cls[word.upper()]

    @property
    def word(self) -> str:
        """That of the weakest which it holds."""
        return _WORDS[max(self)]


_WORDS = {
    Basis.PRIMARY: "primary",
    Basis.CONFIRMED: "confirmed by the administration",
    Basis.SECONDARY: "secondary",
    Basis.OURS: "ours",
    Basis.UNCONFIRMED: "unconfirmed",
    Basis.OVERRIDDEN: "overridden",
}
