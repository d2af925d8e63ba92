"""How a test declares what one warning, note or default can do to a verdict.

A place is a function or a field, as "readers/files/decoding.py:decode" or "models/filings.py:BeamEntry.pattern".
A function that has two warnings is declared twice. The test that carries a declaration has to show that it is true.
"""


def _declaration(place, why):
    assert why

    def mark(test):
        test.declared_places = [*getattr(test, "declared_places", []), place]
        return test

    return mark


def cannot_change_a_verdict(place, why):
    """Whatever the truth behind it is, no station or beam that should fail can pass."""
    return _declaration(place, why)


def reaches_the_verdict(place, why):
    """It comes with a doubt, or leaves a value unknown, so a rule that hangs on it is not evaluated."""
    return _declaration(place, why)


def is_the_users_choice(place, why):
    """It can change a verdict, but it only does what the user's own files say, by the documented meaning."""
    return _declaration(place, why)
