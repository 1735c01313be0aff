"""Grows a pooling model and a convex portfolio model tenfold, and measures how the first proved point scales.

    python3 benches/growth.py [--solver PATH] [--scale N]

Each solve is given a gap so wide that it ends at its first point. Times are CPU seconds on one thread, reading
included, and the least of three runs.
"""

import argparse
import json
import os
import random
import subprocess
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path


def total(terms: Iterable[str]) -> str:
    return " + ".join(terms) or "0"


def pooling(size: int) -> list[str]:
    """`size` pools, each with four of the sources and three of the products, whose demands must be met."""
    rng = random.Random(size)
    sources, products = range(2 * size), range(size)
    quality = [rng.randint(10, 50) / 10 for _ in sources]
    feeds = [(i % (2 * size), p) for p in range(size) for i in range(2 * p, 2 * p + 4)]
    draws = [(p, k % size) for p in range(size) for k in range(p, p + 3)]
    lines = [f"var f{i}_{p} >= 0, <= 100;" for i, p in feeds] + [f"var y{p}_{k} >= 0, <= 100;" for p, k in draws]
    lines += [f"var q{p} >= 1, <= 5;" for p in range(size)]
    lines.append(f"minimize cost: {total(f'{16 - 2 * quality[i]:.1f}*f{i}_{p}' for i, p in feeds)};")
    for pool in range(size):
        into, out = [i for i, p in feeds if p == pool], total(f"y{p}_{k}" for p, k in draws if p == pool)
        lines.append(f"subject to mass{pool}: {total(f'f{i}_{pool}' for i in into)} = {out};")
        lines.append(f"subject to blend{pool}: {total(f'{quality[i]}*f{i}_{pool}' for i in into)} = q{pool}*({out});")
    for product in products:
        pools = [p for p, k in draws if k == product]
        amount = total(f"y{p}_{product}" for p in pools)
        lines.append(f"subject to demand{product}: {amount} >= {rng.randint(20, 80)};")
        lines.append(f"subject to limit{product}: {total(f'q{p}*y{p}_{product}' for p in pools)} <= 3.2*({amount});")
    return lines


def portfolio(size: int) -> list[str]:
    """The least variance of `5·size` assets with five common factors, of which a fifth may be held."""
    rng = random.Random(size)
    assets, factors = range(5 * size), range(5)
    lines = [f"var w{i} >= 0, <= 1; var z{i} binary;" for i in assets] + [f"var e{k};" for k in factors]
    own_risk = total(f"{rng.randint(10, 90)}*w{i}^2" for i in assets)
    lines.append(f"minimize risk: {own_risk} + {total(f'e{k}^2' for k in factors)};")
    for k in factors:
        lines.append(f"subject to exposure{k}: e{k} = {total(f'{rng.randint(-20, 40) / 10}*w{i}' for i in assets)};")
    lines += [f"subject to held{i}: w{i} <= z{i};" for i in assets]
    lines.append(f"subject to budget: {total(f'w{i}' for i in assets)} = 1;")
    lines.append(f"subject to few: {total(f'z{i}' for i in assets)} <= {size};")
    lines.append(f"subject to gain: {total(f'{rng.randint(1, 12)}*w{i}' for i in assets)} >= 7;")
    return lines


def first_point(solver: str, model: Path) -> tuple[float, float]:
    """The CPU seconds and the peak memory, in MiB, of a solve that ends at its first proved point."""
    command = [solver, "solve", str(model), "--json", "--threads", "1", "--gap-abs", "1e30", "--time-limit", "120"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        assert process.stdout is not None
        answer = json.load(process.stdout)
        _, _, usage = os.wait4(process.pid, 0)
    if answer["upper"] is None:
        raise SystemExit(f"{model.name} ended as {answer['status']} with no point")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--solver", default="target/release/surebound")
    parser.add_argument("--scale", type=int, default=30, help="the size of the smaller models")
    options = parser.parse_args()
    families: list[Callable[[int], list[str]]] = [pooling, portfolio]
    with tempfile.TemporaryDirectory() as folder:
        for family in families:
            results = []
            for size in (options.scale, 10 * options.scale):
                text, model = "\n".join(family(size)), Path(folder) / f"{family.__name__}{size}.mod"
                model.write_text(text)
                seconds, memory = min(first_point(options.solver, model) for _ in range(3))
                print(f"{family.__name__:10} {text.count('var '):6} variables {seconds:8.3f} s {memory:7.1f} MiB")
                results.append((seconds, memory))
            (seconds, memory), (more_seconds, more_memory) = results
            print(f"{family.__name__:10} time grows {more_seconds / seconds:.1f}x, memory {more_memory / memory:.1f}x")


if __name__ == "__main__":
    main()
