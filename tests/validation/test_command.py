"""The validation command, on a tiny case that stands in for the bundled ones."""

import pytest

from gridbio.validation import study
from gridbio.validation.__main__ import main
from gridbio.validation.compare import agrees
from tests.support import write_case

HEAD = """
title = "Wood"
source = "a derivation"
[runs.base]
[runs.dear]
set = { supply_cost = 4 }
[runs.short]
set = { supply_max = 1 }
[runs.outside]
call = "count.py:letters"
arguments = { path = "$WOOD_FILE" }
needs = ["WOOD_FILE"]
"""


def figure(name, published, ours, more=""):
    return f'[[figures]]\nname = "{name}"\npublished = {published}\nreference = "r"\nours = "{ours}"\n{more}\n'


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Validate some figures of a case that costs 30. Returns the exit status and the page."""
    folder = write_case(tmp_path / "wood", "resource=wood supply_max=inf supply_cost=3 demand=10")
    (folder / "count.py").write_text("def letters(path):\n    return len(open(path).read())\n")
    monkeypatch.setattr(study, "bundled_cases", lambda: {"wood": folder})
    monkeypatch.delenv("WOOD_FILE", raising=False)
    page = tmp_path / "page.md"

    def validate(figures, *arguments, file="validation.toml"):
        (folder / file).write_text(HEAD + figures, encoding="utf-8")
        status = main([*arguments, "--page", str(page)])
        return status, page.read_text(encoding="utf-8") if page.exists() else ""

    return validate


def test_a_miss_stays_on_the_page_and_fails_the_command(run):
    near = figure("Near", 30.3, "base.objective", 'tolerance = "1%"\nfitted = true')
    status, page = run(near + figure("Far", 32, "base.objective", "tolerance = 1"))
    assert status == 1
    assert "| Near | 30.3 | 30 | -0.99% | 1% | yes | met | r |" in page
    assert "| Far | 32 | 30 | -2 | 1 | no | **missed** | r |" in page


@pytest.mark.parametrize(("known", "status"), [(2, 0), (1.5, 1)])
def test_a_known_miss_stays_on_the_page_and_fails_the_command_only_if_it_widens(run, capsys, known, status):
    found, page = run(figure("Far", 32, "30", f"tolerance = 1\nknown_miss = {known}"))
    assert found == status
    assert "| Far | 32 | 30 | -2 | 1 | no | **missed** | r |" in page
    assert ("wood: missed: Far" in capsys.readouterr().err) == bool(status)


def test_a_trend_that_is_not_reproduced_fails_nothing(run):
    status, page = run(figure("Rise", "true", "dear.objective < base.objective", "trend = true"))
    assert status == 0
    assert "| Rise | yes | no |  | exact | no | **not reproduced** | r |" in page


def test_a_run_without_a_plan_or_a_faulty_expression_is_a_miss(run):
    status, page = run(figure("Short", 30, "short.objective") + figure("Typo", 30, "bass.objective"))
    assert status == 1
    assert page.count("**missed** | r") == 2
    assert "NameError" in page


def test_other_studies_and_runs_keep_their_rows(run):
    both = figure("Base", 30, "base.objective") + figure("Dear", 40, "dear.objective")
    assert "| Base | 30 |  |  | exact | no | not run |" in run(both, "--only", "dear")[1]
    _, page = run(figure("Other", 30, "base.objective"), "wood/more", file="validation-more.toml")
    assert "| Dear | 40 | 40 |" in page
    assert "| Other | 30 | 30 |" in page


def test_a_figure_whose_file_is_absent_keeps_its_last_value(run, tmp_path, monkeypatch):
    letters = figure("Letters", 3, "outside")
    assert "not run (needs the file in WOOD_FILE)" in run(letters)[1]
    (tmp_path / "data").write_text("abc")
    monkeypatch.setenv("WOOD_FILE", str(tmp_path / "data"))
    assert "| Letters | 3 | 3 | 0 | exact | no | met | r |" in run(letters)[1]
    monkeypatch.delenv("WOOD_FILE")
    assert "| 3 | 3 | 0 | exact | no | met (not run again: needs the file in WOOD_FILE)" in run(letters)[1]


def test_a_kept_plan_is_reused_only_for_the_same_inputs(run, tmp_path):
    both = figure("Base", 30, "base.objective") + figure("Dear", 40, "dear.objective")
    keep = ("--keep", str(tmp_path / "kept"))
    first = run(both, *keep)
    assert first[0] == 0
    assert run(both, *keep) == first
    assert len(list((tmp_path / "kept").iterdir())) == 2


@pytest.mark.parametrize(
    ("figures", "arguments", "said"),
    [
        (figure("A", 1, "1", 'tolerance = "close"'), [], "at least"),
        (figure("A", 1, "1 +"), [], "no Python expression"),
        (figure("A", 1, "1") * 2, [], "twice"),
        (figure("A", 1, "1"), ["wod"], "no such study"),
        (figure("A", 1, "1"), ["--only", "bass"], "no such run"),
    ],
)
def test_bad_input_is_explained(run, capsys, figures, arguments, said):
    assert run(figures, *arguments)[0] == 2
    assert said in capsys.readouterr().err


@pytest.mark.parametrize(("tolerance", "met"), [("at least", True), ("at most", False), (None, False), (2, True)])
def test_tolerances(tolerance, met):
    assert agrees(study.Figure(name="", published=35, reference="", ours="0", tolerance=tolerance), 37) is met
