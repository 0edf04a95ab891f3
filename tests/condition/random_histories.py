"""Simulated histories of long members, told in varied spellings, files and orders."""

from dataclasses import replace
from datetime import date, timedelta
from functools import cache

import importers
from monitor.usecases.assess.assessment import assess
from monitor.usecases.assess.girder import girder_verdict, section_outlines
from monitor.usecases.intake import aliases, renewals
from monitor.usecases.intake.revisions import Revision
from monitor.usecases.plan.docking import plan
from monitor.usecases.records.surveys import withdraw_survey
from monitor.vocabulary.files import Source
from tests.condition import replay
from tests.condition.replay import HOLDS, UNPLACED, Insert, Reading
from tests.support import import_ship, import_survey, workbook
from tests.usecases.test_girder import SHIP, form

FRAMES, DAYS = (60, 80, 120), (0, 1, 2, 3)
LOCATIONS = [UNPLACED, *((at, "") for at in FRAMES), (80, "upper")]
LOCATIONS += [(None, word) for word in ("forward", "aft", "middle", "1", "2")]
SPELLINGS = {
    "forward": ["fwd", "Forward", "FWD end"],
    "aft": ["aft", "Aft end"],
    "middle": ["mid", "Middle"],
    "upper": ["upper", "Upr"],
    "1": ["1", "Point 1"],
    "2": ["2", "pt. 2"],
    "": [""],
}
DRAWN = {"Deck": (0, 10, 10, 10), "Bottom": (0, 0, 10, 0), "Side": (10, 0, 10, 10)}
CATEGORY = {"Deck": "deck plating", "Bottom": "bottom plating", "Side": "side shell"}
BETTER = {False: 0, None: 1, True: 2}


def day_of(number):
    return date(2016 + 2 * number, 3, 1)


@cache
def loader(count):
    """A box with one drawn section, and so many longitudinals besides."""
    head = ["Member", "Side", "Category", "As-built (mm)", "Max diminution", "Grade"]
    members = [[name, "P/S", CATEGORY[name], 12, "20%", "A", 40, 200] for name in DRAWN]
    members += [[name, "P", "stringer", 12, "20%", "A", 40, 200] for name in longitudinals(count)]
    ship = workbook(
        Ship=[*SHIP, ["Delivery date", "2005-01-05"]],
        Members=[[*head, "Frame from", "Frame to"], *members],
        Sections=[["Section", "Frame"], ["Midship", 80]],
        Geometry=[
            ["Section", "Member", "y1 (m)", "z1 (m)", "y2 (m)", "z2 (m)"],
            *(["Midship", name, *ends] for name, ends in DRAWN.items()),
        ],
    )
    return lambda session: import_ship(session, ship)


def longitudinals(count):
    return [f"Stringer {number}" for number in range(1, count + 1)]


def history(random, count):
    def value(location):
        odd = ["holed", "no access"] + ["renewed"] * (location not in (UNPLACED, *HOLDS))
        if location[1] in SPELLINGS and location[1] and random.random() < 0.2:
            return random.randint(88, 119) / 10, random.randint(88, 119) / 10
        return random.choice(odd) if random.random() < 0.2 else random.randint(88, 119) / 10

    events = []
    for member in [*DRAWN, *longitudinals(count)]:
        drawn = member in DRAWN
        sites = [(at, "") for at in FRAMES] if drawn else random.sample(LOCATIONS, 3)
        sites = HOLDS if not drawn and random.random() < 0.1 else sites
        for day in DAYS:
            events += [
                Reading(day, member, at, random.randint(95, 119) / 10 if drawn else value(at))
                for at in sites
                if random.random() < 0.5
            ]
            if random.random() < 0.15:
                frames = random.choice([None, (78, 82), (55, 85), (100, 110)])
                events.append(Insert(day, member, frames))
    return events


class _Spot(float):
    """One of a point's two, which may go into different files."""


def _with_spots_apart(readings):
    for it in readings:
        values = map(_Spot, it.value) if isinstance(it.value, tuple) else [it.value]
        yield from (replace(it, value=value) for value in values)


def _written(reading):
    return "12 (renewed)" if reading.value == "renewed" else reading.value


def _as_list(random, readings, name):
    rows = ["Member,Side,Frame,Point,Gauged (mm),Space 1"]
    for it in readings:
        (frame, word), member = it.location, it.member
        space = random.choice([word, f"No.{word[-1]} hold"]) if it.location in HOLDS else ""
        point, column = random.choice(SPELLINGS["" if space else word]), ""
        if frame and random.random() < 0.3:
            column = frame
        elif frame:
            point = (
                random.choice(["Fr.{}", "Frame {}", "#{}", "Section Fr.{}"]).format(frame)
                + f" {point}"
            )
        # Two names at one location on one day are two points.
        alias = member if isinstance(it.value, _Spot) else member.replace("Stringer", "Stgr")
        member = random.choice([member, member.upper(), alias])
        rows.append(f"{member},P,{column},{point},{_written(it)},{space}")
    return Source(f"{name}.csv", "\n".join(rows).encode())


