"""Importing this module registers `SolverFactory("surebound")` with Pyomo.

The proved bounds come back as `results.problem.lower_bound` and `upper_bound`, and the whole
`surebound.Result` as the solver's `result`.
"""

import json
import sys
from typing import Any

from pyomo.common.tempfiles import TempfileManager
from pyomo.core import Objective, Var, maximize
from pyomo.opt import SolverFactory, TerminationCondition
from pyomo.solvers.plugins.solvers.ASL import ASL

from ._native import __version__
from ._result import Result, from_json
from ._rounding import warn_of_rounding

# The `.sol` file has one code for all limits, which Pyomo reads as `maxIterations`.
_ENDINGS = {
    "time": TerminationCondition.maxTimeLimit,
    "memory": TerminationCondition.resourceInterrupt,
    "interrupt": TerminationCondition.userInterrupt,
}


class Surebound(ASL):  # type: ignore[misc]
    """Runs this package's own `surebound` command, whether or not it is on the PATH."""

    def __init__(self, **keywords: Any) -> None:
        super().__init__(**{"type": "surebound"} | keywords)
        self.options.solver = "surebound"
        self.result: Result | None = None
        self._report = ""
        self._maximizes: bool | None = None
        self._is_continuous = False

    def warm_start_capable(self) -> bool:
        return True

    def _presolve(self, *arguments: Any, **keywords: Any) -> None:
        # The values of the variables go into the `.nl` file, and are tried first, with or without it.
        keywords.pop("warmstart", None)
        parts = getattr(arguments[0], "component_data_objects", None)
        self._maximizes = parts and any(each.sense == maximize for each in parts(Objective, active=True))
        self._is_continuous = parts is not None and all(each.is_continuous() for each in parts(Var))
        super()._presolve(*arguments, **keywords)

    def _default_executable(self) -> str:
        return sys.executable

    def _get_version(self) -> tuple[int, ...]:
        return tuple(int(part) for part in __version__.split(".") if part.isdigit())

    def create_command_line(self, executable: str, problem_files: list[str]) -> Any:
        command = super().create_command_line(executable, problem_files)
        if executable == sys.executable:
            after = command.cmd.index(executable) + 1
            command.cmd[after:after] = ["-m", "surebound"]
        # Pyomo kills the process soon after its own `timelimit`, so the search must stop by then.
        if self._timelimit and "time_limit" not in self.options:
            command.cmd.append(f"time_limit={self._timelimit}")
        self.result = None
        self._report = str(self.options.get("solution") or TempfileManager.create_tempfile(suffix=".json"))
        if not self._report.endswith(".json"):
            raise ValueError("with Pyomo, the option `solution` must name a .json file")
        command.cmd.append(f"solution={self._report}")
        return command

    def process_output(self, return_code: int) -> Any:
        results = super().process_output(return_code)
        with open(self._report, encoding="utf-8") as report:
            self.result = from_json(json.load(report), maximizes=self._maximizes)
        if self.result.status == "limit" and self.result.limit in _ENDINGS:
            results.solver.termination_condition = _ENDINGS[self.result.limit]
        if "rc" in self._suffixes and self._is_continuous and self.result.status == "optimal":
            # The `.sol` file leaves out a suffix that is 0 throughout.
            for values in results.solution(0).variable.values():
                values.setdefault("rc", 0.0)
        results.problem.lower_bound, results.problem.upper_bound = self.result.lower, self.result.upper
        warn_of_rounding(self.result)
        return results


SolverFactory.register("surebound", doc="Global optimization with proved bounds")(Surebound)
