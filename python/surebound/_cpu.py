"""Whether this processor has the x86-64-v3 instructions that the extension module is compiled for."""

import platform
import sys
from collections.abc import Iterable

_NEEDED = ("avx", "avx2", "bmi1", "bmi2", "f16c", "fma", "movbe")
_WINDOWS_AVX2 = 40


def missing_from(cpuinfo: Iterable[str]) -> list[str]:
    """The needed features that the lines of Linux's /proc/cpuinfo do not list."""
    for line in cpuinfo:
        key, _, flags = line.partition(":")
        if key.strip() == "flags":
            return [feature for feature in _NEEDED if feature not in flags.split()]
    return []


def _missing() -> list[str]:
    if sys.platform == "win32":
        import ctypes

        return [] if ctypes.windll.kernel32.IsProcessorFeaturePresent(_WINDOWS_AVX2) else ["avx2"]
    elif sys.platform == "darwin":
        import subprocess

        answer = subprocess.run(["/usr/sbin/sysctl", "-n", "hw.optional.avx2_0"], capture_output=True, text=True)
        return ["avx2"] if answer.stdout.strip() == "0" else []
    else:
        with open("/proc/cpuinfo") as lines:
            return missing_from(lines)


def require_support() -> None:
    try:
        missing = _missing() if platform.machine().lower() in ("x86_64", "amd64") else []
    except OSError:
        return
    if missing:
        raise ImportError(
            "surebound needs an x86-64-v3 processor (Intel Haswell, AMD Excavator or later); "
            f"this one lacks {', '.join(missing)}"
        )
