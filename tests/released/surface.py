"""What programs can rely on, as lines of text: commands, flags, keys, columns, calls and pages.

It uses public names alone, so that any release can run it. To record one, run this file from that
release's folder, and keep its output beside this file as COMMIT.txt.
"""

import csv
import enum
import inspect
import io
import json
import tempfile
import typing
import warnings
from pathlib import Path

import typer
from typer.testing import CliRunner

import hullmargin
from hullmargin.cli.app import app

SHIP = "Example Bulker"
EXAMPLES = Path(hullmargin.__file__).parents[1] / "examples"
CAPE = [EXAMPLES.parent / f"tests/data/capesize-{name}.xlsx" for name in ("ship", "survey-2026")]
DOCKING = ("2027-03-01", "2031-03-01")
LISTINGS = [
    ("check", EXAMPLES / "tm-forms.xlsx"),
    ("import", "survey", EXAMPLES / "tm-forms.xlsx", "--ship", "Another", "--dry-run"),
    *((name, SHIP) for name in ("members", "girder", "backtest", "calendar", "gauge-next")),
    *((name, SHIP) for name in ("wastage", "surveys", "renewals", "match", "set", "trail")),
    ("girder", "Sample Cape"),
    ("explain", SHIP, "Keel K 10"),
    ("forecast", SHIP, "--on", DOCKING[1]),
    ("outlook", SHIP, "--years", "2"),
    ("plan", SHIP, "--docking", DOCKING[0], "--until", DOCKING[1]),
    ("fleet",),
    ("user", "list"),
]
# These hold whatever a change touched.
_FREE_KEYS = ("before", "after")


def commands(command=None, name="hullmargin"):
    command = command or typer.main.get_command(app)
    yield f"command {name}"
    arguments = [given for given in command.params if given.param_type_name == "argument"]
    hints = typing.get_type_hints(command.callback) if command.callback else {}
    for given in command.params:
        names = [*given.opts, *given.secondary_opts]
        for flag in [f"#{arguments.index(given) + 1}"] if given in arguments else names:
            yield f"command {name} {flag}"
            yield f"command {name} {flag} is {'needed' if given.required else 'optional'}"
            for choice in _choices(hints.get(given.name)):
                yield f"command {name} {flag} takes {choice}"
    for word, inner in getattr(command, "commands", {}).items():
        yield from commands(inner, f"{name} {word}")


def _choices(hint):
    if isinstance(hint, enum.EnumType):
        return [member.value for member in hint]
    return [choice for inner in typing.get_args(hint) for choice in _choices(inner)]


def calls():
    public = {name: getattr(hullmargin, name) for name in hullmargin.__all__}
    public |= {
        f"Database.{name}": method
        for name, method in vars(hullmargin.Database).items()
        if not name.startswith("_") or name in ("__enter__", "__exit__")
    }
    for name, thing in public.items():
        yield f"python {name}"
        given = inspect.signature(thing).parameters.values() if callable(thing) else ()
        for at, it in enumerate(given):
            where = f"#{at}" if it.kind is it.POSITIONAL_OR_KEYWORD else it.kind.description
            default = "" if it.default is it.empty else f" = {it.default!r}"
            yield f"python {name}({it.name}{default}) {where}"


def pages():
    for page in (EXAMPLES.parent / "dashboards/views").glob("[a-z]*.py"):
        yield f"page /{page.stem}"


def _keys(value, path):
    yield path
    if isinstance(value, dict) and not path.endswith(_FREE_KEYS):
        for key, inner in value.items():
            yield from _keys(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from _keys(inner, f"{path}[]")


def outputs(folder):
    address = str(folder / "ships.db")
    loose = folder / "loose.csv"
    loose.write_text(f"Ship,{SHIP}\nSurvey date,2020-01-06\n\nMember,Gauged (mm)\nKeel 10 K,18.9\n")

    def run(*arguments):
        result = CliRunner().invoke(app, ["--db", address, *map(str, arguments)])
        assert result.exit_code == 0, (arguments, result.output, result.exception)
        return result.stdout

    with hullmargin.Database(address) as database, warnings.catch_warnings(action="ignore"):
        frames = {
            "check": hullmargin.check(EXAMPLES / "tm-forms.xlsx"),
            "import_ship": database.import_ship(EXAMPLES / "ship.xlsx"),
            "import_survey": database.import_survey(
                EXAMPLES / "survey-2020.csv", EXAMPLES / "survey-2025.xlsx", loose
            ),
            "import_renewals": database.import_renewals(EXAMPLES / "renewals.xlsx", SHIP),
            "fleet": database.fleet(),
            "members": database.members(SHIP),
            "girder": database.girder(SHIP),
            "forecast": database.forecast(SHIP, DOCKING[1]),
            "plan": database.plan(SHIP, *DOCKING),
        }
        database.import_ship(CAPE[0])
        database.import_survey(CAPE[1])
    for name, frame in frames.items():
        yield from (f"frame {name} {column}" for column in frame)
        yield from (f"frame {name} attrs {key}" for key in frame.attrs)
    run("user", "add", "owner@example.com", "--role", "owner", "--ship", SHIP)
    for listing in LISTINGS:
        name = " ".join(listing[:2]) if listing[0] in ("import", "user") else listing[0]
        yield from _keys(json.loads(run(*listing, "--format", "json")), f"json {name} ")
        headings = next(csv.reader(io.StringIO(run(*listing, "--format", "csv"))))
        yield from (f"csv {name} {heading}" for heading in headings)


def surface(folder):
    return {line.strip() for line in (*commands(), *calls(), *pages(), *outputs(folder))}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        print(*sorted(surface(Path(scratch))), sep="\n")
