"""A plain tiled Floyd-Warshall, compiled for this very processor."""

import ctypes
import functools
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from ..graphs.instance import Array

_TILE = 64
_COMPILER = os.environ.get("CXX", "c++")


def is_available() -> bool:
    return shutil.which(_COMPILER) is not None


@functools.cache
def _library() -> ctypes.CDLL:
    source = Path(__file__).with_name("tiled_floyd_warshall.cpp")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        built = Path(folder, "tiled.so")
        flags = ["-O3", "-march=native", "-fopenmp-simd", "-shared", "-fPIC"]
        subprocess.run([_COMPILER, *flags, source, "-o", built], check=True)
        return ctypes.CDLL(str(built))


def floyd_warshall(weights: Array) -> Array:
    """The distances of a matrix in which inf means no edge."""
    n = len(weights)
    size = -(-n // _TILE) * _TILE
    stride = size + 8  # Rows a power of two apart would share the cache's sets.
    matrix = np.full((size, stride), np.inf)
    matrix[:n, :n] = weights
    np.fill_diagonal(matrix, 0)
    address = ctypes.c_void_p(matrix.ctypes.data)
    _library().floyd_warshall(address, ctypes.c_long(size), ctypes.c_long(stride))
    return matrix[:n, :n]
