"""BSS-NEIGHBOUR. Straight down, the spreading loss is 162.066 dB."""

import pytest

import compliance
from tests.helpers import filing, points


def at(longitude):
    return {"test_points": points([(0, longitude)])}


@pytest.mark.parametrize(
    ("spacing", "limit"),
    [
        (0.1, -147),
        (1.2, -135.7),
        (3.2, -136.7 + 1.66 * 9),
        (5.2, -129.2 + 25 * 0.69897),
        (9.1, -129.2 + 25 * 0.94939),
        (9.2, None),
    ],
)
def test_the_mask_toward_a_neighbour(spacing, limit):
    theirs = filing("theirs.json", spacing, administration="BBB", channels=[6], **at(0))
    findings = compliance.check([filing(), theirs], select="BSS-NEIGHBOUR").findings
    if limit is None:
        assert not findings
        return
    assert (findings[0].value, findings[0].limit) == pytest.approx((58 - 162.066, limit), abs=0.001)
    assert findings[0].status == "warn"
    assert "agreement of BBB" in findings[0].remedy
    assert "protection margin" in findings[0].message


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({"administration": "aaa"}, None),
        ({"channels": [7]}, None),
        ({"region": 2}, None),
        ({"channels": None}, "not_evaluated"),
        (at(40), "pass"),
    ],
)
def test_who_is_a_neighbour(changes, status):
    theirs = filing("theirs.json", 3, **{"administration": "BBB"} | changes)
    findings = [
        f for f in compliance.check([filing(), theirs], select="BSS-NEIGHBOUR").findings if f.file == "filing.json"
    ]
    assert [finding.status for finding in findings] == [status] * bool(status)
