"""The project's own rules: its requirements, its imports, its public names and its saved files."""

import ast
import inspect
import pydoc
import re
import runpy
import subprocess
import sys
import tomllib
from collections import Counter
from importlib import import_module
from pathlib import Path

import nbformat
import pytest
import yaml

from public_surface import public_names, recorded
from shared_data import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
PACKAGE = ROOT / "lib" / "pathbook"
ABOVE = {"views", "examples", "exercises", "_export"}
CORE = [PACKAGE / f"_{name}.py" for name in ("_init__", "errors", "inputs", "numbers", "steps")]
CORE += (PACKAGE / "_files").glob("*.py")
PROBLEMS = {file.parent.name for file in PACKAGE.glob("*/__init__.py")} - ABOVE - {"_files"}
PAPERS = [f"views/{file.stem[3:].replace('-', '_')}" for file in NOTEBOOKS[1:]]


def test_environment_yml_agrees_with_pyproject():
    """But for the bounds on one platform, which are about PyPI's wheels."""
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    wanted = [line for line in PROJECT["dependencies"] if ";" not in line]
    wanted += [f"python{PROJECT['requires-python']}", "pip", "-e .[test]"]
    assert sorted(conda + pip["pip"]) == sorted(wanted)


def test_no_public_name_is_lost_or_added_unnoticed():
    now = {name: set(facts) for name, facts in public_names()}
    before = {name: set(facts) for name, facts in recorded().items()}
    broken = [name for name in before if name not in now or before[name] - now[name]]
    assert broken == [], "programs written against these would break"
    assert now == before, "if this is meant to be public for good, run tests/public_surface.py"


def imports_of(file):
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_whatever_the_library_imports_is_declared():
    """Only `pathbook assign` may lean on an extra."""

    def names(requirements):
        return {re.match(r"[\w-]+", line)[0] for line in requirements}

    known = {*sys.stdlib_module_names, "pathbook", *names(PROJECT["dependencies"])}
    grading = names(PROJECT["optional-dependencies"]["grading"])
    for file in PACKAGE.rglob("*.py"):
        modules = {name.partition(".")[0] for name in imports_of(file)}
        packages = {{"IPython": "ipython", "PIL": "pillow"}.get(name, name) for name in modules}
        assert packages - known <= (grading if file.stem == "_assign" else set()), file


def test_the_floors_are_checked_to_the_release(monkeypatch):
    def check(installed):
        monkeypatch.setattr("importlib.metadata.version", installed.get)
        monkeypatch.setattr(sys, "argv", ["floors.py", "--check"])
        runpy.run_path(script, run_name="__main__")

    if not Path(script := str(ROOT / ".ci" / "floors.py")).exists():
        pytest.skip("a source distribution has no .ci")
    floors = runpy.run_path(script)["floors"]()
    assert f"jupyterlab-deck>={floors['jupyterlab-deck']},<0.3" in PROJECT["dependencies"]
    check(floors | {"numpy": floors["numpy"] + ".0"})
    with pytest.raises(SystemExit, match="numpy is at"):
        check(floors | {"numpy": floors["numpy"] + "0"})


@pytest.mark.parametrize("problem", sorted(PROBLEMS))
def test_imports_run_one_way(problem):
    others = (f"pathbook.{name}" for name in {*ABOVE, *PROBLEMS} - {problem})
    banned = ("matplotlib", "ipywidgets", "anywidget", *others)
    for file in [*(PACKAGE / problem).glob("*.py"), *CORE]:
        assert [name for name in imports_of(file) if name.startswith(banned)] == [], file


def test_the_problems_are_laid_out_alike():
    needed = {"__init__", "algorithms", "steps", "_problem", "_api"}
    for problem in PROBLEMS:
        files = {file.stem for file in (PACKAGE / problem).glob("*.py")}
        assert needed <= files <= needed | {"_fast", "_highs", "_extras"}, problem
        assert len(import_module(f"pathbook.{problem}._api").METHODS) > 1


def test_an_internal_class_has_a_name_of_its_own():
    """But for each problem's `Problem`. What is public keeps its name."""
    public = Counter(
        name.rpartition(".")[2] for name in recorded() if inspect.isclass(pydoc.locate(name))
    )
    code = "".join(file.read_text(encoding="utf-8") for file in PACKAGE.rglob("*.py"))
    classes = Counter(re.findall(r"^class (?!Problem\b)(\w+)", code, re.MULTILINE))
    assert [name for name, times in classes.items() if times > max(public[name], 1)] == []


