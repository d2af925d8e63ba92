"""Each remedy is read from its words, applied to the filing, and checked against every rule."""

import math
import re
import subprocess
import sys

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import compliance
from tests.helpers import DATA, ROOT, at, ellipse, filing, judge_beam, only, points

ADVICE = {"BSS-GAIN", "BSS-OVERSIZE", "BSS-RATIO", "BSS-ECLIPSE", "BSS-CONTOURS", "BSS-TEST-POINTS"}
FLOORS = ["BSS-PFD-EDGE", "BSS-CN"]
LONDON = {"test_points": points([(51.5, -0.14)]), "ellipse": ellipse(51.5, -0.14, 1, 1, 0)}
# These are for a person to work out, and give no figure to apply.
WITHOUT_FIGURES = ("seek ", "trim ", "carry ", "share ", "check ", "leave out ", "correct ")
OBSTACLES = ("to ", "no ", "this rule needs ")


def signed(number, hemisphere):
    return -float(number) if hemisphere in "SW" else float(number)


def numbers(text):
    return [int(number) for number in re.findall(r"\d+", text)]


def applied(option, keys, beam):
    """The filing's keys after one option of a remedy. ``beam`` is its ellipse, as filed or fitted."""
    keys = dict(keys)
    for step in re.split(r" and (?=[a-z])", option):
        if found := re.fullmatch(r"(raise|lower) the e\.i\.r\.p\. by ([\d.]+) dB", step):
            keys["eirp_dbw"] += float(found[2]) * (1 if found[1] == "raise" else -1)
        elif found := re.fullmatch(r"move the satellite (?:east|west) to ([\d.]+)°([EW])", step):
            keys["satellite"] = signed(*found.groups())
        elif found := re.fullmatch(r"file the beam (.+)°([NS]) (.+)°([EW]), (.+)° × (.+)°, orientation (.+)°", step):
            aim = signed(found[1], found[2]), signed(found[3], found[4])
            keys["ellipse"] = ellipse(*aim, *map(float, found.groups()[4:]))
        elif found := re.fullmatch(r"widen (the minor axis|both axes) to ([\d.]+)°", step):
            widths = ["minor_deg", "major_deg"] if found[1] == "both axes" else ["minor_deg"]
            keys["ellipse"] = beam._asdict() | dict.fromkeys(widths, float(found[2]))
        elif found := re.fullmatch(r"declare ([\d.]+) dBi", step):
            keys["gain_dbi"] = float(found[1])
        elif step.startswith("drop channel"):
            keys["channels"] = [channel for channel in keys["channels"] if channel not in numbers(step)]
        elif step.startswith("use channel"):
            keys["channels"] = numbers(step)
        elif found := re.fullmatch(r"narrow the emission to (\d+) MHz", step):
            keys["emission"] = f"{found[1]}M0G7W"
        else:
            dish_m = float(re.fullmatch(r"receive with a ([\d.]+) m dish", step)[1])
            if dish_m > 5:
                return None
            keys["receiver"] = {"diameter_m": dish_m, "g_over_t_db_k": 11 + 20 * math.log10(dish_m / 0.6)}
    return keys


def run(keys, others):
    results = compliance.check([filing(**keys), *others])
    assert not [error for error in results.errors if error.column != "region"]
    return {each.rule: each for each in results.findings if each.file == "filing.json"}, results


@st.composite
def filings(draw):
    latitude, longitude = draw(st.sampled_from([(48, 16), (60, 25), (4, 10), (55, 100), (-25, 28)]))
    major_deg = draw(st.sampled_from([0.5, 0.7, 1.3, 2.5]))
    beam = ellipse(latitude, longitude, major_deg, major_deg / draw(st.sampled_from([1, 2.5])), 20)
    north, east = draw(st.integers(-3, 3)), draw(st.integers(-5, 5))
    return {
        "satellite": longitude + draw(st.integers(-55, 55)),
        "ellipse": draw(st.sampled_from([beam, beam, None])),
        "test_points": points([(latitude, longitude), (latitude + north, longitude + east)]),
        "eirp_dbw": draw(st.integers(550, 600)) / 10,
        "channels": draw(st.sampled_from([[5], [5, 30], [40], [40, 41]])),
        "emission": draw(st.sampled_from([None, None, "54M0G7W"])),
        "gain_dbi": draw(st.sampled_from([None, None, 44])),
    }


PLAIN = {"satellite": 0, "eirp_dbw": 58, "channels": [5]}


