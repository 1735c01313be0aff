"""Expressions that NumPy computes with: arrays of a model's variables, and the values that trace a function."""

from .array import ExprArray, array_of, dot
from .refusal import refusals
from .traced import Traced

__all__ = ["ExprArray", "Traced", "array_of", "dot", "refusals"]
