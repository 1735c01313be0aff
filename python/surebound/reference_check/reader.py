"""Reads the `.mod` text that `surebound convert --plain` writes. A decimal there is that exact rational."""

import re

from flint import fmpq as Q
from flint import fmpz

from .functions import HALF, IMAGES
from .intervals import BINARY, ENTIRE, Interval, at_least, at_most, point
from .model import CONSTANT, Graph, Model, Sum, combined, scaled
from .operations import Op
from .words import Rejected, require

TOKEN = re.compile(r"\d+\.?\d*(?:[eE][-+]?\d+)?|[A-Za-z_]\w*|[<>]=|\S")
NUMBER = re.compile(r"(\d+)\.?(\d*)(?:[eE]([-+]?\d{1,6}))?")


class Reader:
    def __init__(self, text: str) -> None:
        statements = [TOKEN.findall(part) for part in re.sub(r"#.*", "", text).split(";") if part.strip()]
        count = sum(words[0] == "var" and words[2:3] != ["="] for words in statements)
        self.model, self.maximizes = Model(Graph(count), [], []), False
        self.names: dict[str, Sum] = {}
        for words in statements:
            self.left = ["", *words[::-1]]
            self.statement()
            require(self.left == [""], f"the model has an unexpected {self.left[-1]}")

    def take(self, *words: str) -> str:
        return self.left.pop() if self.left[-1] in words else ""

    def expect(self, word: str) -> None:
        require(self.take(word), f"the model lacks a {word} before {self.left[-1]}")

    def statement(self) -> None:
        keyword, model = self.left.pop(), self.model
        if keyword == "subject":
            self.expect("to")
        name = self.left.pop()
        if keyword == "var" and self.take("="):
            self.names[name] = self.sum()
        elif keyword == "var":
            kind = self.take("binary", "integer")
            bounds = BINARY if kind == "binary" else ENTIRE
            while self.take(",") or self.left[-1]:
                bounds &= self.side()
            self.names[name] = {len(model.bounds): Q(1)}
            model.bounds.append(bounds)
            model.integer.append(bool(kind))
        elif keyword in ("minimize", "maximize"):
            self.expect(":")
            self.maximizes = keyword == "maximize"
            model.objective = scaled(self.sum(), -1 if self.maximizes else 1)
        else:
            require(keyword == "subject" and self.take(":"), f"the model has an unknown statement {keyword}")
            body, sides = self.sum(), ENTIRE
            if self.left.count("<=") == 2 and self.take("<="):
                body, sides = self.sum(), at_least(self.constant(body))
            model.constraints.append((body, sides & self.side()))

    def constant(self, part: Sum) -> Q:
        if (value := self.model.graph.value(part)) is None:
            raise Rejected("the model has a bound or a side that is no number")
        return value

    def side(self) -> Interval:
        if self.left[-3:] == ["Infinity", "-", ">="]:
            del self.left[-3:]
            return ENTIRE
        relation = self.take("<=", ">=", "=")
        require(relation, f"the model has an unexpected {self.left[-1]}")
        value = self.constant(self.sum())
        return at_most(value) if relation == "<=" else at_least(value) if relation == ">=" else point(value)

    def sum(self) -> Sum:
        parts = [(self.term(), 1)]
        while sign := self.take("+", "-"):
            parts.append((self.term(), 1 if sign == "+" else -1))
        return combined(parts)

    def term(self) -> Sum:
        result = self.factor()
        while sign := self.take("*", "/"):
            result = self.model.graph.make(Op("product" if sign == "*" else "quotient"), [result, self.factor()])
        return result

    def factor(self) -> Sum:
        if self.take("-"):
            return scaled(self.factor(), -1)
        base = self.atom()
        return self.model.graph.make(Op("raise"), [base, self.factor()]) if self.take("^") else base

    def atom(self) -> Sum:
        word = "" if self.left[-1] == "(" else self.left.pop()
        if digits := NUMBER.fullmatch(word):
            return {CONSTANT: fmpz(digits[1] + digits[2]) * Q(10) ** (int(digits[3] or 0) - len(digits[2]))}
        if not self.take("("):
            require(word in self.names, f"the model has an unknown name {word}")
            return self.names[word]
        arguments = [self.sum(), *([self.sum()] if word in ("min", "max") and self.take(",") else [])]
        self.expect(")")
        if len(arguments) == 2:
            return self.model.graph.make(Op(word), arguments)
        require(word in (*IMAGES, "sqrt", ""), f"the model has an unknown function {word}; convert it with --plain")
        return self.model.graph.apply(HALF if word == "sqrt" else word, arguments[0]) if word else arguments[0]
