"""A ship's verdict as a whole: its parts, its hull girder and its open findings."""

from dataclasses import dataclass

from monitor.girder.measured import LEAST_SHARE, WHOLE_SECTION, stale_words
from monitor.usecases.assess.assessment import Assessment
from monitor.usecases.assess.decisions import accepted_parts, conditions_of_class
from monitor.usecases.assess.girder import girder_verdict
from monitor.usecases.assess.holds import hold_loadings
from monitor.vocabulary.messages import called, counted
from monitor.vocabulary.terms import STATUS_WORDS, FindingKind, Status

_NO_MODEL = (
    "There is no ship model, so only the parts named in her gauging reports are "
    "counted. Nothing is known of the rest of the hull."
)
_DOUBTS_NAMED = 3


@dataclass(frozen=True)
class Verdict:
    """`status` is acceptable only if all that was gauged is; `gaps` say what is not known."""

    status: Status
    sentence: str
    gaps: tuple[str, ...]
    damaged: bool = False  # a finding or a condition is open, which only class can judge
    in_doubt: bool = False  # a number cannot be right

    @property
    def words(self) -> str:
        """The status, for a badge."""
        if self.damaged and self.status is Status.NO_LIMIT:
            return "Open findings"
        if self.in_doubt and self.status is Status.NO_LIMIT:
            return "In doubt"
        in_part = self.status is Status.ACCEPTABLE and bool(self.gaps)
        return STATUS_WORDS[self.status] + ", as far as known" * in_part


def damaged_parts(assessment: Assessment) -> list[int]:
    """The part of each finding that is not yet repaired. A remark is no damage."""
    findings = assessment.findings
    return findings.part_id[findings.open & (findings.kind != FindingKind.REMARK)].tolist()


def open_findings(assessment: Assessment) -> int:
    return len(damaged_parts(assessment))


def ship_verdict(assessment: Assessment) -> Verdict:
    counts, girder = assessment.counts, girder_verdict(assessment)
    damage = open_findings(assessment)
    renew, substantial = counts[Status.RENEW], counts[Status.SUBSTANTIAL]
    no_limit, ungauged = counts[Status.NO_LIMIT], counts[Status.NOT_GAUGED]
    accepted, conditions = len(accepted_parts(assessment)), len(conditions_of_class(assessment))
    no_limit -= accepted
    gauged = sum(counts.values()) - ungauged
    of_class = counted(conditions, "condition of class is", "conditions of class are")
    in_doubt = int(
        ((assessment.parts.doubt != "") & (assessment.parts.status == Status.NO_LIMIT)).sum()
    )
    no_limit -= in_doubt
    faults = [
        (status, words)
        for found, status, words in (
            (girder.passed is False, Status.RENEW, "the hull girder fails a criterion"),
            (renew, Status.RENEW, f"{counted(renew, 'part', 'parts')} must be renewed"),
            (
                substantial,
                Status.SUBSTANTIAL,
                f"{counted(substantial, 'part shows', 'parts show')} substantial corrosion",
            ),
            (damage, Status.NO_LIMIT, f"{counted(damage, 'finding is', 'findings are')} open"),
            (conditions, Status.NO_LIMIT, f"{of_class} outstanding"),
            (
                in_doubt,
                Status.NO_LIMIT,
                f"{counted(in_doubt, 'part has', 'parts have')} a reading or limit in doubt",
            ),
            (
                no_limit,
                Status.NO_LIMIT,
                f"{counted(no_limit, 'gauged part has', 'gauged parts have')} no known limit",
            ),
        )
        if found
    ]
    if faults:
        status, said = faults[0][0], [words for _, words in faults]
    elif gauged:
        status = Status.ACCEPTABLE
        said = [f"{counted(gauged - accepted, 'gauged part is', 'gauged parts are')} acceptable"]
    else:
        return Verdict(Status.NOT_GAUGED, "Nothing has been gauged, so nothing is known.", ())
    if accepted:
        said.append(f"{counted(accepted, 'part is', 'parts are')} accepted by the surveyor")
    if girder.passed:
        said.append("the hull girder passes")
    elif girder.passed is None:
        said.append("the hull girder is not known")
    sentence = " and ".join(filter(None, [", ".join(said[:-1]), said[-1]]))
    unmatched, unchecked = len(assessment.unmatched), int(assessment.parts.unchecked.sum())
    lesser = int((assessment.parts.lesser_grade != "").sum())
    doubted = assessment.parts[assessment.parts.doubt != ""].head(_DOUBTS_NAMED).itertuples()
    gaps = (
        (not assessment.parts.registered.any(), _NO_MODEL),
        *((True, f"In doubt, {called(row)}: {row.doubt}") for row in doubted),
        (ungauged, f"{counted(ungauged, 'part has', 'parts have')} not been gauged."),
        (lesser, f"{counted(lesser, 'part has', 'parts have')} new steel of a lesser grade."),
        (unmatched, f"{counted(unmatched, 'part is', 'parts are')} not matched to the ship model."),
        (
            unchecked,
            f"{counted(unchecked, 'limit rests', 'limits rest')} on rule values that have not "
            "been checked against the rule text.",
        ),
        *(
            (section.stale_share > LEAST_SHARE, f"Hull girder, {section.section}: {stale}")
            for section in girder.sections
            if (stale := stale_words(section.stale_share, WHOLE_SECTION))
        ),
        (girder.passed is None, f"Hull girder: {girder.summary}"),
        *((not hold.met, hold.answer) for hold in hold_loadings(assessment)),
    )
    unknown = tuple(gap for found, gap in gaps if found)
    sentence = f"{sentence[0].upper()}{sentence[1:]}."
    return Verdict(status, sentence, unknown, bool(damage or conditions), bool(in_doubt))
