#!/usr/bin/env python3
"""Time surebound beside a floating-point solver on a folder of models.

Prints a Markdown table and draws models solved against time. The peer is HiGHS for MPS and LP
files (`pip install highspy`) and SCIP for .nl files (`pip install pyscipopt`); the plot needs
matplotlib. Both solvers get one thread and the same gap: zero on linear models, 1e-6 otherwise.
"""

from __future__ import annotations

import argparse
import gzip
import importlib
import json
import math
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

SUFFIXES = (".mps", ".lp", ".nl")
DECIDED = ("optimal", "infeasible", "unbounded", "gaplimit")
GAP = 1e-6

Times = dict[str, list[float | None]]


def kind(model: Path) -> str:
    return Path(model.name.removesuffix(".gz")).suffix


def time_surebound(program: str, model: Path, limit: float) -> float | None:
    """The time of the whole process, reading included, if it decides the model."""
    command = [program, "solve", str(model), "--json", "--threads", "1", "--time-limit", str(limit)]
    start = time.perf_counter()
    done = subprocess.run(command + ["--exact"] * (kind(model) != ".nl"), capture_output=True, text=True, check=False)
    seconds = time.perf_counter() - start
    if done.returncode:
        print(done.stderr, end="", file=sys.stderr)
        return None
    return seconds if json.loads(done.stdout)["status"] in DECIDED else None


def time_highs(model: Path, limit: float) -> float | None:
    solver = importlib.import_module("highspy").Highs()
    for option, value in {"output_flag": False, "threads": 1, "time_limit": limit, "mip_rel_gap": 0.0}.items():
        solver.setOptionValue(option, value)
    solver.readModel(str(model))
    start = time.perf_counter()
    solver.run()
    seconds = time.perf_counter() - start
    return seconds if solver.modelStatusToString(solver.getModelStatus()).lower() in DECIDED else None


def time_scip(model: Path, limit: float) -> float | None:
    solver = importlib.import_module("pyscipopt").Model()
    solver.hideOutput()
    solver.readProblem(str(model))
    solver.setParams({"limits/time": limit, "limits/gap": GAP, "limits/absgap": GAP})
    start = time.perf_counter()
    try:
        solver.optimize()
    except Exception as error:  # PySCIPOpt reports numerical trouble as a bare Exception.
        print(f"SCIP failed on {model.name}: {error}", file=sys.stderr)
        return None
    seconds = time.perf_counter() - start
    return seconds if solver.getStatus() in DECIDED else None


def time_peer(peer: Callable[[Path, float], float | None], model: Path, limit: float) -> float | None:
    """The peer's solve time, reading left out, if it decides the model."""
    if model.suffix != ".gz":
        return peer(model, limit)
    with tempfile.TemporaryDirectory() as folder:
        plain = Path(folder, model.stem)
        plain.write_bytes(gzip.decompress(model.read_bytes()))
        return peer(plain, limit)


def solved(times: list[float | None], limit: float) -> list[float]:
    return sorted(seconds for seconds in times if seconds is not None and seconds <= limit)


def shifted_mean(times: list[float | None], limit: float, shift: float) -> float:
    capped = [limit if seconds is None else min(seconds, limit) for seconds in times]
    return math.exp(statistics.fmean(math.log(seconds + shift) for seconds in capped)) - shift


def print_table(times: Times, limit: float, shift: float) -> None:
    ours = shifted_mean(times["surebound"], limit, shift)
    print("| solver | solved | mean time | surebound's mean over it |\n|---|---|---|---|")
    for name, column in times.items():
        mean = shifted_mean(column, limit, shift)
        print(f"| {name} | {len(solved(column, limit))} of {len(column)} | {mean:.3g} s | {ours / mean:.2f} |")


def plot(times: Times, limit: float, title: str, path: Path) -> None:
    figure = importlib.import_module("matplotlib.figure").Figure(figsize=(5.5, 3.4), layout="constrained")
    axes = figure.subplots()
    for name, column in times.items():
        steps = solved(column, limit)
        axes.step([*steps, limit], [*range(1, len(steps) + 1), len(steps)], where="post", label=name)
    axes.set(xscale="log", xlabel="seconds", ylabel="models solved", title=title, ylim=(0, len(times["surebound"])))
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    figure.savefig(path, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--solver", default="target/release/surebound", help="the surebound program")
    parser.add_argument("--limit", type=float, default=10, help="seconds for each model (default 10)")
    parser.add_argument("--shift", type=float, default=0.1, help="of the geometric mean (default 0.1)")
    parser.add_argument("--plot", type=Path, help="write the plot here, as PNG or SVG")
    options = parser.parse_args()
    models = sorted(path for path in options.folder.glob("*") if kind(path) in SUFFIXES)
    if not models:
        parser.error(f"{options.folder} holds no {', '.join(SUFFIXES)} file")
    name, peer = ("SCIP", time_scip) if any(kind(model) == ".nl" for model in models) else ("HiGHS", time_highs)
    times: Times = {"surebound": [], name: []}
    for model in models:
        times["surebound"].append(time_surebound(options.solver, model, options.limit))
        times[name].append(time_peer(peer, model, options.limit))
        cells = (
            f"{solver} {'open' if column[-1] is None else f'{column[-1]:.3f} s'}" for solver, column in times.items()
        )
        print(f"{model.name}: {', '.join(cells)}", file=sys.stderr)
    print_table(times, options.limit, options.shift)
    if options.plot:
        plot(times, options.limit, options.folder.resolve().name, options.plot)


if __name__ == "__main__":
    main()
