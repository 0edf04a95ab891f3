"""Commands that serve the pages."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from hullmargin.cli.common import finish_upgrading, progress, say, session_of
from monitor.vocabulary.problems import Refused

PORT, LOOPBACK = 8501, "127.0.0.1"
PortOption = Annotated[int, typer.Option("--port", min=1, max=65535, help="The port to serve on.")]


def dashboard(
    context: typer.Context,
    port: PortOption = PORT,
    host: Annotated[str, typer.Option("--host", help="The address to serve on.")] = LOOPBACK,
    sign_in: Annotated[
        Path | None,
        typer.Option(
            "--sign-in", metavar="FILE", help="Require sign-in, with these OpenID Connect settings."
        ),
    ] = None,
    behind_proxy: Annotated[
        bool,
        typer.Option("--behind-proxy", help="A proxy guards it: all whom it lets in may do all."),
    ] = False,
) -> None:
    """Open the pages in a browser."""
    from dashboards import launch

    options = launch.settings(host, port, sign_in, behind_proxy)
    # Opened once here, so that a database that is refused is refused in the terminal.
    session_of(context).close()
    launch.serve(context.obj or "", options, _at_a_desk() and not (sign_in or behind_proxy))


def demo(
    context: typer.Context,
    no_serve: Annotated[bool, typer.Option("--no-serve", help="Build it, and stop.")] = False,
    port: PortOption = PORT,
) -> None:
    """Build a simulated fleet in a database of its own, and open the pages."""
    from dashboards import launch
    from hullmargin.demo import build
    from monitor.usecases.fleet.summary import cores, fleet
    from monitor.usecases.inputs import SIMULATED
    from monitor.usecases.session import data_folder, open_session

    # HULLMARGIN_DB names the user's real records, so only --db itself moves the demo.
    source = context.find_root().get_parameter_source("db")
    chosen = source is not None and source.name == "COMMANDLINE"
    database = str(context.obj if chosen else data_folder() / "demo.db")
    session = open_session(database)
    try:
        finish_upgrading(session)
        real = [ship for ship in session.ships() if not SIMULATED.of(ship.inputs)]
        if real and chosen:
            raise Refused(
                f"That database holds {real[0].name}, which is not simulated. "
                "Give --db a new file, or leave it out."
            )
        with progress() as step:
            build(session, step)
            ships = fleet(
                session,
                processes=cores(),
                progress=lambda done, total: step(f"Assessed {done} of {total} ships"),
            ).ships
    finally:
        session.close()
    where = "the database that you gave" if "://" in database else database
    say(f"{ships.simulated.sum()} simulated ships are in {where}")
    if "://" not in database:
        say(f'Try: hullmargin --db "{database}" fleet')
    if not no_serve:
        launch.serve(database, launch.settings(LOOPBACK, port, None, False), _at_a_desk())


def _at_a_desk() -> bool:
    """Without a screen, `webbrowser` would start a text browser in the terminal."""
    screen = sys.platform != "linux" or {"DISPLAY", "WAYLAND_DISPLAY"} & set(os.environ)
    return sys.stdout.isatty() and bool(screen)
