"""What a surveyor writes in the Executive Hull Summary. The labels are stored: never rename one."""

REVIEW, CLOSE_UP, PIPING = "Report review", "Close-up survey", "Cargo and ballast piping"
PROTECTION, REPAIRS = "Tank protection", "Repairs"
CONDITIONS, MEMORANDA = "Conditions of class", "Memoranda"
CONCLUSION, ATTACHED = "Conclusion", "Attached documents"
# Each with its hint.
PARAGRAPHS = {
    REVIEW: "Where and how the survey was done",
    CLOSE_UP: "The tanks and holds examined, and to what extent",
    PIPING: "Examined, and tested in operation",
    PROTECTION: "Beyond the coating conditions on record",
    REPAIRS: "Beyond the renewals and doublers on record",
    CONDITIONS: "Beyond the deferred repairs on record, such as the flag State's requirements",
    MEMORANDA: "Beyond the accepted defects, suspect areas and coatings on record",
    CONCLUSION: "Your evaluation of the survey",
    ATTACHED: "One to a line. The gauging files are listed already",
}
SIGNATORIES = ("Completed by", "Verified by")
SIGNATORY_LINES = ("name", "title", "office")
LABELS = (*PARAGRAPHS, *(f"{who}, {line}" for who in SIGNATORIES for line in SIGNATORY_LINES))
LONGEST_TEXT = 5000
