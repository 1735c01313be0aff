"""Importing this module registers `SolverFactory("surebound")` with Pyomo.

The proved bounds come back as `results.problem.lower_bound` and `upper_bound`, and the whole
`surebound.Result` as the solver's `result`.
"""

import json
import sys
from typing import Any

from pyomo.common.tempfiles import TempfileManager
from pyomo.opt import SolverFactory
from pyomo.solvers.plugins.solvers.ASL import ASL

from ._native import __version__
from ._result import Result, from_json
from ._rounding import warn_of_rounding


class Surebound(ASL):  # type: ignore[misc]
    """Runs this package's own `surebound` command, whether or not it is on the PATH."""

    def __init__(self, **keywords: Any) -> None:
        super().__init__(**{"type": "surebound"} | keywords)
        self.options.solver = "surebound"
        self.result: Result | None = None
        self._report = ""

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
            self.result = from_json(json.load(report))
        results.problem.lower_bound, results.problem.upper_bound = self.result.lower, self.result.upper
        warn_of_rounding(self.result)
        return results


SolverFactory.register("surebound", doc="Global optimization with proved bounds")(Surebound)
