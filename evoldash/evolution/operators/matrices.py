"""Matrices held on the first two axes of an array, so that each entry is one whole array.

Products and `series_exponential` are for any size, and the closed forms for 2×2.
"""

import math

import numpy as np

from ...arrays import Complex

# Taylor coefficients of cosh r and sinh(r)/r in r², good to rounding for |r| ≤ 1.
_SERIES = np.array([[1 / math.factorial(2 * k + odd) for k in range(9)] for odd in (0, 1)])
_SIGNS = np.array([[1, -1], [-1, 1]], dtype=complex)
_FEW_STEPS = 8
# Of exp, in three groups of four. With the twelfth power, they leave 2e-14 up to this norm.
_EXPONENTIAL = np.array([1 / math.factorial(k) for k in range(12)]).reshape(3, 4)
_SMALL_NORM, _MOST_HALVINGS = 0.5, 12


def identity(like: Complex) -> Complex:
    """The unit matrix, shaped to broadcast against `like`."""
    return np.eye(len(like), dtype=complex).reshape(*like.shape[:2], *[1] * (like.ndim - 2))


def product(left: Complex, right: Complex, *more: Complex) -> Complex:
    result = left[:, :1] * right[0]
    for k in range(1, len(right)):
        result += left[:, k : k + 1] * right[k]
    return product(result, *more) if more else result


def commutator(left: Complex, right: Complex) -> Complex:
    return product(left, right) - product(right, left)


def series_exponential(matrix: Complex) -> Complex:
    """By scaling and squaring. It is NaN where the matrix is huge."""
    norms = abs(matrix).sum(axis=0).max(axis=0)
    usable = norms < _SMALL_NORM * 2**_MOST_HALVINGS
    halvings = math.ceil(math.log2(norms.max(where=usable, initial=_SMALL_NORM) / _SMALL_NORM))
    powers = np.empty((4, *matrix.shape), dtype=complex)
    powers[0] = identity(matrix)
    np.multiply(matrix, np.where(usable, 0.5**halvings, np.nan), out=powers[1])
    powers[2] = product(powers[1], powers[1])
    powers[3], fourth = product(powers[2], powers[1]), product(powers[2], powers[2])
    groups = (_EXPONENTIAL @ powers.reshape(4, -1).view(float)).view(complex)
    low, middle, high = groups.reshape(3, *matrix.shape)
    high += fourth * (1 / math.factorial(12))
    result = low + product(fourth, middle + product(fourth, high))
    for _ in range(halvings):
        result = product(result, result)
    return result


def inverse_of(matrix: Complex) -> Complex:
    adjugate = matrix[::-1, ::-1].swapaxes(0, 1) * _SIGNS.reshape(2, 2, *[1] * (matrix.ndim - 2))
    terms = matrix[0] * adjugate[:, 0]
    adjugate *= 1 / (terms[0] + terms[1])
    return adjugate


def half_gap_squared(matrix: Complex) -> Complex:
    """((λ₊ − λ₋)/2)², which unlike the eigenvalues has no branch points."""
    return ((matrix[0, 0] - matrix[1, 1]) / 2) ** 2 + matrix[0, 1] * matrix[1, 0]


def exponential(matrix: Complex) -> Complex:
    """Closed form, written so that it loses nothing where the eigenvalues meet."""
    mean = (matrix[0, 0] + matrix[1, 1]) / 2
    root = np.sqrt(half_gap_squared(matrix)) + 1e-150
    larger = mean + root
    growth = np.exp(larger)
    slope = growth * np.expm1(-2 * root) / (-2 * root)
    result = slope * matrix
    offset = growth - slope * larger
    result[0, 0] += offset
    result[1, 1] += offset
    return result


def hyperbolic(square: Complex) -> Complex:
    """cosh r and sinh(r)/r, from r²."""
    largest = float(abs(square).max())
    if not largest <= 1:
        root = np.sqrt(square) + 1e-150
        return np.array([np.cosh(root), np.sinh(root) / root])
    terms = next((n for n in (5, 7) if largest**n * _SERIES[0, n] < 1e-17), _SERIES.shape[1])
    powers = np.empty((terms, square.size), dtype=complex)
    powers[0] = 1
    for k in range(1, len(powers)):
        np.multiply(powers[k - 1], square.ravel(), out=powers[k])
    return (_SERIES[:, :terms] @ powers.view(float)).view(complex).reshape(2, *square.shape)


def running_products(steps: Complex) -> Complex:
    """Along axis 2: the product of the steps so far, later ones to the left (eq. 8.19)."""
    result, count = steps.copy(), steps.shape[2]
    if count > _FEW_STEPS:
        # By pairs: two products for each step, where doubling the reach takes log(count).
        result[:, :, 1::2] = running_products(product(steps[:, :, 1::2], steps[:, :, :-1:2]))
        result[:, :, 2::2] = product(steps[:, :, 2::2], result[:, :, 1:-1:2])
        return result
    reach = 1
    while reach < count:
        result[:, :, reach:] = product(result[:, :, reach:], result[:, :, :-reach])
        reach *= 2
    return result


def spectrum(matrix: Complex) -> tuple[Complex, Complex]:
    """The eigenvalues λ₋, λ₊ and the projectors P₋, P₊ (eq. 2.12), each pair on a first axis."""
    mean, root = (matrix[0, 0] + matrix[1, 1]) / 2, np.sqrt(half_gap_squared(matrix))
    plus = (matrix - (mean - root) * identity(matrix)) / (2 * root)
    return np.array([mean - root, mean + root]), np.array([identity(matrix) - plus, plus])


def eigensystem(matrix: Complex) -> tuple[Complex, Complex]:
    """The eigenvalues, and the eigenvectors as the columns of a matrix with a unit diagonal."""
    mean, half = (matrix[0, 0] + matrix[1, 1]) / 2, (matrix[0, 0] - matrix[1, 1]) / 2
    root = np.sqrt(half_gap_squared(matrix))
    # This sign keeps half + root clear of cancellation.
    root = np.where((half.conj() * root).real < 0, -root, root)
    one, pivot = np.ones_like(root), half + root
    vectors = np.array([[one, -matrix[0, 1] / pivot], [matrix[1, 0] / pivot, one]])
    return np.array([mean + root, mean - root]), vectors
