"""A PuLP solver: `problem.solve(Surebound())`. Importing this module also makes `getSolver("SUREBOUND")` work."""

import sys
from typing import Any

import pulp

from ._model import Model
from ._native import Expr, Var
from ._result import Result
from ._types import Floats

_STATUS = {
    "optimal": (pulp.LpStatusOptimal, pulp.LpSolutionOptimal),
    "infeasible": (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
    "unbounded": (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded),
}
_PULP_NAMES = {"gapRel": "gap_rel", "gapAbs": "gap_abs", "maxNodes": "node_limit"}


class Surebound(pulp.LpSolver):  # type: ignore[misc]
    """Solves in this process. Afterwards `result` holds the proved bounds.

    It takes PuLP's usual `gapRel`, `gapAbs`, `maxNodes` and `warmStart`, and the options of `Model.solve`.
    """

    name = "SUREBOUND"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = False,
        timeLimit: float | None = None,
        *,
        floats: Floats = "exact",
        keepFiles: bool = False,
        **options: Any,
    ) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, floats=floats, **options)
        self.result: Result | None = None

    def available(self) -> bool:
        return True

    def copy(self) -> "Surebound":
        return Surebound(self.mip, self.msg, self.timeLimit, **self.optionsDict)

    def actualSolve(self, lp: Any) -> int:
        self.result = None
        options = {_PULP_NAMES.get(key, key): value for key, value in self.optionsDict.items()}
        model = self._translate(lp, options.pop("floats"))
        if options.pop("warmStart", False):
            options["start"] = [variable.varValue or 0 for variable in lp.variables()]
        if self.msg:
            options.setdefault("progress", True)
        self.result = model.solve(**{"time_limit": self.timeLimit} | options)
        if self.msg:
            print(self.result, file=sys.stderr)
        _assign(lp, self.result)
        return int(lp.status)

    def _translate(self, lp: Any, floats: Floats) -> Model:
        if lp.sos1 or lp.sos2:
            raise pulp.PulpSolverError("special ordered sets are not supported through PuLP; solve an LP file instead")
        model = Model(floats=floats)
        # PuLP lets two variables have one name, so they go by identity.
        variables: dict[int, Var] = {}
        taken: set[str] = set()
        for column in lp.variables():
            add = model.integer if self.mip and column.cat == pulp.LpInteger else model.continuous
            name = column.name
            while name in taken:
                name += f"#{len(variables)}"
            taken.add(name)
            variables[id(column)] = add(name, column.lowBound, column.upBound)

        def terms(expression: Any) -> Expr:
            return sum((variables[id(column)] * weight for column, weight in expression.items()), Expr(0))

        for row in _rows(lp):
            lower = None if row.sense == pulp.LpConstraintLE else -row.constant
            upper = None if row.sense == pulp.LpConstraintGE else -row.constant
            model.constrain(terms(row).within(lower, upper), row.name or "")
        if lp.objective is not None:
            optimize = model.maximize if lp.sense == pulp.LpMaximize else model.minimize
            optimize(terms(lp.objective) + lp.objective.constant)
        return model


# PuLP has no public way to register a solver. This is the list that `getSolver` and `listSolvers` read.
getattr(pulp.apis, "_all_solvers", []).append(Surebound)


def _rows(lp: Any) -> list[Any]:
    # The mapping of earlier versions is called from PuLP 3.3 on.
    return list(lp.constraints() if callable(lp.constraints) else lp.constraints.values())


def _assign(lp: Any, result: Result) -> None:
    """A search that stopped early is `Not Solved`, even with a point: only a closed gap is `Optimal`."""
    found = pulp.LpSolutionNoSolutionFound if result.solution is None else pulp.LpSolutionIntegerFeasible
    lp.assignStatus(*_STATUS.get(result.status, (pulp.LpStatusNotSolved, found)))
    for index, column in enumerate(lp.variables()):
        column.varValue = None if result.solution is None else result.solution[index].value
        column.dj = None if result.reduced_costs is None else float(result.reduced_costs[index])
    for index, row in enumerate(_rows(lp)):
        row.pi = None if result.duals is None else float(result.duals[index])
        row.slack = None if result.solution is None else -row.value()
