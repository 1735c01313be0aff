"""The steps `tail` and `largest`."""

from flint import fmpq as Q

from . import bands
from .bands import NIL, Band
from .intervals import EMPTY, ENTIRE, ZERO, Interval
from .model import combined, terms_of
from .tree import Tree
from .words import Words, index, interval, real, require

Region = list[Band] | None


def tails(tree: Tree, keyword: str, words: Words) -> None:
    count, head = len(tree.ops), words.group()
    box = [ENTIRE] * count
    for column, side in words.ends(count):
        require(tree.box[column] <= side, "the box is not within the scope")
        box[column] &= side
    findings = words.group()
    if keyword == "tail":
        column = index(head[0], count)
        regions = [
            [(column, band)] for band in cover(box[column], head[1], any(op.pole() == column for op in tree.ops))
        ]
    else:
        radius, columns = Words(head[0]).number(), [index(word, count) for word in head[1:]]
        require(radius > 0, "the radius is not positive")
        within = [(column, bands.between((-radius, Q(1)), (radius, Q(1)))) for column in columns]
        regions = [[*within, (x, bands.exponential(start, Q(1)))] for x in columns for start in (radius, -radius)]
    left = [EMPTY] * count
    for given in regions:
        region: Region = [bands.of_range(x) for x in box]
        for column, band in given:
            region = confined(region, column, band)
        if region := follow(tree, region, words):
            left = [hull | band.hull for hull, band in zip(left, region, strict=True)]
    if keyword == "largest":
        require(not any(left), "a region is not empty")
    tree.confirm(findings, enumerate(left) if keyword == "tail" else [(x, Interval(-radius, radius)) for x in columns])


def cover(x: Interval, kind: str, is_pole: bool) -> list[Band]:
    """Bands of which one holds, for some `t`, each value in `x` at which everything is defined."""
    if kind == "vanishing":
        require(x.is_bounded(), "the box has no such tail")
        ends = [end for end in (x | ZERO).ends() if isinstance(end, Q) and end]
        return [bands.exponential(end, Q(-1)) for end in ends] + [bands.of_range(ZERO)] * (not is_pole)
    start = x.nearest(NIL)
    require(start and kind in ("geometric", "arithmetic"), "the box has no such tail")
    way = start / abs(start)
    line = bands.band(bands.curve((start, NIL), slope=way), bands.curve((-start, NIL), slope=-way))
    return [bands.exponential(start, Q(1)) if kind == "geometric" else line]


def confined(region: Region, column: int, band: Band) -> Region:
    both = region and bands.meet(region[column], band)
    return [*region[:column], both, *region[column + 1 :]] if region and both else None


def read_curve(word: str) -> bands.Curve:
    offset, slope, size, rate = [*map(real, word.split(",")), NIL, NIL, NIL][:4]
    return bands.curve((offset, NIL), (size, rate), slope=slope) if isinstance(rate, Q) else None


def follow(tree: Tree, region: Region, words: Words) -> Region:
    """Takes the steps of one region, up to `done` or through its cases."""
    count = len(tree.ops)
    while (keyword := words.word()) != "done":
        if keyword == "cases":
            column, size, rate = words.index(count), words.number(), words.number()
            for side in (bands.band(bands.curve((size, rate)), None), bands.band(None, bands.curve((-size, rate)))):
                require(not follow(tree, confined(region, column, side), words), "a side of the region is not empty")
            return None
        names = [words.index() for _ in range({"forward": 1, "backward": 1, "row": 1, "rows": 2}[keyword])]
        derived = derive(tree, region, keyword, names) if region else []
        while words.more():
            column, band = (
                words.index(count),
                Band(read_curve(words.word()), read_curve(words.word()), interval(words.word())),
            )
            follows = not region or any(own == column and bands.is_within(found, band) for own, found in derived)
            require(follows, f"the band of column {column} does not follow by {keyword} {names[0]}")
            region = confined(region, column, band)
    return region


def derive(tree: Tree, region: list[Band], keyword: str, names: list[int]) -> list[tuple[int, Band]]:
    if keyword in ("forward", "backward"):
        op, column = tree.operation(names[0]), names[0]
        return (
            [(column, x) for x in bands.forward(op, region)]
            if keyword == "forward"
            else bands.backward(op, region[column], region)
        )
    terms, sides = tree.row(names[0])
    if keyword == "rows":
        (other, other_sides), first = tree.row(names[1]), min(terms)
        factor = terms[first] / other[first]
        terms, sides = terms_of(combined([(terms, 1), (other, -factor)])), sides - other_sides * factor
    return bands.by_row(dict(sorted(terms.items())), sides, region)
