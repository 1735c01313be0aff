"""Names for the types that the package accepts."""

from decimal import Decimal
from fractions import Fraction
from typing import Literal, TypeAlias

from ._native import Expr

Number: TypeAlias = int | float | Fraction | Decimal
Operand: TypeAlias = Expr | Number
Floats: TypeAlias = Literal["exact", "decimal", "fractions"]
Status: TypeAlias = Literal["optimal", "infeasible", "unbounded", "limit", "unresolved"]
