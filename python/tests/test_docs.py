"""Each Python snippet and example runs in an empty folder, and the reference and the stubs match the code."""

import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from surebound import _native

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def snippets(page: Path) -> list[str]:
    return re.findall(r"^```python\n(.*?)^```", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def run(program: str, folder: Path) -> str:
    (folder / "program.py").write_text(program, encoding="utf-8")
    return subprocess.check_output([sys.executable, "-X", "utf8", "program.py"], cwd=folder, encoding="utf-8")


@pytest.mark.parametrize("page", [page for page in PAGES if snippets(page)], ids=lambda page: page.name)
def test_the_snippets_run(page: Path, tmp_path: Path) -> None:
    for snippet in snippets(page):
        printed = run(snippet, tmp_path).splitlines()
        # A comment after a call of `print` shows its output.
        assert all(line in printed for line in re.findall(r"^print\(.*\)  # (.*)$", snippet, re.MULTILINE)), printed


@pytest.mark.parametrize("example", sorted(ROOT.glob("examples/python/*.py")), ids=lambda example: example.name)
def test_the_examples_run(example: Path, tmp_path: Path) -> None:
    assert run(example.read_text(encoding="utf-8"), tmp_path)


def test_the_reference_is_up_to_date() -> None:
    written = runpy.run_path(str(ROOT / "scripts/python_reference.py"))["page"]()
    assert written == (ROOT / "docs/python-reference.md").read_text(encoding="utf-8"), "run `make reference`"


def test_each_link_leads_somewhere() -> None:
    for page in PAGES:
        text = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name}: {path}"
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE) if anchor else [""]
            assert anchor in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in headings], anchor


def test_the_stubs_name_all_that_the_extension_has() -> None:
    stubs = Path(_native.__file__).with_name("_native.pyi").read_text(encoding="utf-8")
    members = {
        name for part in (_native, _native.Expr, _native.Var, _native.Model, _native.Campaign) for name in dir(part)
    }
    assert set(re.findall(r"(?:def|class) ([a-zA-Z]\w*)", stubs)) == {name for name in members if name[0] != "_"}