def _as_forms(readings, name):
    sheets = {}
    for frame in {it.location[0] for it in readings}:
        rows = [(it.member, 12, _written(it)) for it in readings if it.location[0] == frame]
        sheets[f"Fr{frame}"] = form("TM3", "STRUCTURAL MEMBER", rows, frame)
    return workbook(f"{name}.xlsx", **sheets)


def tell(session, random, events, count):
    """Stores the events, with a wrong file that is withdrawn and a wrong one that is revised."""

    def send(source, day, revision=Revision.ADD):
        import_survey(session, source, ship="Tern", on=day, revision=revision)

    def gauge(day, readings, name):
        on_forms = [it for it in readings if it.location[0] and not it.location[1]]
        on_forms = on_forms if random.random() < 0.4 else []
        if on_forms:
            send(_as_forms(on_forms, name), day_of(day))
        if rest := [it for it in readings if it not in on_forms]:
            send(_as_list(random, rest, name), day_of(day))

    def mistake():
        wrong = [Reading(0, name, at, 11.9) for name in longitudinals(count) for at in LOCATIONS]
        send(_as_list(random, wrong, "wrong"), day_of(4))
        send(_as_list(random, wrong[1:], "wrong"), day_of(4), Revision.REPLACE)
        for _ in range(2):
            withdraw_survey(session, "Tern", day_of(4), "not hers")

    def renew():
        rows = [
            f"{it.member},P,{day_of(it.day)},12,"
            + (random.choice(["{},{},", ",,Fr.{}-{}"]).format(*it.frames) if it.frames else ",,")
            for it in events
            if isinstance(it, Insert)
        ]
        text = "\n".join(["Member,Side,Date,New thickness (mm),Frame from,Frame to,Point", *rows])
        if rows:
            file = importers.read_renewals(Source("renewals.csv", text.encode()))
            renewals.import_renewals(session, file, "Tern")

    def match():
        names = {name.replace("Stringer", "Stgr"): name for name in longitudinals(count)}
        aliases.confirm_matches(session, "Tern", names)

    steps = [renew, match, mistake]
    for day in DAYS:
        own = [it for it in events if isinstance(it, Reading) and it.day == day]
        own = list(_with_spots_apart(own))
        random.shuffle(own)
        cut = random.choice([0, len(own) // 2])
        steps += [
            lambda day=day, rows=rows, name=f"{day}{half}": gauge(day, rows, name)
            for half, rows in zip("ab", (own[:cut], own[cut:]), strict=True)
        ]
    random.shuffle(steps)
    for step in steps:
        step()


def disagreements(session, events):
    """(What, the product's answer, the replay's), wherever the two differ."""
    assessment, state = assess(session, "Tern"), replay.in_force(events)
    parts = assessment.parts[assessment.parts.side == "P"]
    pairs = [
        (it.member, (_known(it.lowest_mm), it.status), replay.verdict(state.get(it.member, {})))
        for it in parts.itertuples()
    ]
    for section in section_outlines(assessment):
        frame = int(section.section.rpartition(" ")[2]) if " " in section.section else 80
        pairs += [
            (
                (it.member, frame),
                _known(it.gauged_mm),
                replay.at_frame(state.get(it.member, {}), frame),
            )
            for it in section.parts[section.parts.side == "P"].itertuples()
        ]
    return [pair for pair in pairs if pair[1] != pair[2]]


def _known(thickness_mm):
    return thickness_mm if thickness_mm == thickness_mm else None


def improved_by_gauging_elsewhere(session, count):
    """What a later survey of sound steel at another frame makes better. It must be nothing."""

    def verdicts():
        assessment = assess(session, "Tern")
        parts, docking = assessment.parts, day_of(5)
        items = plan(assessment, docking, docking + timedelta(days=900)).items
        rank = parts.status.map({"renew": 0, "substantial": 1}).fillna(2)
        failing = set(items.member[items.member.isin(parts.member[rank == 0])])
        return rank, BETTER[girder_verdict(assessment).passed], failing

    rank, girder, failing = verdicts()
    rows = [f"{name},{side},180,11.9" for name in DRAWN for side in "PS"]
    rows += [f"{name},P,180,11.9" for name in longitudinals(count)]
    text = "\n".join(["Member,Side,Frame,Gauged (mm)", *rows])
    import_survey(session, Source("elsewhere.csv", text.encode()), ship="Tern", on=day_of(5))
    new_rank, new_girder, still = verdicts()
    return [*rank.index[new_rank > rank], *["girder"] * (new_girder > girder), *(failing - still)]
