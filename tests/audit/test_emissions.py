"""The warning about a beam's emission."""

import compliance
from tests.audit.declarations import reaches_the_verdict
from tests.helpers import filing


@reaches_the_verdict("readers/filings/emissions.py:emission_width_mhz", "a number that may be a width is tried too")
def test_an_emission_that_is_no_designator():
    for emission, channel, exit_code in [("72MOG7W", 40, 3), ("72MOG7W", 20, 0), ("DVB-S2", 40, 0)]:
        results = compliance.check(filing(emission=emission, channels=[channel]), select="BSS-BAND")
        assert "a designator such as 27M0G7W" in results.warnings[0].message
        assert results.exit_code == exit_code
