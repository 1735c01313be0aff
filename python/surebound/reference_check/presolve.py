"""`change presolve`: edits of the linear part. After each, every feasible point still has one that is no worse."""

from flint import fmpq as Q

from .intervals import BINARY, ENTIRE, INF, Interval, at_least, at_most, point
from .model import CONSTANT, Graph, Model, Sum, combined, constant_of, enclose, scaled
from .rows import unit_of
from .words import Words, require


class Table:
    """The constraints that are left, each with no constant and no fixed variable outside its nonlinear terms."""

    def __init__(self, model: Model) -> None:
        self.model, self.count = model, len(model.bounds)
        self.bounds, self.integer, self.objective = model.box(), list(model.integer), model.objective
        self.rows: dict[int, tuple[Sum, Interval]] = {}
        self.holders: list[set[int]] = [set() for _ in model.bounds]
        self.gone: set[int] = set()
        self.nonlinear = {argument for node in model.used() for argument in model.graph.ops[node].arguments}
        for row, (body, sides) in enumerate(model.constraints):
            self.set_row(row, body, sides)
        for j in range(self.count):
            self.restrict(j, ENTIRE)

    def set_row(self, row: int, body: Sum, sides: Interval) -> None:
        self.rows[row] = {x: body[x] for x in self.model.graph.nodes_of(body)}, sides - constant_of(body)
        for j in self.rows[row][0]:
            if j < self.count:
                self.holders[j].add(row)

    def rows_of(self, j: int) -> list[int]:
        return [row for row in self.holders[j] if row in self.rows and j in self.rows[row][0]]

    def linear(self, row: int) -> tuple[Sum, Interval]:
        require(self.model.graph.is_linear(self.rows[row][0]), "the constraint is not linear")
        return self.rows[row]

    def movable(self, words: Words) -> int:
        j = words.index(self.count)
        require(j not in self.gone and j not in self.nonlinear, "the variable is gone, or under a nonlinear term")
        return j

    def substitute(self, j: int, value: Sum) -> None:
        change = combined([(value, 1), ({j: Q(1)}, -1)])
        for row in self.rows_of(j):
            body, sides = self.rows[row]
            self.set_row(row, combined([(body, 1), (change, body[j])]), sides)
        self.objective = combined([(self.objective, 1), (change, self.objective.get(j, 0))])
        self.gone.add(j)

    def restrict(self, j: int, allowed: Interval) -> None:
        if j not in self.gone:
            self.bounds[j] = (self.bounds[j] & allowed).integers() if self.integer[j] else self.bounds[j] & allowed
            if (value := self.bounds[j].value()) is not None:
                self.substitute(j, {CONSTANT: value})

    def others(self, row: int, j: int) -> Interval:
        return enclose({x: weight for x, weight in self.linear(row)[0].items() if x != j}, self.bounds)

    def implied(self, row: int, j: int) -> Interval:
        body, sides = self.linear(row)
        return (sides - self.others(row, j)) * (1 / body[j]) if j in body else ENTIRE

    def is_whole_when_tight(self, row: int, j: int) -> bool:
        body, sides = self.linear(row)
        numbers = [*body.values(), *(side for side in sides.ends() if isinstance(side, Q))]
        return all(self.integer[x] or x == j for x in body) and all((n / body[j]).q == 1 for n in numbers)

    def locks(self, direction: Sum) -> list[int]:
        """The rows that a move can break. It must not raise the objective."""

        def slope(body: Sum) -> Q:
            return sum((body.get(j, 0) * step for j, step in direction.items()), Q(0))

        require(slope(self.objective) <= 0, "the move raises the objective")
        rows = {row for j in direction for row in self.rows_of(j)}
        return [
            row for row in rows if slope(self.rows[row][0]) and (self.rows[row][1] * slope(self.rows[row][0])).hi != INF
        ]

    def edit(self, keyword: str, words: Words) -> bool:
        """Makes an edit that keeps every feasible point, and returns whether it follows."""
        if keyword in ("eliminate", "integer"):
            j, row = self.movable(words), words.index()
            body, sides = self.linear(row)
            rest, value = {x: w for x, w in body.items() if x != j}, sides.value()
            if value is None or keyword == "integer":
                return value is not None and self.is_whole_when_tight(row, j) and self.mark_integer(j)
            self.set_row(row, rest, -self.bounds[j] * body[j] + value)
            self.substitute(j, scaled({**rest, CONSTANT: -value}, -1 / body[j]))
            return True
        row = words.index()
        body, sides = self.linear(row)
        if keyword == "drop":
            del self.rows[row]
        elif keyword == "multiply":
            self.set_row(row, scaled(body, factor := words.number()), sides * factor)
        elif keyword == "bounds":
            ranges = []
            while words.left[-1] != ":":
                ranges.append((words.index(self.count), words.range()))
            for j, allowed, left in [(j, x, self.bounds[j] & self.implied(row, j)) for j, x in ranges]:
                require((left.integers() if self.integer[j] else left) <= allowed, "the bound does not follow")
                self.restrict(j, allowed)
        elif keyword == "sides":
            self.set_row(row, body, claimed := words.range())
            if words.left[-1] != ":":
                other, other_sides = (body, sides) if (name := words.index()) == row else self.linear(name)
                factor = body[min(body)] / other[min(body)] if body else Q(1)
                require(scaled(other, factor) == body, "the rows are not parallel")
                sides &= other_sides * factor
            if all(self.integer[j] for j in body):
                sides = (sides * (1 / unit_of(body))).integers() * unit_of(body)
            return (sides if body else sides & point(0)) <= claimed
        else:
            # The row is `way·body ≤ side`. It holds once an integer that outweighs the excess leaves its worst bound.
            way = Q(1 if sides.lo == -INF else -1)
            side, most = (sides * way).hi, enclose(scaled(body, way), self.bounds).hi
            if (
                not (keyword == "tighten" and isinstance(side, Q) and isinstance(most, Q) and most > side)
                or sides.is_bounded()
            ):
                return False
            less = {
                j: w - (most - side) * w / abs(w) for j, w in body.items() if self.integer[j] and abs(w) > most - side
            }
            shift = enclose(scaled(less, way), self.bounds).hi
            self.set_row(row, combined([(body, 1), (less, -1)]), at_most(side + -shift) * way)
        return True

    def move(self, keyword: str, words: Words) -> bool:
        """Makes an edit that drops points which can move to others, and returns whether it follows."""
        j = self.movable(words)
        bounds = self.bounds[j]
        if keyword == "round":
            is_whole = bounds <= bounds.integers() and all(self.is_whole_when_tight(row, j) for row in self.rows_of(j))
            return is_whole and self.mark_integer(j)
        if keyword == "trade":
            worse, row = self.movable(words), words.index()
            lower, follows = self.bounds[worse].lo, j != worse and not self.locks({j: Q(1), worse: Q(-1)})
            if bounds.hi != INF:
                body, sides = self.linear(row)
                both = [self.integer[x] and self.bounds[x].ends() == BINARY.ends() and body[x] > 0 for x in (j, worse)]
                follows &= all(both) and enclose(body, self.bounds).lo + body[j] + body[worse] > sides.hi
            self.restrict(worse, at_most(lower))
            return follows and lower != -INF and (self.integer[worse] or not self.integer[j])
        way = Q({"up": 1, "down": -1}[words.word()])
        locks = self.locks({j: way})
        if keyword == "push":
            limit = words.number()
            for row in locks:
                (body, sides), rise = self.linear(row), way * self.rows[row][0][j]
                require(((self.others(row, j) + body[j] * limit) * rise).hi <= (sides * rise).hi, "a row is in the way")
            self.restrict(j, at_least(limit * way) * way)
            return limit in bounds and (limit.q == 1 or not self.integer[j])
        body, sides = self.linear(row := words.index())
        follows = locks == [row] and not self.integer[j] and (self.implied(row, j) * way).hi <= (bounds * way).hi
        side = sides.hi if body[j] * way > 0 else sides.lo
        self.set_row(row, body, Interval(side, side))
        return follows

    def mark_integer(self, j: int) -> bool:
        self.integer[j] = True
        self.restrict(j, ENTIRE)
        return True

    def finish(self) -> Model:
        kept = [j for j in range(self.count) if j not in self.gone]
        images = [{CONSTANT: x.value() or Q(0)} for x in self.bounds]
        for place, j in enumerate(kept):
            images[j] = {place: Q(1)}
        edited = Model(
            self.model.graph, self.bounds, self.integer, self.objective, [self.rows[row] for row in sorted(self.rows)]
        )
        model = edited.with_images(images, Graph(len(kept)))
        model.bounds, model.integer = [self.bounds[j] for j in kept], [self.integer[j] for j in kept]
        return model


def presolve(model: Model, words: Words) -> Model:
    table = Table(model)
    while words.left:
        keyword = words.word()
        follows = (table.move if keyword in ("round", "trade", "push", "press") else table.edit)(keyword, words)
        require(follows and words.word() == ":", f"an edit `{keyword}` does not follow")
    return table.finish()
