"""Free-threaded Python. The extension needs the GIL, so it does not load while that is off.

Loading it would turn the GIL on for the whole program, or, under `-X gil=0`, let two threads into
objects that only the GIL guards. This module runs on every `import networkx`.
"""

import sys

#: Why a call is left to its library.
GIL_IS_OFF = "the GIL is off"


def gil_is_off() -> bool:
    return hasattr(sys, "_is_gil_enabled") and not sys._is_gil_enabled()


def needs_gil_error() -> ImportError:
    """What a program gets that asks for us by name."""
    return ImportError(
        "nx-negsssp needs the GIL, which is off in this free-threaded Python. "
        "Start Python with -X gil=1, or set PYTHON_GIL=1."
    )


class _ExtensionGuard:
    """A finder that finds nothing, and refuses the extension, whichever module imports it."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        if name == f"{__package__}._kernels" and gil_is_off():
            raise needs_gil_error()


def guard_extension() -> None:
    """Make importing the extension fail for as long as the GIL is off."""
    if gil_is_off():
        sys.meta_path.insert(0, _ExtensionGuard())
