"""The questions: which series of a report is which of the ship model, or of an earlier report."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from monitor.condition.matching import wording
from monitor.condition.matching.aligning import Alignment, align
from monitor.condition.matching.likeness import LIKELY, Likeness, likeness
from monitor.condition.matching.links import Links
from monitor.condition.matching.names import Name, Report
from monitor.condition.matching.series import Series

_RIVAL = 5  # two answers whose scores are nearer than this leave the question open
_SHORTLIST, _OFFERED = 8, 3
_MOST_UNLIKE = 1 / 3  # of a series' members, those whose as-built thickness may differ

Pair = tuple[Name, Name]


@dataclass(frozen=True, eq=False)
class Proposal:
    """One decision."""

    series: str  # as a sentence
    pairs: list[Pair]  # the report's name, and the member
    score: float  # out of 100
    why: str
    is_best: bool  # false for a further choice, and for each of several that are equally likely


@dataclass(frozen=True, eq=False)
class _Answer:
    source: Series
    target: Series
    way: Alignment
    pairs: list[Pair]
    like: Likeness


class Proposals:
    """`found` has the best suggestions first. No two of those give one name, or ask for one member
    in the same report."""

    def __init__(self, links: Links) -> None:
        self._ship, self._joined = links.ship, links.joined()
        self.found: list[Proposal] = []
        self.lined_up: set[Name] = set()  # all in a series that has a best suggestion
        self._proposed: dict[Name, Name] = {}
        targets = list(self._ship.model_series)
        for report, names in self._ship.named_in.items():
            if any(self._is_new(name, report) for name in names):
                if targets:
                    self._ask(report, _Targets(targets))
                targets += self._ship.series_in(report)
        self.found.sort(key=lambda it: not it.is_best)

    def _is_new(self, name: Name, report: Report) -> bool:
        """It is not matched to the ship model, nor to anything that an earlier report named."""
        end = self._joined.get(name, name)
        if end.registered or not (end.reports or self._ship.model_series):
            return False
        return min(end.reports or name.reports) == report == min(name.reports)

    def _member(self, name: Name) -> Name | None:
        """What a match with this name would lead to. None if that is another series' to offer."""
        end = self._joined.get(name, name)
        is_own = end is name or (not end.registered and not end.reports.isdisjoint(name.reports))
        return end if is_own and end not in self._proposed else None

    def _ask(self, report: Report, targets: "_Targets") -> None:
        names = self._ship.named_in[report]
        ends = ((it, self._joined.get(it, it)) for it in names)
        taken: set[object] = {claim(name, end) for name, end in ends}
        answers = self._every_answer(report, targets, taken, wary=False)
        if _differ_on_amidships(answers):
            answers = self._every_answer(report, targets, taken, wary=True)
        answers.sort(key=lambda it: -it.like.score)
        wanting: dict[object, list[tuple[_Answer, Pair]]] = defaultdict(list)
        for answer in answers:
            for pair in answer.pairs:
                wanting[pair[0]].append((answer, pair))
                wanting[claim(*pair)].append((answer, pair))
        offered: Counter[Series] = Counter()
        for answer in answers:
            free = [it for it in answer.pairs if self._is_free(it, taken)]
            is_best = bool(free) and answer.way.clear and answer.like.score >= LIKELY
            is_best = is_best and not self._has_rival(answer, free, wanting, taken)
            if is_best:
                self._proposed.update(free)
                taken |= {claim(*pair) for pair in free}
                self.lined_up |= {item.name for item in answer.source.items}
                unlike = [it for it in answer.way.unlike if self._is_new(it[0], report)]
                self.found.append(_proposal(answer, free, is_best=True))
                self.found += [_unlike(*pair, answer.target) for pair in unlike]
            elif offered[answer.source] < _OFFERED and (free or answer.like.score >= LIKELY):
                self.found.append(_proposal(answer, free or answer.pairs, is_best=False))
            offered[answer.source] += 1

    def _is_free(self, pair: Pair, taken: set[object]) -> bool:
        return pair[0] not in self._proposed and claim(*pair) not in taken

    def _has_rival(
        self,
        answer: _Answer,
        pairs: list[Pair],
        wanting: dict[object, list[tuple[_Answer, Pair]]],
        taken: set[object],
    ) -> bool:
        """Another answer as likely has another member for a name, or another name for a member."""
        return any(
            other.like.score > answer.like.score - _RIVAL
            and other.way is not answer.way
            and other.target.registered >= answer.target.registered
            and theirs != pair
            and self._is_free(theirs, taken)
            for pair in pairs
            for other, theirs in (*wanting[pair[0]], *wanting[claim(*pair)])
        )

    def _every_answer(
        self, report: Report, targets: "_Targets", taken: set[object], *, wary: bool
    ) -> list[_Answer]:
        return [
            answer
            for source in self._ship.series_in(report)
            if (new := {it.name for it in source.items if self._is_new(it.name, report)})
            for answer in self._answers(source, new, targets, taken, wary and source.is_strake)
        ]

    def _answers(
        self, source: Series, new: set[Name], targets: "_Targets", taken: set[object], wary: bool
    ) -> Iterator[_Answer]:
        ends = {self._joined.get(item.name, item.name) for item in source.items}
        is_placed = any(
            it.registered or it.reports.isdisjoint(next(iter(new)).reports) for it in ends
        )
        for target, like in targets.shortlist(source):
            if (
                is_placed
                and like.score < LIKELY
                and ends.isdisjoint(it.name for it in target.items)
            ):
                continue
            for way in align(source, target, self._joined, wary=wary):
                pairs = [
                    (name, it)
                    for name, other in way.pairs
                    if name in new and (it := self._member(other))
                ]
                pairs = [pair for pair in pairs if claim(*pair) not in taken]
                if pairs and len(way.unlike) <= _MOST_UNLIKE * (len(way.pairs) + len(way.unlike)):
                    is_begun = any(other in ends for _, other in way.pairs)
                    yield _Answer(
                        source, target, way, pairs, _weighed(like, way, source, target, is_begun)
                    )


