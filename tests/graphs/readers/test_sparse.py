"""Every sparse format, read as SciPy 1.18 reads it."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

import nx_negsssp as ns
from tests.support.standing_in import HANDED_BACK, US, answered_by

scipy = pytest.importorskip("scipy")
sparse = pytest.importorskip("scipy.sparse")
csgraph = pytest.importorskip("scipy.sparse.csgraph")
adapter = pytest.importorskip("nx_negsssp.adapters.scipy")

IS_NEWEST = np.lib.NumpyVersion(scipy.__version__) >= "1.18.0"
#: How to make each format, and whether a zero that it stores is an edge.
FORMATS = {
    **{name: (lambda m, name=name: m.asformat(name), True) for name in ("csr", "csc", "coo")},
    **{name: (lambda m, name=name: m.asformat(name), True) for name in ("lil", "dok")},
    "dia": (lambda m: m.todia(), False),
    "bsr of single entries": (lambda m: m.tobsr((1, 1)), False),
    "bsr": (lambda m: m.tobsr((2, 2)), False),
}


def path(kind=float):
    """A path of 5, -1 and 7, and an explicit zero from its start to its end."""
    ends = np.int32([0, 1, 2, 0]), np.int32([1, 2, 3, 3])
    return sparse.csr_array((np.array([5, -1, 7, 0], kind), ends), (4, 4))


@pytest.mark.parametrize("kind", [float, np.float32, int, np.int8])
@pytest.mark.parametrize("name", FORMATS)
def test_each_format(name, kind):
    convert, has_zero = FORMATS[name]
    matrix = convert(path(kind))
    stored = matrix.nnz
    expected = [0, 5, 4, 0 if has_zero else 11]
    assert ns.shortest_paths(matrix, 0).distances.tolist() == expected
    assert adapter.bellman_ford(matrix, indices=0).tolist() == expected
    assert adapter.johnson(matrix, indices=0, unweighted=True)[3] == (1 if has_zero else 3)
    assert matrix.nnz == stored
    if IS_NEWEST or matrix.format != "bsr":
        assert csgraph.bellman_ford(matrix, indices=0).tolist() == expected


@pytest.mark.parametrize("name", FORMATS)
def test_standing_in_answers_as_the_installed_scipy_does(name):
    matrix = FORMATS[name][0](path())
    expected = csgraph.bellman_ford(matrix, indices=0)
    adapter.install()
    try:
        with answered_by(HANDED_BACK if matrix.format == "bsr" and not IS_NEWEST else US):
            assert csgraph.bellman_ford(matrix, indices=0).tolist() == expected.tolist()
    finally:
        adapter.uninstall()


def pydata(fill):
    """What we use of an array of the `sparse` package, which takes seconds to import."""

    def to_scipy_sparse(accept_fv=(0,)):
        np.testing.assert_equal(list(accept_fv), [fill])
        return path().tocoo()

    return SimpleNamespace(fill_value=np.float64(fill), to_scipy_sparse=to_scipy_sparse)


@pytest.mark.parametrize("fill", [0, math.inf, math.nan])
def test_a_fill_value_that_means_no_edge(fill):
    assert adapter.bellman_ford(pydata(fill), indices=0).tolist() == [0, 5, 4, 0]
    assert ns.shortest_paths(pydata(fill), 0).distances.tolist() == [0, 5, 4, 0]


def test_minus_inf_is_such_a_fill_value_only_for_longest_paths():
    assert ns.longest_paths(pydata(-math.inf), 0).distances.tolist() == [0, 5, 4, 11]
    with pytest.raises(ValueError, match="not -inf"):
        ns.shortest_paths(pydata(-math.inf), 0)


def test_any_other_fill_value_is_refused():
    with pytest.raises(ValueError, match="must be 0, inf or NaN, not 2"):
        ns.prepare(pydata(2))
