"""Islets that the shipped borders lack, each as a point. tools/make_islets.py writes their list."""

import csv
from functools import cache
from importlib.resources import files

import shapely


@cache
def islets() -> list[shapely.Point]:
    text = (files("compliance") / "data" / "islets.csv").read_text(encoding="utf-8")
    return [shapely.Point(float(row["longitude"]), float(row["latitude"])) for row in csv.DictReader(text.splitlines())]
