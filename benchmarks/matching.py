"""How well two firms' reports are lined up, and how long it takes against importing them.

Run as `python -m benchmarks.matching [PAIRS]`. The ships are simulated, and every best suggestion
is confirmed unseen.
"""

import sys
import tempfile
import time
from collections.abc import Iterable
from contextlib import closing
from dataclasses import astuple, dataclass, replace
from datetime import date
from itertools import permutations
from pathlib import Path

import pandas as pd

import importers
from benchmarks import firms
from monitor.condition.matching import matched_part_ids
from monitor.usecases.assess.assessment import assess, assess_facts
from monitor.usecases.intake import aliases, suggestions
from monitor.usecases.intake.ship import import_ship
from monitor.usecases.intake.survey import import_survey
from monitor.usecases.session import Session, open_session
from monitor.vocabulary.files import Source

PAIRS = 24
_DAYS = (date(2021, 5, 1), date(2024, 5, 1), date(2026, 5, 1))
Truth = dict[str, dict[tuple[str, int], str]]  # by file name


@dataclass(frozen=True)
class Score:
    decisions: int
    plates: int  # on both firms' TM1
    joined: int  # of those
    wrong: int  # parts that hold readings of other steel
    parts: int
    true_parts: int


def gauged_by(session: Session, gaugers: Iterable[firms.Firm], first: int = 0) -> Truth:
    truth = {}
    for firm, day in zip(gaugers, _DAYS[first:], strict=False):
        source, truth[source.name] = firm.report(day)
        import_survey(session, [importers.read_survey(source)], ship=firms.NAME)
    return truth


def accept_all(session: Session) -> int:
    """Returns the number of decisions."""
    assessment = assess(session, firms.NAME)
    offered = suggestions.series_offered(assessment)
    series = offered.series[offered.best].tolist()
    if series:
        aliases.confirm_matches(session, firms.NAME, suggestions.matches_of(assessment, series))
    return len(series)


def score(session: Session, truth: Truth, decisions: int = 0) -> Score:
    facts = session.facts(firms.NAME)
    read, files = facts.readings, facts.files.set_index("file_id").name
    cells = zip(
        read.file_id.map(files), read.sheet, read.cell.str.extract(r"(\d+)")[0], strict=True
    )
    rows = pd.DataFrame(
        {
            "true": [truth[file][sheet, int(row)] for file, sheet, row in cells],
            "side": read.named_id.map(facts.parts.side),
            "form": read.named_id.map(facts.parts.form),
            "file": read.file_id,
            "part": read.named_id.map(matched_part_ids(facts)),
        }
    )
    modelled = rows.part.map(facts.parts.member[facts.parts.registered])
    mixed = rows.groupby("part").true.transform("nunique") > 1
    plates = rows[rows.form == "TM1"].groupby(["true", "side"])[["file", "part"]].nunique()
    plates = plates[plates.file > 1]
    return Score(
        decisions,
        len(plates),
        int((plates.part == 1).sum()),
        rows.part[mixed | (modelled.notna() & (modelled != rows.true))].nunique(),
        rows.part.nunique(),
        len(rows[["true", "side"]].drop_duplicates()),
    )


def pair(session: Session, seed: int, *, with_model: bool, plates: int = 13) -> Score:
    ship = firms.ship_of(seed, plates)
    if with_model:
        import_ship(session, importers.read_ship(firms.model_of(ship)))
    styles = list(permutations(range(4), 2))[seed % 12]
    truth = gauged_by(session, [firms.Firm(ship, it, 10 * seed + it) for it in styles])
    return score(session, truth, accept_all(session))


def _on_forms(session: Session) -> Source:
    """A second firm's report of some 10,000 names, none of which the first firm used."""
    ship = firms.ship_of(0, plates=41, tanks=470)
    gauged_by(session, [firms.Firm(ship, 0, 1, missing=0)])
    return firms.Firm(ship, 1, 2, missing=0).report(_DAYS[1])[0]


def _in_a_list(session: Session) -> Source:
    """A plain list of 10,000 names, each worded otherwise than in the ship model."""
    words = {"Deck": "Dk", "Bottom": "Btm", "Side": "Side shell", "Hopper": "Bilge hopper"}
    plates = [(it, at % 25 + 1, at // 25 * 3) for it in words for at in range(2500)]
    members: list[firms.Row] = [["Member", "Side", "Frame from", "Frame to", "As-built (mm)"]]
    members += [[f"{it} plate {at} Fr.{fr}-{fr + 3}", "P", fr, fr + 3, 14] for it, at, fr in plates]
    ship = firms.workbook("ship.xlsx", {"Ship": [["Name", firms.NAME]], "Members": members})
    import_ship(session, importers.read_ship(ship))
    rows: list[firms.Row] = [["Survey date", str(_DAYS[1])], ["Member", "Side", "Gauged (mm)"]]
    rows += [[f"{words[it]} pl. {at}, frames {fr}-{fr + 3}", "P", 13] for it, at, fr in plates]
    return firms.workbook("list.xlsx", {"Readings": rows})


def _speed(session: Session, source: Source) -> str:
    start = time.process_time()
    import_survey(session, [importers.read_survey(source)], ship=firms.NAME)
    importing_s = time.process_time() - start
    assessment = assess_facts(replace(session.facts(firms.NAME), version=""))
    start = time.process_time()
    best = suggestions.suggest(assessment).query("rank == 1")
    matching_s = time.process_time() - start
    return (
        f"{len(best):,} names, {(best.member != '').sum():,} with a best suggestion: matching "
        f"{matching_s:.1f} s, importing {importing_s:.1f} s, ratio {matching_s / importing_s:.2f}"
    )


def _time_each(folder: str) -> None:
    for title, report in (("On forms", _on_forms), ("In a list", _in_a_list)):
        with closing(open_session(Path(folder, f"{title}.db"))) as session:
            print(f"{title}: {_speed(session, report(session))}")


def main() -> None:
    pairs = int(sys.argv[1]) if len(sys.argv) > 1 else PAIRS
    with tempfile.TemporaryDirectory() as folder:
        for with_model in (False, True):
            scores = []
            for seed in range(pairs):
                with closing(open_session(Path(folder, f"{seed}-{with_model}.db"))) as session:
                    scores.append(pair(session, seed, with_model=with_model))
            total = Score(*map(sum, zip(*map(astuple, scores), strict=True)))
            print(
                f"{pairs} pairs {'with' if with_model else 'without'} a ship model: at most "
                f"{max(it.decisions for it in scores)} decisions; {total.joined:,} of "
                f"{total.plates:,} TM1 plates joined, at least "
                f"{min(it.joined / it.plates for it in scores):.1%} of a pair's; {total.wrong} "
                f"wrong; at most {max(it.parts / it.true_parts for it in scores) - 1:.1%} too "
                "many parts"
            )
        _time_each(folder)


if __name__ == "__main__":
    main()
