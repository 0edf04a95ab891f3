"""Naming one part of a member, for the commands that record something about it."""

from typing import TYPE_CHECKING, Annotated

import typer

from monitor.vocabulary.messages import called
from monitor.vocabulary.problems import Refused
from monitor.vocabulary.terms import Part, Side

if TYPE_CHECKING:
    from monitor.usecases.session import Session

SideOption = Annotated[Side | None, typer.Option(case_sensitive=False, help="The member's side.")]
PartOption = Annotated[Part | None, typer.Option(case_sensitive=False, help="The member's part.")]


def one_part(
    session: "Session", ship: str, member: str, side: Side | None, part: Part | None
) -> tuple[int, str]:
    """Its id, and what messages call it."""
    from monitor.usecases.assess.assessment import assess
    from monitor.usecases.assess.members import find_parts

    assessment = assess(session, ship)
    parts = assessment.parts.loc[find_parts(assessment, member, side or "", part or "")]
    if len(parts) > 1:
        choices = ", ".join(parts.side + " " + parts.part)
        raise Refused(f"Say which part of {member} is meant, with --side and --part: {choices}.")
    return int(parts.index[0]), called(parts.iloc[0])
