"""The Regions of Nos. 5.3 to 5.9, at places whose Region is common knowledge."""

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from pyproj import Geod

from compliance.geography.borders import find_country
from compliance.geography.land import land_of
from compliance.geography.regions import possible_regions

SPHERE = Geod(a=6371000, b=6371000)
PLACES = {
    1: {
        "London": (51.5, -0.1), "Reykjavík": (64.1, -21.9), "Ísafjörður": (66.07, -23.13), "Jan Mayen": (71.0, -8.3),
        "Longyearbyen": (78.2, 15.6), "Flores, Azores": (39.45, -31.2), "Praia": (14.9, -23.5),
        "Ascension": (-7.9, -14.4), "Tristan da Cunha": (-37.1, -12.3), "Cape Town": (-33.9, 18.4),
        "Port Louis": (-20.2, 57.5), "Réunion": (-21.1, 55.5), "Mahé": (-4.6, 55.5), "Crozet": (-46.4, 51.8),
        "Muscat": (23.6, 58.4), "Salalah": (17.0, 54.1), "Khasab": (26.18, 56.25), "Dubai": (25.27, 55.3),
        "Doha": (25.3, 51.53), "Kuwait": (29.37, 47.98), "Baghdad": (33.3, 44.4), "Ankara": (39.9, 32.9),
        "Van": (38.5, 43.4), "Kars": (40.6, 43.1), "Tbilisi": (41.7, 44.8), "Yerevan": (40.18, 44.51),
        "Baku": (40.4, 49.9), "Luhansk": (48.57, 39.3), "Ryazan": (54.6, 39.9), "Astana": (51.2, 71.4),
        "Baikonur": (45.96, 63.3), "Tashkent": (41.3, 69.3), "Bishkek": (42.9, 74.6), "Dushanbe": (38.6, 68.8),
        "Mary": (37.6, 61.8), "Ulaanbaatar": (47.9, 106.9), "Dalanzadgad": (43.57, 104.4),
        "Vladivostok": (43.1, 131.9), "Yuzhno-Sakhalinsk": (46.96, 142.7), "Petropavlovsk": (53.0, 158.65),
        "Bering Island": (55.2, 166.0), "Anadyr": (64.7, 177.5), "Provideniya": (64.42, -173.23),
        "Wrangel Island": (71.2, -179.5), "Kara Sea": (76, 75), "north of Chukotka": (80, -175),
        "Neumayer": (-70.7, -8.3), "Syowa": (-69.0, 39.6),
    },
    2: {
        "Washington": (38.9, -77.0), "Nuuk": (64.2, -51.7), "Ittoqqortoormiit": (70.5, -22.0),
        "Station Nord": (81.6, -16.7), "St John's": (47.6, -52.7), "Bermuda": (32.3, -64.8), "Cayenne": (4.9, -52.3),
        "Fernando de Noronha": (-3.85, -32.4), "Trindade": (-20.5, -29.3), "South Georgia": (-54.3, -36.5),
        "Honolulu": (21.3, -157.9), "Johnston": (16.7, -169.5), "Attu": (52.9, 173.2), "Adak": (51.9, -176.6),
        "Nome": (64.5, -165.4), "Savoonga": (63.69, -170.48), "Utqiagvik": (71.3, -156.8),
        "Easter Island": (-27.1, -109.4), "Clipperton": (10.3, -109.2), "Galápagos": (-0.7, -90.3),
        "Palmer": (-64.8, -64.1),
    },
    3: {
        "Tehran": (35.7, 51.4), "Tabriz": (38.1, 46.3), "Ahvaz": (31.3, 48.7), "Bushehr": (28.97, 50.84),
        "Kish": (26.53, 53.98), "Mashhad": (36.3, 59.6), "Kabul": (34.5, 69.2), "Karachi": (24.9, 67.0),
        "Malé": (4.2, 73.5), "Rodrigues": (-19.7, 63.4), "Diego Garcia": (-7.3, 72.4), "Kerguelen": (-49.35, 70.2),
        "Ürümqi": (43.8, 87.6), "Harbin": (45.8, 126.5), "Mohe": (52.97, 122.5), "Seoul": (37.6, 127.0),
        "Sapporo": (43.1, 141.35), "Wakkanai": (45.41, 141.67), "Guam": (13.5, 144.8), "Wake": (19.3, 166.6),
        "Suva": (-18.1, 178.4), "Apia": (-13.8, -171.8), "Kiritimati": (1.9, -157.4), "Papeete": (-17.5, -149.6),
        "Nuku Hiva": (-8.9, -140.1), "Pitcairn": (-25.1, -130.1), "Chatham": (-44.0, -176.5),
        "McMurdo": (-77.85, 166.7), "Mawson": (-67.6, 62.9),
    },
}  # fmt: skip


