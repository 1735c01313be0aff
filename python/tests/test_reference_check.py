"""The two checkers agree on certificates, and neither is led to a false bound by a changed file or model."""

import ast
import json
import math
import random
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

import pytest

from surebound import reference_check

INSTANCES = Path(__file__).parents[2] / "instances"
NAMES = [
    "circle.mod",
    "diet.lp",
    "discount_order.mod",
    "knapsack.lp",
    "paper_infeasible.lp",
    "rosenbrock.mod",
    "small.lp",
    "trucks.mod",
    "unbounded.lp",
]
# Each needs a step that those do not.
TEXTS = {
    "norm": "var x; var y; minimize f: sqrt(1 + (x - 1)^2 + y^2) + sqrt(2 + x^2 + (y - 3)^2);",
    "tail": "var x; minimize f: x^4 - 3*x^3 + x;",
    "angle": "var t; minimize f: sin(t) + 2*cos(t)^3;",
    "scale": "var x >= 0.1, <= 9; var y >= 0.1, <= 9; minimize f: x*y + 3/x + 2/y^2;",
    "tie": "var x >= 1, <= 2; var y >= 1, <= 3; minimize f: x; a: x^2/(x^2 + y^3) = 0.25; b: y^3/(x^2 + y^3) = 0.75;",
    "curve": "var x; var y; minimize f: -x; subject to a: y >= x^2;",
}
NUMBER = re.compile(r"(?<![\w.])\d+(?:\.\d+)?(?:e-?\d+)?")
NO_CLAIM = "claim limit -inf inf 0 0"


def run(*arguments: str | Path) -> dict[str, Any]:
    output = subprocess.run(["surebound", *map(str, arguments), "--json"], capture_output=True, text=True)
    assert output.returncode in (0, 1), output.stderr
    return json.loads(output.stdout)


def certified(name: str, folder: Path) -> tuple[Path, list[str], dict[str, Any]]:
    """The plain model, the lines of its certificate, and the result."""
    source, plain, proof = INSTANCES / name, folder / "plain.mod", folder / "proof"
    if name in TEXTS:
        source = folder / "source.mod"
        source.write_text(TEXTS[name])
    subprocess.run(["surebound", "convert", source, plain, "--plain"], check=True, capture_output=True)
    result = run("solve", source, "--threads", "1", "--certificate", proof)
    return plain, proof.read_text().splitlines(), result


def verdicts(plain: Path, lines: list[str]) -> list[dict[str, Any]]:
    proof = plain.with_name("checked")
    proof.write_text("\n".join(lines) + "\n")
    try:
        second = vars(reference_check.check(plain.read_text(), lines))
    except reference_check.Rejected:
        second = {"status": "rejected"}
    return [run("check", plain, proof), second]


def bounds(result: dict[str, Any]) -> tuple[float, float]:
    lower, upper = result["lower"], result["upper"]
    return -math.inf if lower is None else lower, math.inf if upper is None else upper


def assert_true_of(truth: dict[str, Any], verdict: dict[str, Any], change: str) -> None:
    if verdict["status"] != "rejected":
        assert verdict["status"] in (truth["status"], "limit"), change
        assert bounds(verdict)[0] <= bounds(truth)[1] and bounds(truth)[0] <= bounds(verdict)[1], change


def with_another_number(text: str, generator: random.Random) -> str:
    found = generator.choice(list(NUMBER.finditer(text)))
    value = int(found[0]) if found[0].isdigit() else float(found[0])
    other = generator.choice([value + 1, 2 * value + 3, value // 2])
    return f"{text[: found.start()]}{other}{text[found.end() :]}"


def mutated(line: str, generator: random.Random) -> str:
    flipped = re.sub("<=|>=", lambda sign: {"<=": ">=", ">=": "<="}[sign[0]], line)
    renumbered = [with_another_number(line, generator)] * 3 if NUMBER.search(line) else []
    return generator.choice(["", flipped, line.replace("-", "", 1), *renumbered])


def without_claim(lines: list[str]) -> list[str]:
    """So that a checker reports what it has proved, though that is less than before."""
    return [NO_CLAIM if line.startswith("claim") else line for line in lines]


@pytest.mark.parametrize("name", [*NAMES, *TEXTS])
def test_both_confirm_the_result(name: str, tmp_path: Path) -> None:
    plain, lines, result = certified(name, tmp_path)
    assert result["status"] != "limit"
    for verdict in verdicts(plain, lines):
        assert verdict["status"] == result["status"]
        if result["status"] == "optimal":
            assert bounds(verdict) == pytest.approx(bounds(result), rel=2e-6, abs=2e-6)


@pytest.mark.parametrize("name", [*NAMES, *TEXTS])
def test_a_changed_line_proves_nothing_false(name: str, tmp_path: Path) -> None:
    plain, lines, truth = certified(name, tmp_path)
    generator, rejections = random.Random(name), [0, 0]
    for _ in range(12):
        changed, place = without_claim(lines), generator.randrange(1, len(lines) - 2)
        changed[place] = mutated(changed[place], generator)
        for checker, verdict in enumerate(verdicts(plain, changed)):
            assert_true_of(truth, verdict, f"{lines[place]} became {changed[place]}")
            rejections[checker] += verdict["status"] == "rejected"
    assert all(rejections)


@pytest.mark.parametrize("name", ["diet.lp", "knapsack.lp", "trucks.mod", "circle.mod", "scale"])
def test_the_certificate_of_another_model_proves_nothing_false(name: str, tmp_path: Path) -> None:
    plain, lines, _ = certified(name, tmp_path)
    generator, text, rejections = random.Random(name), plain.read_text(), [0, 0]
    for _ in range(8):
        plain.write_text(other := with_another_number(text, generator))
        truth = run("solve", plain, "--threads", "1", "--time-limit", "20")
        for checker, verdict in enumerate(verdicts(plain, without_claim(lines))):
            assert_true_of(truth, verdict, other)
            rejections[checker] += verdict["status"] == "rejected"
    assert all(rejections)


def test_both_reject_a_bound_past_the_optimum(tmp_path: Path) -> None:
    plain, lines, result = certified("tail", tmp_path)
    claim = f"claim limit {result['upper'] + 1e-9} inf 0 0"
    changed = [claim if line.startswith("claim") else line for line in lines]
    assert [verdict["status"] for verdict in verdicts(plain, changed)] == ["rejected", "rejected"]


def test_the_command_has_the_exit_codes_of_check(tmp_path: Path) -> None:
    plain, lines, _ = certified("small.lp", tmp_path)
    (tmp_path / "short").write_text("\n".join(lines[:-1]))
    for name, code in [("proof", 0), ("short", 1), ("missing", 2)]:
        command = [sys.executable, "-m", "surebound.reference_check", plain, tmp_path / name]
        assert subprocess.run(command, capture_output=True).returncode == code


def test_it_imports_nothing_of_the_solver() -> None:
    for file in Path(reference_check.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                names = [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom) and node.level != 1:
                names = [node.module if node.level == 0 else "surebound"]
            else:
                continue
            assert {str(name).split(".")[0] for name in names} <= {*sys.stdlib_module_names, "flint"}, file.name
