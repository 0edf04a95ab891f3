"""The command that keeps a ship's own drawing."""

from pathlib import Path
from typing import Annotated

import typer

from hullmargin.cli.common import say, session_of


def import_drawing(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(help="A PDF or a picture.")],
    ship: Annotated[str, typer.Option(help="Name or IMO number.")],
    page: Annotated[int, typer.Option(min=1, help="Which page of a PDF.")] = 1,
) -> None:
    """Keep a shell expansion, deck plan or section, to place her steel on."""
    import importers
    from monitor.usecases.records.drawings import add_drawings

    drawing = importers.read_drawing(importers.load(file), page)
    if add_drawings(session_of(context), ship, [drawing]):
        say(f"Kept {drawing.picture.name}. Place her steel on it on the Drawings page.")
    else:
        say("She has that drawing already.")
