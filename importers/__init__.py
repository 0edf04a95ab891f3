"""A file in; typed tables and problems, each with its cell, out."""

from importers.drawings import read_drawing, read_sketches
from importers.files import load, opening
from importers.headings import MEANINGS
from importers.kinds import Kind, read_any
from importers.lists import parse_answers, read_aliases, read_mapping, read_renewals, read_wastage
from importers.locations import located, parse_location
from importers.options import OPTION_CHOICES, Options
from importers.ship import read_ship
from importers.survey.as_read import CHOICES
from importers.survey.report import read_survey

__all__ = [
    "CHOICES",
    "MEANINGS",
    "OPTION_CHOICES",
    "Kind",
    "Options",
    "load",
    "located",
    "opening",
    "parse_answers",
    "parse_location",
    "read_aliases",
    "read_any",
    "read_drawing",
    "read_mapping",
    "read_renewals",
    "read_ship",
    "read_sketches",
    "read_survey",
    "read_wastage",
]
