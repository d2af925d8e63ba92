"""The assumption and the default of BSS-MARGIN."""

import compliance
from tests.audit.declarations import cannot_change_a_verdict, is_the_users_choice
from tests.helpers import write
from tests.rules.beams.networks import drawn, first_finding, ours, reference, victim


def judged(own, select="BSS-MARGIN"):
    results = compliance.check([ours(**own), victim(polarization="right")], select=select)
    notes = [note["message"] for note in results.to_dict()["assumptions"] if "cross-polar" in note["message"]]
    return results.findings[0], notes


@is_the_users_choice(
    "results/beam_defaults.py:_note_cross_polar", "the file gives no cross-polar diagram, and the figure can be set"
)
def test_the_cross_polar_gain_of_a_shaped_beam(cli):
    own = drawn(cli, ours())
    finding, (note,) = judged(own)
    assert finding.status == "pass"
    assert 'beam "B" has no cross-polar diagram, so BSS-MARGIN takes that gain as 30 dB under the peak' in note
    assert judged({})[1] == judged(own, select="BSS-NEIGHBOUR")[1] == []

    write("compliance.toml", "[rules.BSS-MARGIN]\nassumed_cross_polar_db = -5")
    finding, (note,) = judged(own)
    assert (finding.status, finding.basis, "5 dB under the peak" in note) == ("warn", "overridden", True)
    assert judged({})[0].basis == "unconfirmed"


@cannot_change_a_verdict("models/filings.py:TestPoint.reference_margin_db", "0 dB gives the greatest fall")
def test_a_missing_reference_margin():
    assumed_db = first_finding(ours(), victim()).value
    falls_db = [first_finding(ours(), victim(**reference(margin_db))).value for margin_db in (-30, -1, 0, 1, 30)]
    assert max(falls_db) == falls_db[2] == assumed_db


@cannot_change_a_verdict("models/filings.py:BeamEntry.alternative_set", "without it every beam is summed")
def test_beams_that_are_not_said_to_be_alternatives():
    def fall_db(**keys):
        return first_finding(ours(siblings=[{"name": "C"} | keys], **keys), victim()).value

    assert fall_db() > fall_db(alternative_set="S") == first_finding(ours(), victim()).value
