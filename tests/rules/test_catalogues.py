from compliance.rules.beams.catalogue import BEAM_RULES, NEIGHBOUR_RULES
from compliance.rules.shipped import shipped_criteria
from compliance.rules.stations.catalogue import STATION_RULES


def test_every_rule_that_is_listed_is_run():
    assert sorted(shipped_criteria().rule_codes) == sorted([*STATION_RULES, *BEAM_RULES, *NEIGHBOUR_RULES])
