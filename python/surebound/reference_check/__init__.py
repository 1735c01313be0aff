"""A second checker of certificates, in rationals and Arb. It calls nothing of the solver or of its checker.

`docs/certificates.md` specifies the format. Start reading at `replay`.
"""

from .replay import Proved, check
from .words import Rejected

__all__ = ["Proved", "Rejected", "check"]
