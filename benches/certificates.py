"""Times each model solved plainly, solved with a certificate, and checked, in CPU seconds on one thread.

    python3 benches/certificates.py MODEL... [--time-limit S] [--exact]

The means are over the models that both solves decide. Each certificate is checked, also at a limit.
"""

import argparse
import json
import math
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

DECIDED = ("optimal", "infeasible", "unbounded")


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(*command: object) -> tuple[str, float]:
    """The status that the command reports, or its error, and its CPU time."""
    before = children_seconds()
    done = subprocess.run([*map(str, command), "--json"], capture_output=True, text=True, check=False)
    status = json.loads(done.stdout)["status"] if done.returncode == 0 else f"failed: {done.stderr.strip()[-200:]}"
    return status, children_seconds() - before


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("models", nargs="+", type=Path)
    parser.add_argument("--solver", default="target/release/surebound")
    parser.add_argument("--time-limit", type=float, default=10)
    parser.add_argument("--exact", action="store_true")
    parser.add_argument("--shift", type=float, default=0.1, help="of the geometric means, in seconds")
    options = parser.parse_args()
    flags = ["--quiet", "--threads", 1, "--time-limit", options.time_limit, *["--exact"] * options.exact]
    decided, failed, times = [0, 0], 0, []
    for model in options.models:
        with tempfile.TemporaryDirectory() as folder:
            proof = Path(folder, "proof")
            runs = [
                run(options.solver, "solve", model, *flags),
                run(options.solver, "solve", model, *flags, "--certificate", proof),
                run(options.solver, "check", model, proof),
            ]
            size = proof.stat().st_size if proof.exists() else 0
        (plain, _), (certified, _), (checked, _) = runs
        failed += checked.startswith("failed") or (certified in DECIDED and checked != certified)
        decided = [decided[0] + (plain in DECIDED), decided[1] + (certified in DECIDED)]
        if plain in DECIDED and certified in DECIDED:
            times.append([seconds for _, seconds in runs])
        cells = " ".join(f"{status:>10} {seconds:7.3f}" for status, seconds in runs)
        print(f"{model.name:24} {cells} {size / 1e6:8.2f} MB", flush=True)
    print(
        f"{len(options.models)} models: {decided[0]} decided plainly, {decided[1]} with a certificate, {failed} failed"
    )
    for label, column in zip(("plain", "with a certificate", "check"), zip(*times, strict=True), strict=False):
        mean = math.exp(statistics.fmean(math.log(seconds + options.shift) for seconds in column)) - options.shift
        print(f"{label:20} {mean:.4f} s")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
