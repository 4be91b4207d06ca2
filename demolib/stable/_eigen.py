"""The eigen-analysis of a projection matrix.

The matrix is split into classes of groups that all lead to one another, and each class is solved
alone. That keeps the zero roots and zero reproductive values of ages past childbearing exact.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csgraph, csr_array

from demolib import _validate as valid
from demolib._matrices import read_only, square
from demolib._validate import Array, single

_TIE = 1e-10  # relative gap below which the roots of two classes count as equal

Indices = NDArray[np.intp]


def _distances(matrix: Array, source: int) -> Array:
    """The fewest steps from ``source`` to each group; infinite if it is never reached."""
    # SciPy's shortest_path spends longer on setting up than this does on a Leslie matrix.
    steps = np.full(len(matrix), np.inf)
    steps[source], queue = 0, [source]
    for origin in queue:
        for to in np.flatnonzero(matrix[:, origin] > 0).tolist():
            if steps[to] == np.inf:
                steps[to] = steps[origin] + 1
                queue.append(to)
    return steps


def _period(block: Array) -> int:
    """The greatest common divisor of the cycle lengths in one class."""
    steps = _distances(block, 0).astype(int)
    to, origin = np.nonzero(block)
    return int(np.gcd.reduce(steps[origin] + 1 - steps[to]))


def _dominant_vector(matrix: Array, root: float, core: Indices) -> Array:
    """Solve within the dominant class, then for the groups that it feeds."""
    roots, vectors = np.linalg.eig(matrix[np.ix_(core, core)])
    vector = np.zeros(len(matrix))
    vector[core] = np.abs(vectors[:, roots.real.argmax()])
    fed = np.setdiff1d(np.flatnonzero(np.isfinite(_distances(matrix, core[0]))), core)
    shifted = root * np.eye(fed.size) - matrix[np.ix_(fed, fed)]
    vector[fed] = np.linalg.solve(shifted, matrix[fed] @ vector)
    return vector / vector[vector > 0][0]


@valid.result
@dataclass(frozen=True, eq=False)
class Eigen:
    """The long-run behaviour of a projection matrix; see :func:`eigen`. Arrays are read-only.

    The vectors, and what follows from them, exist only if the dominant root is positive and not
    repeated. Otherwise asking for one raises an error that says why.

    Attributes
    ----------
    matrix
        The matrix analysed.
    root
        The dominant root lambda: the factor of growth in one step.
    roots
        All the roots, as complex numbers: the dominant one, then the rest by falling modulus.
    damping_ratio
        ``root`` over the modulus of the second root; infinite if there is none, or it is zero.
    irreducible
        Whether every group leads to every other. Ages past childbearing make this false.
    primitive
        Whether some power of the matrix is positive throughout.
    period
        The steps in the cycle that the population settles into: 1 if it does not oscillate, and 0
        if it dies out altogether.
    converges
        Whether the dominant root is larger than all others, so that shares settle to ``shares``.
    """

    matrix: Array = field(repr=False)
    root: float
    roots: NDArray[np.complex128] = field(repr=False)
    damping_ratio: float
    irreducible: bool
    primitive: bool
    period: int
    converges: bool
    _cores: tuple[Indices, ...] = field(repr=False)

    def _require_growth(self) -> None:
        if self.root == 0:
            raise ValueError(
                "The dominant root is 0: every population dies out in a few steps, so none is "
                "stable. Check that someone survives to an age with births."
            )

    def _core(self) -> Indices:
        self._require_growth()
        if len(self._cores) > 1:
            first, second = (core.tolist() for core in self._cores[:2])
            raise ValueError(
                f"The groups at positions {first} and {second} share the dominant root "
                f"{self.root:g}, so it has no single pair of vectors; analyse them separately."
            )
        return self._cores[0]

    def rate(self, width: float) -> float:
        """Lotka's r per year, ``log(lambda) / n``, when a step lasts n = ``width`` years."""
        self._require_growth()
        return float(np.log(self.root) / single(valid.positive, "width", width))

    @cached_property
    def right(self) -> Array:
        """Schoen's u: the stable population, with 1 in its first group that is not empty."""
        return read_only(_dominant_vector(self.matrix, self.root, self._core()))

    @cached_property
    def shares(self) -> Array:
        """The stable population, scaled to sum to 1."""
        return read_only(self.right / self.right.sum())

    @cached_property
    def reproductive_value(self) -> Array:
        """A person's weight in the long-run population, relative to the first group with any."""
        return read_only(_dominant_vector(self.matrix.T, self.root, self._core()))

    @cached_property
    def left(self) -> Array:
        """Schoen's v: reproductive values scaled so that ``left @ right`` is 1."""
        return read_only(self.reproductive_value / (self.reproductive_value @ self.right))

    @cached_property
    def sensitivity(self) -> Array:
        """``d lambda / d A[i, j]``, which is ``left[i] right[j]``, structural zeros included."""
        return read_only(np.outer(self.left, self.right))

    @cached_property
    def elasticity(self) -> Array:
        """``d log(lambda) / d log(A[i, j])``. The entries sum to 1."""
        return read_only(self.sensitivity * self.matrix / self.root)


@valid.labelled
def eigen(matrix: ArrayLike) -> Eigen:
    """Solve ``A u = lambda u`` and ``v A = lambda v`` (Wachter 10.6; Schoen 1.5.2, 2.2).

    Parameters
    ----------
    matrix
        Any projection matrix ``A[to, from]`` without negative entries: by age, stage or region,
        periodic or not, with or without ages past childbearing.

    Returns
    -------
    Eigen
        The dominant ``root``, the stable ``shares``, the ``reproductive_value`` and more.

    Examples
    --------
    >>> found = eigen([[1, 4], [0.5, 0]])
    >>> print(f"{found.root:.1f} {found.rate(width=25):.4f}", found.shares, found.converges)
    2.0 0.0277 [0.8 0.2] True
    """
    whole = square("matrix", matrix)
    if (whole < 0).any():
        rule = "a projection matrix has no negative entries (for a matrix of rates, take its expm)"
        valid.reject("matrix", whole, whole < 0, rule)
    count, labels = csgraph.connected_components(csr_array(whole > 0), connection="strong")
    classes = sorted((np.flatnonzero(labels == label) for label in range(count)), key=min)
    spectra = [
        np.linalg.eigvals(whole[np.ix_(one, one)]) if one.size > 1 else whole[one, one]
        for one in classes
    ]
    roots = np.concatenate(spectra).astype(complex)
    root = float(roots.real.max())
    cores = tuple(
        members
        for members, spectrum in zip(classes, spectra, strict=True)
        if spectrum.real.max() >= root * (1 - _TIE)
    )
    period = int(np.lcm.reduce([_period(whole[np.ix_(core, core)]) for core in cores]))
    converges = len(cores) == 1 and period == 1
    # Rounding keeps noise from ordering roots of equal modulus.
    moduli = np.round(np.abs(roots) / (root or 1), 11)
    roots = roots[np.lexsort((-roots.imag, -roots.real, -moduli))]
    second = float(abs(roots[1])) if roots.size > 1 else 0.0
    damping = np.inf if second == 0 else root / second if converges else 1.0
    return Eigen(
        matrix=read_only(whole),
        root=root,
        roots=read_only(roots),
        damping_ratio=damping,
        irreducible=bool(count == 1),
        primitive=bool(count == 1 and period == 1),
        period=period,
        converges=converges,
        _cores=cores,
    )
