"""A limit on the size of files stands in for a full disk."""

import subprocess
import sys
from contextlib import closing

import pytest

from monitor.usecases.session import open_session
from tests.support import import_survey, workbook

resource = pytest.importorskip("resource")
COMMANDS = """
import resource, sys
from hullmargin.cli.app import app
resource.setrlimit(resource.RLIMIT_FSIZE, (40_000, 40_000))
for call in ("report T -o r.pdf", "report T -o r.xlsx", "sign-off T --date 2024-01-05"):
    print(app(["--db", "t.db", *call.split()], standalone_mode=False))
"""

pytestmark = pytest.mark.slow


def test_a_full_disk_gives_one_line_and_signs_nothing(tmp_path):
    rows = [["Survey date", "2024-01-05"], ["Member", "As-built (mm)", "Gauged (mm)"]]
    rows += [[f"Plate {number}", 12, 11] for number in range(100)]
    with closing(open_session(tmp_path / "t.db")) as session:
        import_survey(session, workbook(Readings=rows), ship="T")
    call = [sys.executable, "-c", COMMANDS]
    ran = subprocess.run(call, cwd=tmp_path, capture_output=True, text=True, check=True)
    lines = [line for line in ran.stderr.splitlines() if not line.endswith(" ...")]
    assert ran.stdout.split() == ["1"] * 3
    assert [line.split(":")[1] for line in lines] == [" The document could not be written"] * 3
    assert not list(tmp_path.glob("*r.*"))
    with closing(open_session(tmp_path / "t.db")) as session:
        assert session.facts("T").surveys.signed_by.tolist() == [""]
