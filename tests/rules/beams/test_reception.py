"""BSS-PFD-EDGE and BSS-CN."""

import numpy as np
import pytest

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
