"""Threads, signals, the command and the check of the processor."""

import json
import signal
import subprocess
import threading
from pathlib import Path

import pytest

import surebound
from surebound import _cpu


def test_the_callback_stops_the_search(endless: surebound.Model) -> None:
    seen: list[surebound.Progress] = []

    def stop_at_second(progress: surebound.Progress) -> bool:
        seen.append(progress)
        return len(seen) == 2

    result = endless.solve(progress=stop_at_second, time_limit=100)
    assert result.status == "limit" and result.seconds < 99
    assert seen[0].lower <= result.lower <= result.upper <= seen[0].upper


def test_an_exception_in_the_callback_comes_out(endless: surebound.Model) -> None:
    with pytest.raises(ZeroDivisionError):
        endless.solve(progress=lambda _: 1 / 0, time_limit=100)


def test_other_threads_run_during_a_solve_and_ctrl_c_ends_it(endless: surebound.Model) -> None:
    running = threading.Event()

    def edit_and_interrupt() -> None:
        running.wait()
        endless.binary("added_meanwhile")
        signal.raise_signal(signal.SIGINT)

    # A test run in the background starts with Ctrl-C ignored.
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=edit_and_interrupt, daemon=True).start()
    try:
        with pytest.raises(surebound.Interrupted) as caught:
            endless.solve(progress=lambda _: running.set(), time_limit=100)
    finally:
        signal.signal(signal.SIGINT, earlier)
    assert caught.value.result.status == "limit" and caught.value.result.seconds < 99
    assert endless["added_meanwhile"].index == 67


def test_the_package_brings_the_command() -> None:
    model = Path(__file__).parents[2] / "instances" / "small.lp"
    output = subprocess.check_output(["surebound", "solve", model, "--exact", "--json"])
    assert json.loads(output)["exact"] == "26/3"
    assert subprocess.check_output(["surebound", "-v"], text=True).split() == ["surebound", surebound.__version__]
    assert subprocess.run(["surebound", "solve", "absent.lp"], capture_output=True).returncode == 2


def test_an_old_processor_gets_a_message(monkeypatch: pytest.MonkeyPatch) -> None:
    missing = _cpu.missing_from(["model name\t: old\n", "flags\t\t: sse2 avx f16c bmi1 bmi2 movbe fma4\n"])
    assert missing == ["avx2", "fma"]
    monkeypatch.setattr(_cpu, "_missing", lambda: missing)
    monkeypatch.setattr("platform.machine", lambda: "x86_64")
    with pytest.raises(ImportError, match=r"x86-64-v3.*lacks avx2, fma"):
        _cpu.require_support()
