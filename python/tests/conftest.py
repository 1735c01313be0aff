import os
import random
import sysconfig

import pytest

import surebound


@pytest.fixture(autouse=True)
def command_on_path(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)


@pytest.fixture
def endless() -> surebound.Model:
    """A market-split problem, which branch-and-bound cannot finish while a test waits."""
    generator = random.Random(5)
    model = surebound.Model()
    picks = [model.binary() for _ in range(60)]
    slacks = [model.continuous(lower=0) for _ in range(7)]
    for slack in slacks:
        weights = [generator.randrange(1, 100) for _ in picks]
        model.constrain(sum(w * x for w, x in zip(weights, picks, strict=True)) + slack == sum(weights) // 2)
    model.minimize(sum(slacks))
    return model
