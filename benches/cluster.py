#!/usr/bin/env python3
"""Time one model on local Dask clusters of one-thread workers, and measure the sizes of their tasks.

Take a model that needs about a minute on one thread, and a machine with a free core for each worker.
"""

import argparse
import time

from distributed import Client, LocalCluster

import surebound
import surebound.distributed


def timed(model: surebound.Model, workers: int) -> tuple[surebound.Result, float]:
    """The result, and the processor time of this process, which has the client and the scheduler."""
    cluster = LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
    )
    with cluster, Client(cluster) as client:
        began = time.process_time()
        return surebound.distributed.solve(model, client), time.process_time() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model")
    parser.add_argument("--workers", type=int, nargs="+", default=[1, 2], help="the sizes of the clusters")
    arguments = parser.parse_args()
    model = surebound.read(arguments.model)
    alone = model.solve(threads=1)
    print(f"Without Dask, on one thread: {alone.status} in {alone.seconds:.1f} s and {alone.nodes} nodes.\n")
    print("| workers | status | seconds | speed-up | nodes | tasks | set up, r | slice, s | client, c |")
    print("|---|---|---|---|---|---|---|---|---|")
    first = None
    for workers in arguments.workers:
        result, client_seconds = timed(model, workers)
        first = first or result.seconds
        (tasks, searching), (_, setting_up) = result.stats["search"], result.stats["set up"]
        sizes = " | ".join(f"{seconds / tasks:.3f}" for seconds in (setting_up, searching, client_seconds))
        speed = f"{result.seconds:.1f} | {first / result.seconds:.2f}"
        print(f"| {workers} | {result.status} | {speed} | {result.nodes} | {tasks} | {sizes} |", flush=True)


if __name__ == "__main__":
    main()
