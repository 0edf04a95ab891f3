"""The list of commands, and what happens when one is refused."""

from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from hullmargin.cli import (
    docking,
    drawings,
    gauging,
    girder,
    holds,
    intake,
    listing,
    matching,
    outputs,
    planning,
    plans,
    records,
    serve,
    server,
    settling,
    sister,
)
from hullmargin.cli.common import tell_problems
from monitor import __version__
from monitor.vocabulary.problems import Refused


class _Commands(TyperGroup):
    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except Refused as refusal:
            tell_problems(refusal.problems)
            raise typer.Exit(1) from None


app = typer.Typer(
    cls=_Commands, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False
)


def _version(wanted: bool) -> None:
    if wanted:
        print(f"hullmargin {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    context: typer.Context,
    db: Annotated[
        str | None,
        typer.Option(
            metavar="PATH_OR_URL",
            envvar="HULLMARGIN_DB",
            help="An SQLite file or a postgresql:// address. Default: a file in your data folder.",
        ),
    ] = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Watch a ship's steel over its life: from gauging reports to verdicts, margins and plans."""
    context.obj = db


_PANELS: dict[str, dict[str, Any]] = {
    "Start": {
        "demo": serve.demo,
        "dashboard": serve.dashboard,
        "check": intake.check,
        "template": outputs.template,
        "sister": sister.sister,
    },
    "Assess": {
        "members": listing.members,
        "explain": listing.explain,
        "girder": girder.girder,
        "holds": holds.holds,
        "fleet": outputs.fleet,
        "report": outputs.report,
    },
    "Plan": {
        "forecast": planning.forecast,
        "backtest": planning.backtest,
        "outlook": planning.outlook,
        "plan": plans.plan,
        "plans": plans.plans,
        "done": plans.done,
        "calendar": gauging.calendar,
        "gauge-next": gauging.gauge_next,
        "wastage": gauging.wastage,
    },
    "In dock": {
        "survey": docking.survey,
        "decide": docking.decide,
        "decisions": docking.decisions,
        "summary": docking.summary,
        "sign-off": docking.sign_off,
        "amend": docking.amend,
    },
    "Records": {
        "surveys": records.surveys,
        "renewals": records.renewals,
        "match": matching.match,
        "settle": settling.settle,
        "correct": settling.correct,
        "withdraw": records.withdraw,
        "set": records.settings,
        "trail": records.trail,
        "answers": intake.answers,
        "remove": intake.remove,
    },
    "Server": {"backup": server.backup, "restore": server.restore, "recompute": server.recompute},
}
for _panel, _commands in _PANELS.items():
    for _name, _command in _commands.items():
        app.command(_name, rich_help_panel=_panel)(_command)
intake.imports.command("drawing")(drawings.import_drawing)
app.add_typer(intake.imports, name="import", rich_help_panel="Start")
app.add_typer(server.users, name="user", rich_help_panel="Server")