@pytest.mark.parametrize("part", [*PAPERS, "views/_restricted", "exercises"])
def test_the_papers_views_and_the_exercises_use_public_names_only(part):
    """Beside their own files. Two papers share `_restricted`; the checks' engine is exempt."""
    engine = {"__init__", "_assign", "_exercise", "_lesson"} if part == "exercises" else ()
    files = [*(PACKAGE / part).glob("*.py"), *PACKAGE.glob(f"{part}.py")]
    own = (
        f"pathbook.{part.replace('/', '.')}",
        "pathbook.views._restricted" if "views" in part else "-",
    )
    assert files
    public = {*recorded(), *(name.rpartition(".")[0] for name in recorded())}
    for file in (file for file in files if file.stem not in engine):
        ours = [name for name in imports_of(file) if name.startswith("pathbook")]
        assert [n for n in ours if n not in public and not n.startswith(own)] == [], file
        text = file.read_text(encoding="utf-8")
        assert (
            re.findall(
                r"[\w)\]](?<!self)\._(?!replace|asdict|make|fields)[a-z]\w*",
                re.sub(r"from pathbook\S+", "", text),
            )
            == []
        ), file


@pytest.mark.parametrize("file", NOTEBOOKS, ids=lambda file: file.stem)
def test_a_saved_notebook_reads_without_a_kernel_and_uses_public_names(file):
    text = file.read_text(encoding="utf-8")
    notebook = nbformat.reads(text, 4)
    assert "widgets" not in notebook.metadata, "run `python3 start.py refresh`"
    assert "widget-view" not in text, "run `python3 start.py refresh`"
    assert "image/png" in text and "NBVAL_" not in text and "nbval-" not in text
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert not any(re.search(r"\._[a-z]|matplotlib", cell.source) for cell in code)


@pytest.mark.parametrize("file", NOTEBOOKS[1:], ids=lambda file: file.stem)
def test_a_paper_has_a_lesson_and_keeps_its_proofs_off_the_main_line_of_slides(file):
    cells = nbformat.read(file, 4).cells
    assert any(f"(../lessons/{file.stem}/exercises.ipynb)" in cell.source for cell in cells)
    line = None
    for cell in cells:
        kind = cell.metadata.get("slideshow", {}).get("slide_type")
        assert kind in ("slide", "subslide", "fragment", "skip"), cell.source
        assert (line, kind) != ("subslide", "subslide"), "jupyterlab-deck would skip the first"
        line = line if kind == "fragment" else kind
        assert line == "subslide" or "*Proof" not in cell.source, cell.source


@pytest.mark.parametrize("file", NOTEBOOKS[1:], ids=lambda file: file.stem)
def test_each_prediction_has_a_folded_answer(file):
    sources = [cell.source for cell in nbformat.read(file, 4).cells]
    for index, source in enumerate(sources):
        if "**Predict" in source:
            assert "<details>" in "".join(sources[index : index + 4]), source


def test_links_lead_somewhere():
    for file in [*NOTEBOOKS, *ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("data/*.md")]:
        text = file.read_text(encoding="utf-8")
        for link in re.findall(r"\]\(([\w./-]+\.(?:ipynb|md|png|csv|txt|py))[#)]", text):
            assert (file.parent / link).exists(), f"{file.name} links to {link}"


def test_the_start_page_and_the_readme_list_every_notebook():
    for page in NOTEBOOKS[0], ROOT / "README.md":
        text = page.read_text(encoding="utf-8")
        assert [file.name for file in NOTEBOOKS[1:] if f"{file.name})" not in text] == []


def table_rows(page):
    lines = (ROOT / "docs" / page).read_text(encoding="utf-8").splitlines()
    return [line.strip("| ").split(" | ") for line in lines if line.startswith("| ")]


def test_each_correction_names_a_test_that_exists():
    code = "".join(file.read_text(encoding="utf-8") for file in ROOT.glob("tests/*/test_*.py"))
    tests = [row[-1].strip("`") for row in table_rows("corrections.md") if row[-1] != "Test"]
    assert len(tests) > 20 and [name for name in tests if f"def {name}(" not in code] == []


def test_each_result_is_in_its_section_and_its_function_is_public():
    public = dict(public_names())
    for notebook, result, section, functions in table_rows("results.md")[1:]:
        cells = nbformat.read(NOTEBOOKS[int(notebook.strip("[")[:2])], 4).cells
        text = (
            "\n".join(cell.source for cell in cells).split(f"\n## {section}. ")[1].split("\n## ")[0]
        )
        for name in re.findall(r"(?:Theorem|Lemma|Property) \d|\w+ Theorem(?! \d)", result):
            assert f"**{name}" in text, (notebook, name)
        for name in re.findall(r"`([\w.]+)`", functions):
            assert f"pathbook.{name}" in public, name


def test_a_lessons_first_cell_does_not_wait_for_nbformat():
    code = "import sys, pathbook.exercises; sys.exit('nbformat' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
