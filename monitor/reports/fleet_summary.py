"""The fleet at a glance, as a PDF and as a workbook with the same tables."""

import pandas as pd

from monitor import __version__
from monitor.reports import pdf, sheets
from monitor.reports.block_sheets import headlines_sheet, table_sheet
from monitor.reports.blocks import (
    PASSES,
    SHORT_STATUSES,
    Badge,
    Badges,
    Block,
    Document,
    Field,
    Heading,
    Page,
    Table,
    Text,
    Tiles,
)
from monitor.reports.condition.common import NOT_APPROVAL, SIMULATED_STAMP
from monitor.usecases.fleet.summary import Fleet
from monitor.usecases.fleet.urgency import Urgency
from monitor.vocabulary.colours import STATUS_COLOURS
from monitor.vocabulary.messages import counted
from monitor.vocabulary.terms import Status, SurveyType

_SURVEY_YEARS = 5
_FEW_SHIPS = 5  # their tables run on from each other
_ON_A_NEW_PAGE = ("Ships", "Verdicts", "Steel by year (t)", "Surveys falling due")
_SHIP = Field("Ship", 24)
_GIRDER = {badge.text.lower(): badge for badge in PASSES.values()}
_URGENCIES: Badges = {
    urgency.value: Badge(urgency.capitalize(), STATUS_COLOURS[status])
    for urgency, status in (
        (Urgency.ACT, Status.RENEW),
        (Urgency.WATCH, Status.SUBSTANTIAL),
        (Urgency.NOT_KNOWN, Status.NO_LIMIT),
        (Urgency.PARTLY_KNOWN, Status.NOT_GAUGED),
        (Urgency.NONE, Status.ACCEPTABLE),
    )
}
_URGENCY = Field("Urgency", 14, badges=_URGENCIES)
_ATTENTION = {
    "name": _SHIP,
    "imo": Field("IMO number", 9),
    "ship_type": Field("Type", 14),
    "urgency": _URGENCY,
    "reason": Field("Why", 70),
    "last_survey": Field("Last gauged", 11),
}
_SHIPS = {
    "name": _SHIP,
    "age_years": Field("Age (years)", 7, 1),
    "urgency": _URGENCY,
    "status": Field("As last gauged", 12, badges=SHORT_STATUSES),
    "renew": Field("Renew", 7, 0),
    "substantial": Field("Substantial", 10, 0),
    "no_limit": Field("No limit", 6, 0),
    "not_gauged": Field("Not gauged", 7.5, 0),
    "acceptable": Field("Acceptable", 10, 0),
    "least_margin_mm": Field("Least margin (mm)", 7.5, 2),
    "girder": Field("Hull girder", 11.5, badges=_GIRDER),
    "girder_margin_pct": Field("Girder margin (%)", 7.5, 2),
    "last_survey": Field("Last gauged", 10),
}
_VERDICTS = {
    "name": _SHIP,
    "last_survey": Field("Last gauged", 11),
    "verdict": Field("Verdict, as last gauged", 55),
    "gaps": Field("What is not known", 55),
}
_SURVEYS = {
    "name": _SHIP,
    "survey": Field("Survey", 30),
    "opens": Field("Window opens", 12),
    "due": Field("Due", 12),
    "closes": Field("Window closes", 12),
}
Sheet = tuple[str, Table, str]  # a title, its table, and a note on it


def _tables(fleet: Fleet) -> list[Sheet]:
    ships = fleet.ships
    ships = ships.assign(
        name=ships["ship"].mask(ships["simulated"], ships["ship"] + " (simulated)"),
        ship_type=ships["ship_type"].str.capitalize(),
    )
    names = ships.set_index("ship")["name"]
    due = fleet.surveys_due.assign(name=fleet.surveys_due["ship"].map(names))
    soon = due["due"] <= pd.Timestamp(fleet.today) + pd.DateOffset(years=_SURVEY_YEARS)
    wanted = ~due["ship"].duplicated() | (soon & (due["kind"] != SurveyType.ANNUAL))
    tables = [
        (
            "What needs attention",
            Table(_ATTENTION, ships),
            "Most urgent first. Urgency also weighs the forecast, what is not known, and special "
            "surveys that have passed with no gauging on record.",
        ),
        (
            "Ships",
            Table(_SHIPS, ships),
            "Counts are of parts, as last gauged. The least margin is of general thickness, so a "
            "part may need renewing for a pit, a groove or a hole though no margin is negative.",
        ),
        ("Verdicts", Table(_VERDICTS, ships), ""),
        *_steel(fleet.steel.assign(name=fleet.steel["ship"].map(names)), ships),
        (
            "Surveys falling due",
            Table(_SURVEYS, due[wanted]),
            f"Each ship's next survey, and the intermediate and special surveys of {_SURVEY_YEARS} "
            "years. The dates are worked out from the records here: the class status decides. "
            "A ship whose dates are not known is not listed.",
        ),
    ]
    return [sheet for sheet in tables if len(sheet[1].rows) > sheet[1].totals]


