"""Each kind of workbook that we write, opened, recalculated and saved again by LibreOffice."""

import io
import shutil
import subprocess
from datetime import date

import openpyxl
import pytest

from monitor.reports import fleet_summary, templates
from monitor.reports.ship_reports import excel_report
from monitor.reports.yard.steel_list import steel_list
from monitor.usecases.assess.assessment import assess
from monitor.usecases.fleet.summary import fleet
from monitor.usecases.plan.docking import plan
from monitor.usecases.plan.to_gauge import gauge_next
from tests.reports.odd_ship import ODD, load_odd

OFFICE = shutil.which("soffice") or shutil.which("libreoffice")


def cells(content):
    book = openpyxl.load_workbook(io.BytesIO(content), data_only=True)
    return {
        (sheet.title, cell.coordinate): (
            pytest.approx(cell.value) if isinstance(cell.value, float) else cell.value,
            cell.data_type == "e",
        )
        for sheet in book
        for row in sheet
        for cell in row
        if cell.value is not None
    }


@pytest.mark.skipif(not OFFICE, reason="LibreOffice is not installed")
def test_every_cell_is_as_written_and_no_name_is_run_as_a_formula(new_session, tmp_path):
    session = new_session("sqlite", load_odd)
    ship = assess(session, ODD)
    written = {
        "report": excel_report(session, ODD).content,
        "ship": templates.ship_template(ship),
        "survey": templates.survey_template(ship, gauge_next(ship, date(2025, 1, 1))),
        "matches": templates.alias_template(ship),
        "fleet": fleet_summary.as_excel(fleet(session)).content,
        "steel": steel_list(plan(ship, date(2025, 1, 1), date(2030, 1, 1))),
    }
    for name, content in written.items():
        (tmp_path / f"{name}.xlsx").write_bytes(content)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = [OFFICE, profile, "--headless", "--convert-to", "xlsx", "--outdir", "saved"]
    files = [f"{name}.xlsx" for name in written]
    subprocess.run([*convert, *files], cwd=tmp_path, check=True, capture_output=True, timeout=600)
    for name, content in written.items():
        saved = cells((tmp_path / "saved" / f"{name}.xlsx").read_bytes())
        assert saved == cells(content), name
        assert not any(is_error for _, is_error in saved.values()), name
    assert ("=1+1", False) in cells((tmp_path / "saved" / "report.xlsx").read_bytes()).values()
