"""A ship takes the particulars that she lacks from a report's cover."""

from collections.abc import Sequence
from dataclasses import replace

from monitor.vocabulary.facts import Facts
from monitor.vocabulary.files import SurveyFile
from monitor.vocabulary.inputs import Value, input_key
from monitor.vocabulary.problems import Problem, Severity


def with_stated_particulars(
    facts: Facts, files: Sequence[SurveyFile], problems: list[Problem]
) -> Facts:
    """What is on record stands, since an old report may name a former registry or class."""
    inputs = dict(facts.particulars.inputs)
    for file in files:
        if file.source.sha256 in set(facts.files.sha256):
            continue
        for label, said in file.cover.particulars:
            held = inputs.setdefault(input_key(label), said)
            if input_key(_written(held)) != input_key(_written(said)):
                message = (
                    f"The cover gives {label} as {_written(said)}, but the ship has "
                    f"{_written(held)} on record, which is kept. "
                    "If it has changed, edit her settings."
                )
                problems.append(
                    Problem(
                        message, file.source.name, severity=Severity.NOTE, code="other-particular"
                    )
                )
    if inputs == facts.particulars.inputs:
        return facts
    return replace(facts, version="", particulars=replace(facts.particulars, inputs=inputs))


def _written(value: Value) -> str:
    return f"{value:,.10g}" if isinstance(value, float) else str(value)
