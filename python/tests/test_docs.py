"""Each Python snippet in the docs runs, and the stubs match the extension module."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from surebound import _native

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    "page", ["README.md", "docs/python.md", "docs/modeling-tools.md", "docs/audit.md", "docs/infeasible.md"]
)
def test_the_snippets_run(page: str, tmp_path: Path) -> None:
    snippets = re.findall(r"^```python\n(.*?)^```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)
    assert len(snippets) >= 2
    for snippet in snippets:
        subprocess.run([sys.executable, "-c", snippet], check=True, cwd=tmp_path)


def test_the_stubs_name_all_that_the_extension_has() -> None:
    stubs = Path(_native.__file__).with_name("_native.pyi").read_text(encoding="utf-8")
    members = {
        name for part in (_native, _native.Expr, _native.Var, _native.Model, _native.Campaign) for name in dir(part)
    }
    assert set(re.findall(r"(?:def|class) ([a-zA-Z]\w*)", stubs)) == {name for name in members if name[0] != "_"}