def _differ_on_amidships(answers: list[_Answer]) -> bool:
    """One strake is clearly shifted, or most of them start and end a plate apart."""
    likely = [it for it in answers if it.source.by_step and it.target.by_step]
    likely = [it for it in likely if it.like.score >= LIKELY and it.way.clear]
    ends = Counter(
        (min(one) - min(other), max(one) - max(other))
        for one, other in (
            (it.source.by_step, it.target.by_step) for it in likely if not it.target.registered
        )
    )
    is_moved = 2 * max(ends[1, 1], ends[-1, -1]) > len(likely)
    return is_moved or any(it.way.shifted for it in likely)


def _weighed(
    like: Likeness, way: Alignment, source: Series, target: Series, is_begun: bool
) -> Likeness:
    """The likeness of the words, moved by what lining the two up has shown."""
    score, why = like
    thicknesses = {name.first.as_built_mm for name, _ in way.pairs}
    members = {member for _, member in way.pairs}
    if score < LIKELY and not way.unlike and len(members) >= 4 and len(thicknesses) >= 3:
        score, why = LIKELY + score / 10, f"{why}, but the thicknesses run alike"
    elif score < LIKELY and not source.is_strake and not source.in_section and way.by_position:
        score, why = score + 25, f"{why}, but the same frames"
    if is_begun and score >= 30:
        score, why = max(score, 90) + _RIVAL, "others of it are already matched there"
    own, held = ([it for it in one.by_number if it is not None] for one in (source, target))
    if target.registered and not source.is_strake and own and held and max(own) > max(held):
        score, why = min(score, LIKELY - 1), f"{why}, but it has higher numbers"
    if source.in_section and own and held and not target.registered:
        score -= _RIVAL * (max(own) != max(held))
    return Likeness(
        min(score - 20 * len(way.unlike) / (len(way.pairs) + len(way.unlike)), 100), why
    )


def claim(name: Name, member: Name) -> tuple[object, ...]:
    """One report may name a member once on each form, at each section, side and height."""
    at = name.gauged_at if member.registered or name.form in ("TM2", "TM3") else ()
    return member, name.form, at, *sorted(name.sides)


def _proposal(answer: _Answer, pairs: list[Pair], *, is_best: bool) -> Proposal:
    source, target, way = answer.source, answer.target, answer.way
    series = f"{source.title} is {target.title}"
    if len(source.items) == 1:
        series = f"{pairs[0][0].text} is {pairs[0][1].text}"
    elif source.numbered_from not in ("", target.numbered_from):
        series += f", numbered from {source.numbered_from}"
    elif way.how.startswith("numbered from the other end"):
        series += ", numbered from the other end"
    if (way.shifted or not way.clear) and len(source.items) > 1:
        series += f" ({pairs[0][0].first.item or pairs[0][0].text} is {pairs[0][1].text})"
    built = f"same as-built but for {len(way.unlike)}" if way.unlike else "same as-built"
    if not way.unlike and not any(one.has_as_built and two.has_as_built for one, two in way.pairs):
        built = "no as-built to compare"
    why = [answer.like.why, way.how, built, "it could also lie another way" * (not way.clear)]
    return Proposal(series, pairs, answer.like.score, "; ".join(filter(None, why)), is_best)


def _unlike(name: Name, member: Name, target: Series) -> Proposal:
    """A member whose thickness differs is left out of its series, and asked about by itself."""
    why = f"its position in {target.title}, but another as-built thickness"
    return Proposal(f"{name.text} is {member.text}", [(name, member)], LIKELY - 1, why, False)


class _Targets:
    """The series that a report's may be, indexed so that each is set against only a few."""

    def __init__(self, every: list[Series]) -> None:
        self._strakes = [it for it in every if it.is_strake]
        self._runs = [it for it in every if not it.is_strake]
        self._at_frame: dict[float, list[Series]] = defaultdict(list)
        self._with_word: dict[str, list[Series]] = defaultdict(list)
        for run in self._runs:
            for frame in {frame for item in run.items for frame in item.frames}:
                self._at_frame[frame].append(run)
            for word in {*run.words, wording.initials(run.title)}:
                self._with_word[word].append(run)

    def shortlist(self, source: Series) -> list[tuple[Series, Likeness]]:
        near = self._strakes if source.is_strake else self._near(source)
        liked = [(it, like) for it in near if (like := likeness(source, it))]
        return sorted(liked, key=lambda it: -it[1].score)[:_SHORTLIST]

    def _near(self, source: Series) -> list[Series]:
        if len(self._runs) <= 8 * _SHORTLIST:
            return self._runs
        # The rarer a word or frame, the more it tells.
        votes: dict[Series, float] = defaultdict(float)
        frames = sorted({frame for item in source.items for frame in item.frames})[:2]
        lists = [self._with_word.get(it, []) for it in sorted(source.words)]
        for runs in (*lists, *(self._at_frame.get(it, []) for it in frames)):
            for run in runs if len(runs) <= 300 else ():
                votes[run] += 1 / len(runs)
        return sorted(votes, key=votes.__getitem__, reverse=True)[: 3 * _SHORTLIST]
