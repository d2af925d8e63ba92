"""The warnings and defaults of a station's aim."""

import compliance
from tests.audit.declarations import cannot_change_a_verdict, reaches_the_verdict
from tests.helpers import only, table

STRONG = {"eirp_dbw": 45}  # due east, it is 2 dB over the limit of F1249-ARC


@reaches_the_verdict("readers/stations/aim.py:_check_far_end_of_missing_aim", "The aim stays unknown.")
def test_a_far_end_on_the_station():
    results = compliance.check(table(STRONG | {"azimuth_deg": "", "rx_latitude": 0, "rx_longitude": 47}))
    assert "so it gives no aim" in results.warnings[0].message
    assert only(results, "F1249-ARC").status == "not_evaluated"


@reaches_the_verdict("readers/stations/aim.py:_doubt_azimuth_off_far_end", "Both azimuths are judged.")
@cannot_change_a_verdict(
    "readers/stations/aim.py:_doubt_azimuth_off_far_end", "A blank beamwidth is the narrowest, which excuses no miss."
)
def test_an_azimuth_that_misses_the_far_end():
    results = compliance.check(table(STRONG | {"azimuth_deg": 0, "rx_latitude": 0, "rx_longitude": 47.1}))
    assert "the far end lies at 90.00°" in results.warnings[0].message
    assert (only(results, "F1249-ARC").status, results.exit_code) == ("not_evaluated", 3)
