"""BSS-PFD-EDGE and BSS-CN."""

from dataclasses import replace

import numpy as np
import pytest

from compliance.physics import propagation
from tests.helpers import ellipse, judge_beam, points

LONDON = {"satellite": 0, "test_points": points([(51.5, -0.14)]), "ellipse": ellipse(51.5, -0.14, 1, 1, 0)}


def test_the_reception_rules_by_hand():
    import itur

    # London sees 0°E at 31.08° and 38,506 km: 162.703 dB of spreading. Channel 5 is 11,804.2 MHz.
    with np.errstate(all="ignore"):
        loss_db = itur.atmospheric_attenuation_slant_path(51.5, -0.14, 11.8042, 31.08, 0.3, 0.6, eta=0.65).value
    pfd = 58 - 162.703 - loss_db
    # C/N = pfd + 10 log(λ²/4π) + G/T − 10 log k − 10 log 27 MHz
    ratio = pfd - 42.897 + 11 + 228.599 - 74.314
    for rule, value, limit in (("BSS-PFD-EDGE", pfd, -108), ("BSS-CN", ratio, 14)):
        assert judge_beam(rule, **LONDON).value == pytest.approx(value, abs=0.01)
        statuses = [judge_beam(rule, **LONDON, eirp_dbw=58 + limit - value + step).status for step in (0.02, -0.02)]
        assert statuses == ["pass", "warn"]
    needed_m = judge_beam("BSS-CN", **LONDON).details["dish_needed_m"]
    assert needed_m == pytest.approx(0.6 * 10 ** ((14 - ratio) / 20), abs=0.002)


def test_a_receiver_by_its_parts_gets_the_sky_noise():
    parts = {"diameter_m": 0.6, "noise_figure_db": 1.0, "ground_noise_k": 0}
    # 35.54 dBi over the amplifier's 75.1 K alone would be 16.78 dB/K. Over 1 dB of rain and cloud adds over 57 K.
    quiet = judge_beam("BSS-CN", **LONDON, receiver={"g_over_t_db_k": 16.78}).value
    assert 2.4 < quiet - judge_beam("BSS-CN", **LONDON, receiver=parts).value < 3.5


def test_the_area_is_sampled_and_not_only_its_points():
    area = {"latitude": 51.5, "longitude": -0.14, "semi_major_km": 250, "semi_minor_km": 250, "azimuth_deg": 0}
    finding = judge_beam("BSS-CN", **LONDON, service_area=area)
    assert finding.details["points_studied"] > 200
    assert finding.value < judge_beam("BSS-CN", **LONDON).value - 1


def test_below_five_degrees_there_is_no_pass():
    low = {"test_points": points([(70, 0), (78, 0)]), "ellipse": ellipse(72, 0, 2, 2, 0), "eirp_dbw": 70}
    finding = judge_beam("BSS-CN", **low)
    assert (finding.status, finding.value) == ("not_evaluated", None)
    assert "from 5° to 90°" in finding.message
    assert judge_beam("BSS-CN", **low | {"eirp_dbw": 50}).status == "warn"


def london_loss_db(frequency_ghz=11.8042, dish_m=0.6, eta=0.65, **keywords):
    """Gas, cloud, rain, scintillation and their total, from itur's own sum."""
    import itur

    with np.errstate(all="ignore"):
        terms = itur.atmospheric_attenuation_slant_path(
            51.5, -0.14, frequency_ghz, 31.08, 0.3, dish_m, eta=eta, return_contributions=True, **keywords
        )
    return [float(term.value) for term in terms]


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"channels": [1, 40]}, {"frequency_ghz": 12.4755}),
        ({"polarization": "horizontal"}, {"tau": 0}),
        ({"polarization": "vertical"}, {"tau": 90}),
        ({"test_points": [{"latitude": 51.5, "longitude": -0.14, "altitude_m": 900}]}, {"hs": 0.9}),
        ({"receiver": {"g_over_t_db_k": 11, "diameter_m": 20, "efficiency": 0.2}}, {"dish_m": 20, "eta": 0.2}),
    ],
)
def test_what_the_filing_says_reaches_the_rain_model(changes, path):
    finding = judge_beam("BSS-PFD-EDGE", **LONDON | changes)
    assert finding.value == pytest.approx(58 - 162.703 - london_loss_db(**path)[-1], abs=0.002)


def test_the_noise_of_a_receiver_s_parts_by_hand():
    parts = {"diameter_m": 0.9, "efficiency": 0.5, "noise_figure_db": 1, "feeder_loss_db": 1, "ground_noise_k": 40}
    gas_db, cloud_db, rain_db, _, total_db = london_loss_db(dish_m=0.9, eta=0.5)
    passed = 10 ** (-(gas_db + cloud_db + rain_db) / 10)
    # The feeder and the amplifier make a noise figure of 2 dB, or 169.62 K. The dish has 37.922 dBi.
    system_k = 275 * (1 - passed) + 2.7 * passed + 40 + 169.62
    ratio_db = 58 - 162.703 - total_db - 42.897 + 37.922 - 10 * np.log10(system_k) + 228.599 - 74.314
    assert judge_beam("BSS-CN", **LONDON, receiver=parts).value == pytest.approx(ratio_db, abs=0.01)


def test_region_2_has_its_own_raster_receiver_and_limit():
    # Channel 5 is 12,282.32 MHz and 24 MHz wide, and the reference G/T is 10 dB/K.
    pfd = 58 - 162.703 - london_loss_db(frequency_ghz=12.28232)[-1]
    edge = judge_beam("BSS-PFD-EDGE", **LONDON, region=2)
    assert (edge.value, edge.limit) == pytest.approx((pfd, -107), abs=0.01)
    assert judge_beam("BSS-CN", **LONDON, region=2).value == pytest.approx(
        pfd - 43.241 + 10 + 228.599 - 73.802, abs=0.01
    )


@pytest.mark.parametrize("rule", ["BSS-PFD-EDGE", "BSS-CN"])
def test_the_weakest_point_counts(rule):
    finding = judge_beam(rule, **LONDON | {"test_points": points([(51.5, -0.14), (51.5, 6), (51.5, 1)])})
    assert (finding.status, finding.details["longitude"]) == ("warn", 6)


@pytest.mark.parametrize("rule", ["BSS-PFD-EDGE", "BSS-CN"])
def test_an_area_wholly_below_five_degrees_is_not_evaluated(rule):
    finding = judge_beam(rule, test_points=points([(78, 0)]), ellipse=ellipse(72, 0, 2, 2, 0))
    assert finding.status == "not_evaluated"
    assert finding.message == "cannot be evaluated: P.618 holds from 5° to 90° of elevation, and P1 lies lower"


def test_a_point_without_climate_data_leaves_no_pass(monkeypatch):
    slant_path = propagation.slant_path

    def with_a_gap(*site, **path):
        return replace(slant_path(*site, **path), known=np.array([True, False]))

    monkeypatch.setattr(propagation, "slant_path", with_a_gap)
    finding = judge_beam("BSS-CN", **LONDON | {"test_points": points([(51.5, -0.14), (52, 0)])})
    assert finding.status == "not_evaluated"
    assert "the climate maps have no data at P2" in finding.message