def _steel(steel: pd.DataFrame, ships: pd.DataFrame) -> list[Sheet]:
    """Tonnes and cost by year. Costs in different currencies are never added up."""
    steel = steel.assign(year=steel["year"].astype(str), mass_t=steel["mass_kg"] / 1000)
    years = sorted(set(steel["year"]))

    def by_year(values: str) -> pd.DataFrame:
        wide = steel.pivot(index="name", columns="year", values=values).reindex(ships["name"])
        return wide.assign(all=wide.sum(axis=1, min_count=1))

    def fields(decimals: int) -> dict[str, Field]:
        return {it: Field(it.replace("all", "All years"), 10, decimals) for it in [*years, "all"]}

    mass = by_year("mass_t").assign(note=ships["steel_note"].to_numpy())
    total = mass.drop(columns="note").sum(min_count=1).to_frame("Fleet, as far as known").T
    mass = pd.concat([mass, total]).reset_index(names="name")
    cost = by_year("cost").join(steel.groupby("name")["currency"].first(), how="inner")
    totals = cost.groupby("currency").sum(min_count=1).reset_index()
    cost = pd.concat([cost.reset_index(), totals.assign(name="Fleet, as far as known")])
    return [
        (
            "Steel by year (t)",
            Table({"name": _SHIP, **fields(1), "note": Field("Note", 40)}, mass, totals=1),
            "A forecast of the gauged steel that reaches its limit in each year. The first year "
            "takes in what is already beyond it. Where there is no number, it is not known.",
        ),
        (
            "Cost by year",
            Table(
                {"name": _SHIP, "currency": Field("Currency", 8), **fields(0)},
                cost,
                totals=len(totals),
            ),
            "Of that steel, by each ship's own tariff. It is an estimate, not a quotation.",
        ),
    ]


def _subject(fleet: Fleet) -> str:
    return f"{counted(len(fleet.ships), 'ship')} on {fleet.today}"


def _stamp(fleet: Fleet) -> str:
    simulated = fleet.ships["simulated"]
    if not simulated.any():
        return ""
    return SIMULATED_STAMP if simulated.all() else "Includes simulated ships"


def _counts(fleet: Fleet) -> dict[str, int]:
    return {urgency: int((fleet.ships["urgency"] == urgency).sum()) for urgency in Urgency}


def as_pdf(fleet: Fleet) -> Document:
    blocks: list[Block] = [
        Heading("Ships by urgency"),
        Tiles([(f"{count:,}", _URGENCIES[it]) for it, count in _counts(fleet).items()]),
        Text(NOT_APPROVAL if len(fleet.ships) else "There are no ships yet.", small=True),
    ]
    for title, table, note in _tables(fleet):
        heading = Heading(title, new_page=title in _ON_A_NEW_PAGE and len(fleet.ships) > _FEW_SHIPS)
        blocks += [heading, *[Text(note, small=True, leads=True)] * bool(note), table]
    footer = f"Hullmargin {__version__}. Not a class document."
    page = Page("Fleet summary", _subject(fleet), footer, _stamp(fleet), landscape=True)
    return pdf.as_pdf(page, blocks)


def as_excel(fleet: Fleet) -> Document:
    workbook = sheets.new_workbook()
    subject = ". ".join(filter(None, [_subject(fleet), _stamp(fleet)]))
    counts = [(_URGENCIES[it].text, count) for it, count in _counts(fleet).items()]
    notes = [("Notice", NOT_APPROVAL), ("Program", f"Hullmargin {__version__}")]
    headlines_sheet(workbook, subject, [("Ships by urgency", counts), ("Notes", notes)])
    for title, table, note in _tables(fleet):
        table_sheet(workbook, title, subject, table, note)
    return Document(sheets.as_bytes(workbook))
