"""Two neighbouring networks, for the tests of BSS-MARGIN."""

import json

import compliance
from tests.helpers import ellipse, write

TEST_POINT = {"name": "P", "latitude": 47, "longitude": 18}
VICTIM = {"name": "V", "ellipse": ellipse(48, 16, 1.0, 0.8, 20), "test_points": [TEST_POINT]}
OURS = {"name": "B", "ellipse": ellipse(46, 20, 1.2, 0.8, 150), "test_points": [{"latitude": 46, "longitude": 20}]}
SIGNAL = {"channels": [5], "eirp_dbw": 58.5, "polarization": "left"}


def network(name, administration, satellite, beams, region=1):
    """None leaves a key of a beam out."""
    beams = [{key: value for key, value in (SIGNAL | beam).items() if value is not None} for beam in beams]
    head = {"administration": administration, "network": "N", "region": region, "orbital_longitude_deg": satellite}
    return write(name, json.dumps(head | {"beams": beams}, indent=1))


def victim(file="victim.json", administration="VVV", satellite=5, **changes):
    return network(file, administration, satellite, [VICTIM | changes])


def ours(satellite=11, siblings=(), **changes):
    return network("ours.json", "AAA", satellite, [OURS | changes, *(OURS | sibling for sibling in siblings)])


def reference(margin_db):
    return {"test_points": [TEST_POINT | {"reference_margin_db": margin_db}]}


def first_finding(*paths, rule="BSS-MARGIN", **options):
    """That of the first beam of the first file, or None."""
    results = compliance.check(list(paths), select=rule, **options)
    assert not results.errors, results.errors[0]
    found = [finding for finding in results.findings if finding.file == str(paths[0])]
    return found[0] if found else None


def drawn(cli, path, levels_db=()):
    """The keys that give a filing's elliptical beam as a shaped one."""
    file = f"{path.stem}.gxt"
    assert cli("beam footprint -f gxt -o", file, path, *(f"--level={level}" for level in levels_db)).status == 0
    return {"ellipse": None, "contours": {"file": file}}
