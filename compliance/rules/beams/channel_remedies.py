"""Remedies that drop or change channels. To drop some of them breaks no rule."""

from dataclasses import replace

from compliance.notation.wording import listed
from compliance.rules.beams import bss_band, bss_orbit
from compliance.rules.beams.advice import Advice
from compliance.rules.beams.changes import Change, tried
from compliance.rules.beams.study import BeamStudy
from compliance.rules.beams.variants import Variant

_ALL_CHANNELS = list(range(1, 201))  # that a filing can give


def _channel_words(channels: list[int], most: int) -> str:
    noun = "channel" if len(channels) == 1 else "channels"
    return f"{noun} {listed([str(channel) for channel in channels], most=most)}"


def _usable_channels(study: BeamStudy) -> list[int]:
    """Those inside the band, and permitted at the satellite's position."""
    every = study.changed(channels=_ALL_CHANNELS)
    barred = bss_band.channels_outside(every, study.criteria["BSS-BAND"])
    barred += bss_orbit.barred_channels(every, study.criteria["BSS-ORBIT"])
    return [channel for channel in _ALL_CHANNELS if channel not in barred]


def without_channels(filed: Variant, code: str, at_fault: list[int]) -> Advice:
    """Where none would be left, as many others take their place."""
    study = filed.study
    if len(at_fault) < len(study.channels):
        return Advice(options=[f"drop {_channel_words(at_fault, most=12)}"])
    nearest_first = sorted(_usable_channels(study), key=lambda channel: abs(channel - study.channels[0]))
    channels = sorted(nearest_first[: len(study.channels)])
    if not channels:
        return Advice(obstacles=["no channel meets both BSS-BAND and BSS-ORBIT"] if code == "BSS-BAND" else [])
    words = f"use {_channel_words(channels, most=len(channels))} instead"
    return tried(filed, code, Change([words], study.changed(channels=channels))).advice


def narrower_emission(filed: Variant, code: str) -> Advice:
    """Nothing, unless an emission no wider than the Plan's channels meets the rule."""
    study = filed.study
    if study.emission_width_mhz <= study.channel_width_mhz:
        return Advice()
    as_planned = replace(study.filed, entry=study.entry.model_copy(update={"emission": None}), emission_width_mhz=None)
    narrowed = study.refiled(as_planned)
    if filed.as_in(narrowed).falls_short(code):
        return Advice()
    advice = tried(filed, code, Change([f"narrow the emission to {study.channel_width_mhz:g} MHz"], narrowed)).advice
    return replace(advice, unchecked=())  # It only lessens the noise.
