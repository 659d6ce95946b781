"""The manual's examples run, its links lead somewhere, and its tables of parameters are up to date."""

import re
import subprocess
import sys

import matplotlib.pyplot as plt
import pytest
from notebooks import ROOT, python_blocks, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def name(path):
    return path.name


@pytest.mark.parametrize("page", [p for p in PAGES if python_blocks(p.read_text(encoding="utf-8"))], ids=name)
def test_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "__main__"}
    for block in python_blocks(page.read_text(encoding="utf-8")):
        run(block, namespace)
    plt.close("all")


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_to_files(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    for link in re.findall(r"\]\((?!http)([^)#]+)", prose):
        assert (page.parent / link).exists(), link


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


def test_the_parameter_tables_match_the_declarations():
    made = subprocess.check_output(
        [sys.executable, "-X", "utf8", ROOT / "docs" / "parameters.py"], encoding="utf-8"
    )
    assert made == (ROOT / "docs" / "parameters.md").read_text(encoding="utf-8")
