"""All roots: the steady states of a cooled reactor, of which a local solver finds whichever is nearest its start."""

from typing import Any

import numpy as np

import surebound

DAMKOHLER, HEAT_OF_REACTION, COOLING = 0.04, 12.0, 0.5


def balances(state: Any) -> list[Any]:
    conversion, temperature = state
    rate = DAMKOHLER * (1 - conversion) * np.exp(temperature)
    return [rate - conversion, HEAT_OF_REACTION * rate - (1 + COOLING) * temperature]


states = surebound.roots(balances, [(0, 1), (0, 20)])
print(states)
assert len(states) == 3 and all(state.unique for state in states)
