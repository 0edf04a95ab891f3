from typer.testing import CliRunner

from hullmargin.cli.app import app

COVER = "Ship,B\nDate,2024-01-05\n\n"
SURVEY = COVER + "Member,As-built (in),Max diminution,Gauged (in)\nDeck 1,0.5,25%,0.4\n"
RENEWALS = "Member,Date,New thickness (in)\nDeck 1,2024-02-01,0.5\n"


def test_the_working_and_the_trail_of_a_ship_gauged_in_inches(tmp_path):
    """By hand: 0.5 in less 25% is 0.375 in, which is 9.525 mm."""

    def run(*arguments):
        result = CliRunner().invoke(app, ["--db", str(tmp_path / "b.db"), *arguments])
        assert result.exit_code == 0, result.output
        return result.stdout

    (tmp_path / "s.csv").write_text(SURVEY)
    (tmp_path / "r.csv").write_text(RENEWALS)
    run("import", "survey", str(tmp_path / "s.csv"))
    assert run("renewals", "B") == "No renewal or doubler is on record.\n"
    run("import", "renewals", str(tmp_path / "r.csv"), "--ship", "B")
    working = run("explain", "B", "Deck 1")
    assert "0.375 in (9.525 mm)" in working
    assert "renewal, 0.500 in (12.7 mm)" in working
    assert "Gauged in" in working
    assert "Imported the list r.csv, with 1 repair." in run("trail", "B")
