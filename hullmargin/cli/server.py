"""Commands that look after a database: its users, its backups and its stored summaries."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hullmargin.cli.common import (
    Format,
    FormatOption,
    OutputOption,
    finish_upgrading,
    print_rows,
    progress,
    require_suffix,
    say,
    session_of,
    tell,
)
from monitor.vocabulary.messages import counted
from monitor.vocabulary.terms import Role

if TYPE_CHECKING:
    from monitor.usecases.session import Session

users = typer.Typer(help="Who may sign in to the dashboard, and see what.", no_args_is_help=True)

Email = Annotated[str, typer.Argument(metavar="EMAIL", help="The address that they sign in with.")]
Ships = Annotated[
    list[str] | None, typer.Option("--ship", metavar="SHIP", help="Name or IMO number. Repeatable.")
]
Fleets = Annotated[
    list[str] | None,
    typer.Option(
        "--fleet", metavar="FLEET", help="A fleet, with whatever ships it has. Repeatable."
    ),
]
OneShip = Annotated[str | None, typer.Option("--ship", metavar="SHIP", help="Only this ship.")]


def _say_rights(session: "Session", email: str) -> None:
    user = session.signed_in(email)
    role, ships = user.role(), [ship.name for ship in user.ships()]
    seen = ", ".join(ships[:12]) + f" and {len(ships) - 12} more" * (len(ships) > 12)
    if role == Role.ADMINISTRATOR:
        seen = "every ship"
    say(f"{user.who} ({role}) sees {seen or 'no ship: give some with `hullmargin user grant`'}.")


@users.command("add")
def add_user(
    context: typer.Context,
    email: Email,
    role: Annotated[Role, typer.Option(help="Surveyors import and report; owners read and plan.")],
    ships: Ships = None,
    fleets: Fleets = None,
) -> None:
    """Let someone sign in."""
    from monitor.usecases.admin import accounts

    session = session_of(context)
    accounts.add_user(session, email, role, ships or (), fleets or ())
    _say_rights(session, email)


@users.command("list")
def list_users(context: typer.Context, output: FormatOption = Format.TABLE) -> None:
    """Every user, with their role, ships and fleets."""
    from monitor.usecases.admin import accounts

    rows = accounts.list_users(session_of(context))
    if output is Format.TABLE and rows.empty:
        say("There are no users. Add one with `hullmargin user add`.")
        return
    if output is not Format.JSON:
        rows = rows.assign(ships=rows.ships.map("; ".join), fleets=rows.fleets.map("; ".join))
    print_rows(rows, output, {str(name): str(name).capitalize() for name in rows})


@users.command()
def grant(
    context: typer.Context,
    email: Email,
    ships: Ships = None,
    fleets: Fleets = None,
    role: Annotated[
        Role | None, typer.Option(help="A new role, in place of the present one.")
    ] = None,
) -> None:
    """Give a user further ships or fleets, or another role."""
    from monitor.usecases.admin import accounts

    if not (ships or fleets or role):
        raise typer.BadParameter("Give --ship, --fleet or --role.")
    session = session_of(context)
    accounts.grant(session, email, ships or (), fleets or (), role)
    _say_rights(session, email)


@users.command()
def revoke(
    context: typer.Context, email: Email, ships: Ships = None, fleets: Fleets = None
) -> None:
    """Take ships or fleets from a user."""
    from monitor.usecases.admin import accounts

    if not (ships or fleets):
        raise typer.BadParameter("Give --ship or --fleet.")
    session = session_of(context)
    accounts.revoke(session, email, ships or (), fleets or ())
    _say_rights(session, email)


@users.command("remove")
def remove_user(context: typer.Context, email: Email) -> None:
    """Shut someone out at once. What they did stays in the trail."""
    from monitor.usecases.admin import accounts

    accounts.remove_user(session_of(context), email)
    say(f"Removed {email}.")


def backup(context: typer.Context, path: OutputOption, ship: OneShip = None) -> None:
    """Write the database, with its original files, as FILE.zip. Others may go on working."""
    from monitor.usecases.admin import backup as backups

    require_suffix(path, [".zip"])
    with progress() as step:
        step("Writing the backup")
        contents = backups.backup(session_of(context), path, ship)
    say(f"Backed up {contents.summary} to {path}.")


def restore(
    context: typer.Context,
    path: Annotated[Path, typer.Argument(metavar="FILE.zip")],
    ship: OneShip = None,
    check: Annotated[
        bool, typer.Option("--check", help="Only check the whole backup; open no database.")
    ] = False,
) -> None:
    """Add a backup's ships to the database. One that is there already is never overwritten."""
    from monitor.usecases.admin import backup as backups

    if check and ship:
        raise typer.BadParameter("Give either --check or --ship.")
    with progress() as step:
        if check:
            step("Checking the backup")
            contents = backups.check_backup(path)
        else:
            session = session_of(context)
            contents = backups.restore(session, path, ship, step)
            finish_upgrading(session)
    for note in contents.notes:
        tell(f"Note: {note}")
    say(
        f"The backup is sound, and holds {contents.summary}."
        if check
        else f"Restored {contents.summary}."
    )


def recompute(context: typer.Context) -> None:
    """Redo each ship's fleet summary on all cores, so that no page waits after an upgrade."""
    from monitor.usecases.fleet import summary as fleet

    with progress() as step:
        found = fleet.fleet(
            session_of(context),
            recompute=True,
            processes=fleet.cores(),
            progress=lambda done, total: step(f"Summarised {done} of {counted(total, 'ship')}"),
        )
    say(f"Recomputed {counted(len(found.ships), 'ship')}.")
