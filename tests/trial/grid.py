"""Betti numbers from a grid of samples. Nothing here calls Sinew."""

import itertools
from typing import Optional

import numpy as np
from drawings import Array, Drawing
from numpy.typing import NDArray
from quadrature import PROFILES, REACHES, Nodes, nodes_of, width_of
from scipy import ndimage

BLOCK = 16


class Grid:
    """Outside the skeleton's box the field only falls, so the solid within it has the whole's topology.

    That is not quite so under different stretches, so those get a margin.
    """

    def __init__(self, drawing: Drawing, fineness: float) -> None:
        has_rim = REACHES[drawing.kernel] == 1
        parts = [nodes_of(shape, drawing.kernel, fineness * (2.2 if has_rim else 1.1)) for shape in drawing.shapes]
        width = min(width_of(shape, drawing.kernel) for shape in drawing.shapes)
        step = width / fineness / (6 if has_rim else 3.5)
        margin = width if any(shape.stretch for shape in drawing.shapes) else step
        places = np.concatenate([part.places for part in parts])
        low, high = places.min(axis=0) - margin, places.max(axis=0) + margin + step / 2
        axes = [np.arange(first, last, step) for first, last in zip(low, high, strict=True)]
        self.values = np.zeros([len(axis) for axis in axes], dtype=np.float32)
        for corner in itertools.product(*(range(0, len(axis), BLOCK) for axis in axes)):
            block = tuple(slice(first, first + BLOCK) for first in corner)
            points = np.stack(np.meshgrid(*(axes[k][block[k]] for k in range(3)), indexing="ij"), axis=-1)
            for part in parts:
                self.values[block] += field_at(points.reshape(-1, 3), part, drawing.kernel).reshape(points.shape[:3])

    def betti(self, threshold: float, diagonals: bool = False) -> list[int]:
        """With `diagonals`, samples that share only a corner are joined in the solid, else in the space around."""
        solid = np.pad(self.values >= threshold, 2)
        pieces = ndimage.label(solid, ndimage.generate_binary_structure(3, 3 if diagonals else 1))[1]
        voids = ndimage.label(~solid, ndimage.generate_binary_structure(3, 1 if diagonals else 3))[1] - 1
        euler = euler_number(~solid) - 1 if diagonals else euler_number(solid)
        return [pieces, pieces + voids - euler, voids]

    def firm_betti(self, threshold: float) -> Optional[list[int]]:
        """None unless they are the same 6% to either side, and by both rules of joining."""
        first, *others = (self.betti(share * threshold, diagonals)
                          for share in (0.94, 1.06) for diagonals in (False, True))
        return first if all(other == first for other in others) else None


def field_at(points: Array, nodes: Nodes, kernel: str) -> Array:
    centre = (points[0] + points[-1]) / 2
    x, y = (points - centre) @ nodes.to_round, (nodes.places - centre) @ nodes.to_round
    near = np.linalg.norm(np.maximum(np.abs(y) - np.abs(x).max(axis=0), 0), axis=1) < REACHES[kernel] * nodes.widths
    y = y[near]
    # |x - y|² / width², as one product of matrices.
    rows = np.column_stack([np.sum(x * x, axis=1), x, np.ones(len(x))])
    columns = np.column_stack([np.ones(len(y)), -2 * y, np.sum(y * y, axis=1)]) / nodes.widths[near, None] ** 2
    total, left = np.zeros(len(x)), rows.T.astype(np.float32)
    right, masses = columns.astype(np.float32), nodes.masses[near].astype(np.float32)
    for first in range(0, len(y), 7):  # So few stay in the cache.
        total += masses[first:first + 7] @ PROFILES[kernel](right[first:first + 7] @ left)
    return total


def euler_number(cells: NDArray[np.bool_]) -> int:
    """Of the complex whose vertices are the true samples, with every edge, square and cube between them."""
    signed = [(1, cells)]
    for axis in range(3):
        signed += [(-sign, np.delete(part, 0, axis) & np.delete(part, -1, axis)) for sign, part in signed]
    return sum(sign * np.count_nonzero(part) for sign, part in signed)
