"""Commands that serve the pages."""

import os
import signal
import sys
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from hullmargin.cli.common import finish_upgrading, progress, say, session_of, tell_problems
from monitor.vocabulary.messages import counted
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
        typer.Option(
            "--behind-proxy",
            help="A proxy signs users in. Without --sign-in, they are all administrators.",
        ),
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
    from hullmargin.demo import build, is_built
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
            if no_serve:
                build(session, step)
                fleet(
                    session,
                    processes=cores(),
                    progress=lambda done, total: step(
                        f"Assessed {done} of {counted(total, 'ship')}"
                    ),
                )
            else:
                build(session, step, most=1)
        whole = is_built(session)
        simulated = counted(
            len(session.ships()) - len(real), "simulated ship is", "simulated ships are"
        )
    finally:
        session.close()
    where = "the database that you gave" if "://" in database else database
    say(f"{simulated} in {where}")
    if "://" not in database:
        say(f'Try: hullmargin --db "{database}" fleet')
    if not no_serve:
        if not whole:
            say("The rest of the fleet will arrive while you look around.")
        options = launch.settings(LOOPBACK, port, None, False)
        launch.serve(database, options, _at_a_desk(), None if whole else partial(_fill, database))


def _fill(database: str) -> None:
    """In a process of its own, so that the pages keep a core."""
    from multiprocessing import get_context

    builder = get_context("spawn").Process(target=_build, args=(database,), daemon=True)
    builder.start()
    builder.join()


def _build(database: str) -> None:
    from hullmargin.demo import build
    from monitor.usecases.session import open_session

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the server ends it; the next build resumes
    try:
        with closing(open_session(database)) as session:
            build(session)
    except Refused as refusal:
        tell_problems(refusal.problems)


def _at_a_desk() -> bool:
    """Without a screen, `webbrowser` would start a text browser in the terminal."""
    screen = sys.platform != "linux" or {"DISPLAY", "WAYLAND_DISPLAY"} & set(os.environ)
    return sys.stdout.isatty() and bool(screen)