@settings(max_examples=25)
@given(keys=filings(), neighbour_east_deg=st.sampled_from([None, -12, -5, 7]))
@example(keys=PLAIN | LONDON, neighbour_east_deg=-12)
@example(keys=PLAIN | {"satellite": 150, "ellipse": None, "test_points": points([(45, 110)])}, neighbour_east_deg=None)
@example(
    keys=PLAIN | {"ellipse": ellipse(0, 0, 1, 1, 0), "test_points": points([(0, 0), (0, 90)])}, neighbour_east_deg=7
)
def test_a_remedy_meets_its_rule_and_breaks_no_other(keys, neighbour_east_deg):
    others = []
    if neighbour_east_deg is not None:
        near = keys["test_points"][0]
        theirs = {"test_points": points([(near["latitude"] - 6, near["longitude"])]), "ellipse": None}
        others = [filing("other.json", keys["satellite"] + neighbour_east_deg, administration="BBB", **theirs)]
    before, results = run(keys, others)
    study = results.assessments[0].beams[0]
    unmet = {rule for rule, finding in before.items() if finding.status != "pass"}
    for rule in sorted(unmet):
        if before[rule].status == "not_evaluated":
            continue
        options = before[rule].remedy.split("; ")[0]
        assert "not tried" not in options
        if options.startswith(OBSTACLES):
            assert "BSS-" in options or options == "no orbital position meets this rule"
            continue
        for option in options.split(", or "):
            changed = None if option.startswith(WITHOUT_FIGURES) else applied(option, keys, study.beam.ellipse)
            if changed is None:
                continue
            after, _ = run(changed, others)
            broken = {code for code, finding in after.items() if finding.status in ("fail", "warn")}
            assert not broken - unmet - ADVICE, (rule, option)
            only_brings_into_sight = rule in FLOORS and option.startswith("move")
            assert only_brings_into_sight or rule not in broken, (rule, option)


def test_no_power_serves_all_of_a_rainy_country():
    results = compliance.check(DATA / "beams/remedies/beam.toml", select="BSS-PFD-EDGE")
    assert results.exit_code == 0
    assert only(results, "BSS-PFD-EDGE").remedy == (
        "this rule needs 2.6 dB more, and no e.i.r.p. meets both it and BSS-PFD-MAX; "
        "a second beam for part of the area may help"
    )


def test_a_beam_of_the_plan_has_no_ceiling():
    assert re.fullmatch(
        r"raise the e\.i\.r\.p\. by [\d.]+ dB", judge_beam("BSS-PFD-EDGE", **at(3), status="plan").remedy
    )


def test_a_finer_step_fits_between_two_limits():
    # Straight down, the limit allows 58.466 dBW. The receiver is chosen to need 58.425.
    g_over_t_db_k = 11 + 14 - judge_beam("BSS-CN", eirp_dbw=58.425).value
    remedy = judge_beam("BSS-CN", eirp_dbw=58, receiver={"g_over_t_db_k": g_over_t_db_k}).remedy
    assert remedy.startswith("raise the e.i.r.p. by 0.43 dB, or receive with")


def test_the_eclipses_give_way_to_the_elevation():
    # At 61.5°N the satellite is 20.3° high when due south, and 19.7° from 11° to the west.
    finding = judge_beam("BSS-ECLIPSE", test_points=points([(61.5, 0)]), ellipse=None)
    assert finding.remedy == (
        "carry batteries for the full power; no orbital position meets both this rule and BSS-ELEVATION"
    )


def test_a_move_goes_on_past_a_neighbour():
    other = filing("other.json", satellite=-12, administration="BBB", **LONDON)
    results = compliance.check([filing(**LONDON), other], select="BSS-ECLIPSE")
    position = re.match(r"move the satellite west to ([\d.]+)°W", results.findings[0].remedy)
    assert float(position[1]) >= 12 + 9.2


def test_a_remedy_alone_loads_no_climate_maps():
    code = (
        "import sys, compliance\n"
        f"print(compliance.check({str(filing(eirp_dbw=59).resolve())!r}, select='BSS-PFD-MAX').findings[0].remedy)\n"
        "assert 'itur' not in sys.modules"
    )
    ran = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True, check=True)
    assert ran.stdout.strip() == ("lower the e.i.r.p. by 0.6 dB (not tried against BSS-PFD-EDGE and BSS-CN)")


@pytest.mark.parametrize(("channels", "words"), [([5, 30], "drop channel 5"), ([5, 7], "use channels 27 and 28")])
def test_channels_that_the_position_permits(channels, words):
    move, other_channels = judge_beam("BSS-ORBIT", satellite=150, channels=channels).remedy.split(", or ")
    assert move.startswith("move the satellite west to 146°E")
    assert other_channels.startswith(words)