def regions_at(latitude, longitude):
    possible = possible_regions(np.array([latitude], float), np.array([longitude], float))
    return [region for region, places in possible.items() if places[0]]


@pytest.mark.parametrize("region", PLACES)
def test_known_places(region):
    assert {name: regions_at(*place) for name, place in PLACES[region].items()} == {
        name: [region] for name in PLACES[region]
    }


@pytest.mark.parametrize(
    ("place", "regions"),
    [
        ((50.27, 127.53), [1, 3]),  # Blagoveshchensk, across the river from Heihe
        ((38.44, 48.87), [1, 3]),  # Astara, a town on both sides of Iran's border
        ((65.77, -169.0), [1, 2, 3]),  # between the Diomedes, where all three meet
        ((41.5, 50.8), [1, 3]),  # a platform in the Caspian
        ((44.0, 145.8), [1, 3]),  # Kunashir
        ((25.88, 55.03), [1, 3]),  # Abu Musa
        ((90, 100), [1, 2]),
        ((-90, 0), [1, 2, 3]),
    ],
)
def test_near_a_boundary_either_region_is_accepted(place, regions):
    assert regions_at(*place) == regions


@pytest.mark.parametrize(
    ("start", "end", "left", "right"),
    [
        ((-60, 60), (10, 60), 1, 3),
        ((-60, -20), (-10, -20), 2, 1),
        ((-10, -20), (40, -50), 2, 1),
        ((40, -50), (72, -10), 2, 1),
        ((72, -10), (80, -10), 2, 1),
        ((-60, -120), (10, -120), 3, 2),
        ((10, -170), (50, 165), 3, 2),
    ],
)
def test_the_legs_are_great_circles(start, end, left, right):
    azimuth, _, length_m = SPHERE.inv(start[1], start[0], end[1], end[0])
    for share in (0.1, 0.5, 0.9):
        longitude, latitude, back = SPHERE.fwd(start[1], start[0], azimuth, share * length_m)
        for rightward_km, expected in [(-30, [left]), (-19, [left, right]), (19, [left, right]), (30, [right])]:
            x, y, _ = SPHERE.fwd(longitude, latitude, back - 90, rightward_km * 1000)
            assert regions_at(y, x) == sorted(expected)


def test_line_c_follows_the_tenth_parallel():
    assert [regions_at(latitude, -145) for latitude in (9.7, 10.1, 10.3)] == [[3], [2, 3], [2]]


@pytest.mark.parametrize(
    ("region", "codes"), [(1, "ARM AZE GEO KAZ KGZ MNG RUS TJK TUR TKM UKR UZB OMN ISL CPV"), (3, "IRN CHN JPN AFG")]
)
def test_all_of_a_country_may_be_in_its_region(region, codes):
    for code in codes.split():
        longitude, latitude = shapely.get_coordinates(find_country(code).polygons)[::7].T
        assert possible_regions(latitude, longitude)[region].all(), code


@given(st.floats(-90, 90), st.floats(-180, 180))
def test_every_place_has_a_region_however_its_longitude_is_counted(latitude, longitude):
    assert regions_at(latitude, longitude)
    assert regions_at(latitude, round(longitude)) == regions_at(latitude, round(longitude) % 360)


def test_distances_to_land_are_in_kilometres_at_any_latitude():
    for code, azimuth, extreme in [("LKA", 180, np.argmin), ("ISL", 180, np.argmin), ("GRL", 0, np.argmax)]:
        vertices = shapely.get_coordinates(find_country(code).polygons)
        tip = vertices[extreme(vertices[:, 1])]
        longitude, latitude, _ = SPHERE.fwd([tip[0]] * 2, [tip[1]] * 2, [azimuth] * 2, [19_000, 21_000])
        assert land_of((code,)).is_near(np.array(latitude), np.array(longitude), 20).tolist() == [True, False]


@pytest.mark.parametrize("blank", ["n/a", "N.A.", "#N/A", "<NA>"])
def test_a_blank_is_not_namibia(blank):
    assert find_country("NA").name == "Namibia"
    with pytest.raises(ValueError, match="is not a known country"):
        find_country(blank)
