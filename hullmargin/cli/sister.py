"""The command that starts a sister ship."""

from datetime import date
from typing import Annotated

import typer

from hullmargin.cli.common import ShipArgument, date_option, say, session_of, tell_problems


def sister(
    context: typer.Context,
    ship: ShipArgument,
    name: Annotated[str, typer.Argument(metavar="NAME", help="The new ship's name.")],
    imo: Annotated[str, typer.Option("--imo", help="Her IMO number.")] = "",
    delivered: Annotated[date | None, date_option("--delivered", "Her delivery date.")] = None,
) -> None:
    """Create a ship as a copy of another's model and particulars, with none of her surveys."""
    from monitor.usecases.intake.sister import create_sister

    tell_problems(create_sister(session_of(context), ship, name, imo, delivered))
    say(f"Created {name} as a copy of {ship}.")
