"""The manual says what the product does."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

from docs import write_tables
from hullmargin.cli.app import app

ROOT = Path(__file__).parents[1]
GUIDES = [ROOT / "docs" / "guides" / f"{name}.md" for name in ("surveyor", "owner", "architect")]
PAGES = [ROOT / "README.md", ROOT / "examples" / "README.md", *(ROOT / "docs").rglob("*.md")]


def text_of(page):
    return page.read_text(encoding="utf-8")


def prose_of(page):
    return re.sub(r"```.*?```", "", text_of(page), flags=re.DOTALL)


@pytest.mark.parametrize("guide", GUIDES, ids=lambda guide: guide.stem)
def test_a_guides_commands_run_and_print_what_it_quotes(guide, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(ROOT / "examples", tmp_path / "examples"))
    [script] = re.findall(r"```sh\n(.*?)```", text_of(guide), re.DOTALL)
    printed = ""
    for line in script.splitlines():
        if line.startswith("# "):
            assert line.removeprefix("# ") in printed
            continue
        program, *arguments = shlex.split(line)
        result = CliRunner().invoke(app, arguments, catch_exceptions=False)
        assert (program, result.exit_code) == ("hullmargin", 0), result.output
        printed = " ".join(result.output.split())
        for name in re.findall(r"(?:-o|--summary) (\S+)", line):
            assert Path(name).stat().st_size > 1000


def test_the_generated_tables_are_current():
    for page, text in write_tables.pages().items():
        assert text_of(page) == text, "Run: python -m docs.write_tables"


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_somewhere_and_every_page_is_linked():
    broken, linked = [], {ROOT / "README.md"}
    for page in PAGES:
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose_of(page)):
            target = (page.parent / path).resolve() if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {path}#{anchor}")
            linked.add(target)
    assert broken == []
    assert set(PAGES) - linked == set()


def test_the_developers_page_names_code_that_exists():
    prose = " ".join(prose_of(ROOT / "docs" / "developing.md").split())
    assert [
        path for path in re.findall(r"`(\w+/[\w./]*)`", prose) if not (ROOT / path).exists()
    ] == []
    named = re.findall(r"`(\w+)` in `([\w/]+\.py)`", prose)
    assert len(named) > 15
    for name, path in named:
        assert re.search(rf"^(def |class )?{name}\b", text_of(ROOT / path), re.MULTILINE), name
