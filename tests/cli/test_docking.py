import json

import pytest
from pypdf import PdfReader
from typer.testing import CliRunner

from hullmargin.cli.app import app
from tests.docking import SHIP, load_docking


@pytest.fixture
def run(new_database, tmp_path, monkeypatch):
    address = new_database("sqlite", load_docking)
    monkeypatch.chdir(tmp_path)

    def invoke(*arguments, status=0):
        result = CliRunner().invoke(app, ["--db", address, *arguments], catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result.output

    return invoke


@pytest.mark.slow
def test_a_survey_is_summarised_signed_and_amended(run, tmp_path):
    assert "Intermediate survey of 2025-06-02 to 2025-06-04: open" in run("survey", SHIP)
    deferral = ("--defer", "2025-12-01", "--at", "aft", "--date", "2025-06-05")
    run("decide", SHIP, "Deck 1", *deferral, "--reason", "No plate")
    assert json.loads(run("decisions", SHIP, "--format", "json"))[0]["standing"] == "in force"
    texts = tmp_path / "texts.csv"
    texts.write_text("Close-up survey,All frames, holds 1 to 5\n,#x *a*\nMemo,Lost\n")
    assert "A3" in run("summary", SHIP, "--text", "texts.csv", status=1)
    texts.write_text(texts.read_text().replace("Memo,", "Memoranda,"))
    run("summary", SHIP, "--text", "texts.csv")

    signing = ("sign-off", SHIP, "--date", "2025-06-03")
    assert "changed since the draft" in run(*signing, "--shown", "0123456789", status=1)
    run(*signing)
    run("summary", SHIP, "--issued", "-o", "issued.pdf")
    said = " ".join(" ".join(it.extract_text() for it in PdfReader("issued.pdf").pages).split())
    for words in (
        "completed on 2025-06-05",
        "holds 1 to 5 #x *a*",
        "Deferred to 2025-12-01 (aft)",
    ):
        assert words in said

    (tmp_path / "late.csv").write_text(
        "Member,Side,Date,New thickness (mm)\nDeck 3,P,2025-06-05,20"
    )
    assert "no longer give the verdict" in run("import", "renewals", "late.csv", "--ship", SHIP)
    assert "revision 1" in run("amend", SHIP, "--date", "2025-06-02", "--reason", "Late list")
