"""`python -m surebound.reference_check MODEL CERTIFICATE`."""

import argparse
import gzip
import json
import sys
import zlib
from dataclasses import asdict
from pathlib import Path

from . import Rejected, check


def main() -> int:
    parser = argparse.ArgumentParser(description="Checks a certificate with code that the solver does not share.")
    parser.add_argument("model", type=Path, help="the .mod file that `surebound convert --plain` writes")
    parser.add_argument("certificate", type=Path, help="in the native format, gzipped or not")
    arguments = parser.parse_args()
    try:
        with arguments.certificate.open("rb") as start:
            opener = gzip.open if start.read(2) == b"\x1f\x8b" else open
        with opener(arguments.certificate, "rt", encoding="utf-8") as lines:
            print(json.dumps(asdict(check(arguments.model.read_text(encoding="utf-8"), lines))))
    except Rejected as rejection:
        print(json.dumps({"status": "rejected", "reason": str(rejection)}))
        return 1
    except (OSError, EOFError, UnicodeError, zlib.error) as cause:
        print(f"cannot read the files: {cause}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
