"""Solves on a real cluster of two worker processes, all on the loopback interface."""

import itertools
import json
import os
import random
import signal
import socket
import subprocess
import sys
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

import pytest
from distributed import Client, LocalCluster

import surebound
import surebound.distributed
from surebound import _native

INSTANCES = Path(__file__).parents[2] / "instances"
# So short that even a small tree is handed back and forth many times.
SLICE = 0.002


@pytest.fixture(scope="module")
def client() -> Iterator[Client]:
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
    )
    with cluster, Client(cluster) as client:
        yield client


def market_split(columns: int, seed: int) -> tuple[surebound.Model, int]:
    """A model with a large tree for its size, and its optimum by trying every point."""
    generator = random.Random(seed)
    rows = [[generator.randrange(1, 100) for _ in range(columns)] for _ in range(3)]
    model = surebound.Model()
    picks = [model.binary() for _ in range(columns)]
    misses = [(model.continuous(lower=0), model.continuous(lower=0)) for _ in rows]
    for row, (over, under) in zip(rows, misses, strict=True):
        model.constrain(sum(w * x for w, x in zip(row, picks, strict=True)) + under - over == sum(row) // 2)
    model.minimize(sum(over + under for over, under in misses))
    points = itertools.product((0, 1), repeat=columns)
    return model, min(sum(abs(sum(itertools.compress(row, p)) - sum(row) // 2) for row in rows) for p in points)


@pytest.mark.parametrize("seed", range(3))
def test_pieces_find_the_optimum(client: Client, seed: int) -> None:
    model, optimum = market_split(13, seed)
    result = surebound.distributed.solve(model, client, exact=True, slice_seconds=SLICE)
    assert result.status == "optimal" and result.exact == optimum
    assert result.stats["search"][0] > 1


@pytest.mark.parametrize(
    "name", ["diet.lp", "paper_infeasible.lp", "unbounded.lp", "lot_sizing.lp", "six_hump_camel.mod", "pooling.mod"]
)
def test_results_and_certificates_match_one_machine(client: Client, name: str, tmp_path: Path) -> None:
    model, proof = surebound.read(INSTANCES / name), tmp_path / "proof.cert"
    alone = model.solve()
    for certificate in (None, proof):
        result = surebound.distributed.solve(model, client, certificate=certificate, slice_seconds=SLICE)
        assert result.status == alone.status
        assert result.lower <= alone.upper and alone.lower <= result.upper
    assert surebound.check(model, proof).status == alone.status


@pytest.mark.parametrize("name", ["diet.lp", "lot_sizing.lp", "pooling.mod"])
def test_the_workers_get_the_tolerance(client: Client, name: str, tmp_path: Path) -> None:
    model, proof = surebound.read(INSTANCES / name), tmp_path / "proof.cert"
    alone = model.solve(tolerance=0.125)
    result = surebound.distributed.solve(model, client, tolerance=0.125, certificate=proof, slice_seconds=SLICE)
    assert (result.status, result.tolerance, result.notes) == ("optimal", Fraction(1, 8), alone.notes)
    assert result.lower <= alone.upper and alone.lower <= result.upper and result.violation is not None
    checked = surebound.check(model, proof)
    assert (checked.status, checked.tolerance) == ("optimal", Fraction(1, 8))


def test_a_killed_worker_costs_time_only(client: Client, tmp_path: Path) -> None:
    def arm() -> None:
        search = _native.search_piece

        def search_and_die_once(*arguments: Any) -> Any:
            reply = search(*arguments)
            if (tmp_path / "begun").exists() and not (tmp_path / "killed").exists():
                (tmp_path / "killed").touch()
                os.kill(os.getpid(), signal.SIGKILL)
            (tmp_path / "begun").touch()
            return reply

        setattr(_native, "search_piece", search_and_die_once)  # noqa: B010

    # The worker that has the second task is killed before it can reply.
    client.run(arm)
    (model, optimum), proof = market_split(13, 0), tmp_path / "proof.cert.gz"
    result = surebound.distributed.solve(model, client, certificate=proof, slice_seconds=SLICE)
    assert (tmp_path / "killed").exists()
    assert (result.status, result.upper) == ("optimal", optimum)
    checked = surebound.check(model, proof)
    assert (checked.status, checked.upper) == ("optimal", optimum)
    client.wait_for_workers(2)


def test_limits_leave_true_bounds(client: Client, endless: surebound.Model, tmp_path: Path) -> None:
    model, optimum = market_split(14, 1)
    result = surebound.distributed.solve(model, client, node_limit=40, certificate=tmp_path / "proof")
    assert result.status == "limit" and result.lower <= optimum <= result.upper
    checked = surebound.check(model, tmp_path / "proof")
    assert checked.status == "limit" and checked.upper == result.upper
    assert surebound.distributed.solve(endless, client, time_limit=1).status == "limit"
    assert surebound.distributed.solve(endless, client, progress=lambda state: state.nodes > 0).status == "limit"


def test_the_command_takes_a_scheduler(client: Client) -> None:
    model = INSTANCES / "six_hump_camel.mod"
    command = [sys.executable, "-m", "surebound", "solve", str(model), "--scheduler", client.scheduler.address]
    report = json.loads(subprocess.run([*command, "--json"], check=True, capture_output=True).stdout)
    assert report["status"] == "optimal" and report["lower"] <= -1.0316284534898 and report["upper"] >= -1.0316284534899
    refused = subprocess.run([*command, "--deterministic"], capture_output=True, text=True)
    assert refused.returncode == 2 and "deterministic" in refused.stderr


@pytest.mark.parametrize("listening", [False, True])
def test_a_cluster_that_is_down_is_a_limit(listening: bool) -> None:
    with socket.socket() as port:
        port.bind(("127.0.0.1", 0))
        if listening:
            port.listen()
        address = f"tcp://127.0.0.1:{port.getsockname()[1]}"
        model = INSTANCES / "six_hump_camel.mod"
        command = [sys.executable, "-m", "surebound", "solve", str(model), "--scheduler", address, "--time-limit", "3"]
        report = json.loads(subprocess.run([*command, "--json"], check=True, capture_output=True).stdout)
    assert report["status"] == "limit" and report["solution"] is None and report["notes"]


def test_a_checkpoint_is_resumed_from_python(tmp_path: Path) -> None:
    model, optimum = market_split(13, 0)
    assert model.solve(node_limit=10, checkpoint=tmp_path / "state").status == "limit"
    assert model.solve(resume=tmp_path / "state", node_limit=0).nodes >= 10
    assert model.solve(resume=tmp_path / "state", deterministic=True, memory_limit=2**40).upper == optimum
