"""The notes about KML files, shapefiles and archives of them."""

import compliance
from tests.area_files import box, shapefile_parts, zipped
from tests.audit.declarations import is_the_users_choice
from tests.helpers import filing, write

NEAR, FAR = [box(0, 0, 1, 1)], [box(20, 20, 21, 21)]


def check(files):
    write("a.zip", zipped(files))
    results = compliance.check(filing(service_area={"file": "a.zip"}), select=["BSS-COVERAGE"])
    return results.exit_code, " ".join(note["message"] for note in results.to_dict()["assumptions"])


@is_the_users_choice("readers/areas/shapefiles.py:read_shapefile", "no map shows a record that its file has deleted")
def test_a_deleted_record():
    files = shapefile_parts(NEAR, FAR, names=["Near", "Far"])
    assert check(files)[0] == 1
    exit_code, notes = check(files | {"a.dbf": files["a.dbf"].replace(b" Far", b"*Far")})
    assert exit_code == 0
    assert "marked as deleted: 2" in notes


@is_the_users_choice("readers/areas/zipped_shapes.py:read_zipped_shapes", "every file of the archive is in the area")
def test_several_shapefiles_in_an_archive():
    assert check(shapefile_parts(NEAR))[0] == 0
    exit_code, notes = check(shapefile_parts(NEAR) | shapefile_parts(FAR, stem="b"))
    assert exit_code == 1
    assert "a.shp and b.shp" in notes
