"""Solves one model on a Dask cluster, whose workers must be trusted."""

import json
import os
import sys
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future, wait
from dataclasses import dataclass, replace
from functools import lru_cache
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

try:
    from distributed import Client, KilledWorker
except ImportError as error:
    raise ImportError('a solve on a cluster needs Dask: pip install "surebound[dask]"') from error

from . import _native
from ._model import Model, Progress, require_nonnegative, spell
from ._native import Var
from ._result import Interrupted, Result, from_json, unless_interrupted
from ._rounding import warn_of_rounding
from ._types import Number

__all__ = ["solve"]

_T = TypeVar("_T")

_POLL_SECONDS = 0.05
# How long the cluster gets to confirm that the tasks are cancelled, and again that the client is closed.
_PARTING_SECONDS = 0.05
_SHORTEST_SLICE = 0.25
_LONGEST_SLICE = 10.0
# A slice is this share of the time so far: short while the tree is small and points improve often.
_SLICE_SHARE = 0.25


@dataclass
class _Tasks:
    """The sizes of the tasks that have come back."""

    count: int = 0
    searching: float = 0.0
    setting_up: float = 0.0


def solve(
    model: Model,
    client: Client,
    *,
    threads: int = 1,
    time_limit: float | None = None,
    node_limit: int | None = None,
    gap_rel: float = 1e-6,
    gap_abs: float = 1e-6,
    exact: bool = False,
    tolerance: Number | None = None,
    equality_tolerance: Number | None = None,
    heuristics: bool = True,
    presolve: bool = True,
    explain: bool = False,
    nearby: bool = True,
    start: Mapping[Var, float] | Sequence[float] | None = None,
    certificate: str | os.PathLike[str] | None = None,
    progress: Callable[[Progress], object] | bool | None = None,
    slice_seconds: float = _LONGEST_SLICE,
) -> Result:
    """Like `Model.solve`, on the workers of `client`.

    Each thread of a Dask worker runs one task at a time, and a task searches with `threads` threads for at most
    `slice_seconds`. `Result.stats` has the count of tasks, and their seconds in "search" and in "set up".
    """
    limits = {
        "threads": threads,
        "time_limit": time_limit,
        "node_limit": node_limit,
        "gap_rel": gap_rel,
        "gap_abs": gap_abs,
    }
    require_nonnegative(**limits)
    if not slice_seconds > 0:
        raise ValueError(f"slice_seconds must be positive, not {slice_seconds}")
    settings = {
        **limits,
        **dict.fromkeys(("checkpoint", "resume", "memory_limit", "progress", "log")),
        "all": False,
        "all_limit": 1,
        "tolerance": None if tolerance is None else spell(tolerance, model._decimals),
        "equality_tolerance": None if equality_tolerance is None else spell(equality_tolerance, model._decimals),
        "exact": exact,
        "heuristics": heuristics,
        "presolve": presolve,
        "explain": explain,
        "nearby": nearby,
        "stats": False,
        "deterministic": False,
        "checkpoint_every": 0,
        "start": None if start is None else model._point(start),
        "certificate": certificate,
    }
    if isinstance(progress, bool):
        progress = (lambda state: print(state, file=sys.stderr)) if progress else None
    campaign, tasks = _native.Campaign(model._native, settings), _Tasks()

    def result_of(report: str) -> Result:
        stats = {"search": (tasks.count, tasks.searching), "set up": (tasks.count, tasks.setting_up)}
        return replace(from_json(json.loads(report), model._native), stats=stats)

    try:
        _drive(campaign, client, tasks, slice_seconds, progress)
    except KeyboardInterrupt:
        raise Interrupted(result_of(campaign.conclude())) from None
    report, exception = campaign.diagnose(campaign.conclude())
    result = unless_interrupted(result_of(report), exception)
    warn_of_rounding(result)
    return result


def _solve_at(campaign: _native.Campaign, address: str) -> str:
    """`surebound solve --scheduler`."""
    client = _unless_over(campaign, lambda: Client(address, set_as_default=False))
    if client is None:
        report = json.loads(campaign.conclude())
        note = f"stopped before the scheduler at {address} answered; check the address, and that it is running"
        return json.dumps({**report, "notes": [*report.get("notes", []), note]})
    try:
        _drive(campaign, client, _Tasks(), _LONGEST_SLICE, None)
    finally:
        wait([_aside(client.close)], _PARTING_SECONDS)
    return campaign.conclude()


def _aside(call: Callable[[], _T]) -> Future[_T]:
    """Makes a call that waits on the network, on a thread that does not keep the process alive."""
    future: Future[_T] = Future()

    def run() -> None:
        try:
            future.set_result(call())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future


def _unless_over(campaign: _native.Campaign, call: Callable[[], _T]) -> _T | None:
    """The result of `call`, or None if the campaign ends first. A cluster that is down may never answer."""
    future = _aside(call)
    while not wait([future], _POLL_SECONDS).done:
        if campaign.is_over():
            return None
    return future.result()


def _drive(
    campaign: _native.Campaign,
    client: Client,
    tasks: _Tasks,
    longest_slice: float,
    progress: Callable[[Progress], object] | None,
) -> None:
    """Keeps one task on each thread of the cluster until the campaign is over."""
    # The result of a task, unlike scattered data, is made again if the workers that hold it are lost.
    model = client.submit(str, campaign.model_json(), pure=False)
    running: dict[Any, int] = {}
    finished: SimpleQueue[Any] = SimpleQueue()
    try:
        while not campaign.is_over():
            state = Progress(*campaign.report())
            if progress is not None and progress(state):
                campaign.stop()
                return
            threads = _unless_over(campaign, client.nthreads)
            if threads is None:
                return
            slots = max(1, sum(threads.values()))
            seconds = min(longest_slice, max(_SHORTEST_SLICE, _SLICE_SHARE * state.seconds))
            # Busy workers will want nodes too, unless they bring their own back: keep one share for them.
            while len(running) < slots and (dealt := campaign.deal(min(slots, slots - len(running) + 1), seconds)):
                task = client.submit(_search, model, dealt[1], campaign.threads(), pure=False)
                running[task] = dealt[0]
                task.add_done_callback(finished.put)
            try:
                task = finished.get(timeout=_POLL_SECONDS)
            except Empty:
                continue
            _collect(campaign, running.pop(task), task, tasks)
    finally:
        wait([_aside(lambda: client.cancel([*running, model]))], _PARTING_SECONDS)


def _collect(campaign: _native.Campaign, order: int, future: Any, tasks: _Tasks) -> None:
    try:
        result = _unless_over(campaign, future.result)
    except KilledWorker:
        # Dask has run out of retries. The nodes are still open, and go into other tasks.
        campaign.recall(order)
        return
    if result is None:
        return
    reply, proof, searching, seconds = result
    campaign.absorb(order, reply, proof)
    tasks.count += 1
    tasks.searching += searching
    tasks.setting_up += seconds - searching


@lru_cache(maxsize=1)
def _load(model: str) -> _native.Model:
    return _native.Model.from_json(model, "decimal")


def _search(model: str, order: bytes, threads: int) -> tuple[bytes, bytes, float, float]:
    """The task that a worker runs."""
    began = time.perf_counter()
    return *_native.search_piece(_load(model), order, threads), time.perf_counter() - began
