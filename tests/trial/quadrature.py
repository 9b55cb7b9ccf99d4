"""A drawing's field from the definitions in the manual, as a weighted sum of kernels at Gauss nodes."""

import math
from dataclasses import dataclass
from typing import Callable

import numpy as np
from drawings import Array, Shape

BLEND = 0.2
PROFILES: dict[str, Callable[[Array], Array]] = {
    "cauchy": lambda q: 1 / np.square(1 + q),
    "gaussian": lambda q: np.exp(-np.minimum(q, 60)),
    "compact": lambda q: np.square(u := np.maximum(1 - q, 0)) * u,
    "soft": lambda q: np.square(u := np.maximum(1 - q, 0)) * (5 / 9 + 4 / 9 * u),
    "metaball": lambda q: np.where(q < 1 / 9, 1 - 3 * q, 1.5 * np.square(1 - np.sqrt(np.clip(q, 0, 1)))),
}
REACHES = {"cauchy": math.inf, "gaussian": 4.0, "compact": 1.0, "soft": 1.0, "metaball": 1.0}


@dataclass
class Nodes:
    """f(x) = Σ mass K(|to_round (x - place)|² / width²), for one shape."""

    places: Array
    masses: Array
    widths: Array
    to_round: Array


def gauss(count: float) -> tuple[Array, Array]:
    """On [0, 1]."""
    nodes, weights = np.polynomial.legendre.leggauss(max(math.ceil(count), 3))
    return (nodes + 1) / 2, weights / 2


def bernstein(t: Array, count: int) -> Array:
    return np.stack([math.comb(count - 1, k) * t**k * (1 - t) ** (count - 1 - k) for k in range(count)], axis=1)


def curve_points(shape: Shape, t: Array) -> Array:
    if shape.kind == "circle":
        first, second = np.delete(np.eye(3), shape.axis, axis=0) * shape.size
        centre, angle = shape.corners[0], 2 * math.pi
    elif shape.kind == "arc":
        a, through, b = shape.corners
        normal = np.cross(through - a, b - through)
        normal /= np.linalg.norm(normal)
        offset = np.linalg.solve([through - a, b - a, normal], [np.sum((through - a) ** 2), np.sum((b - a) ** 2), 0])
        centre, first = a + offset / 2, -offset / 2
        second = np.cross(normal, first)
        angle = math.atan2((b - centre) @ second, (b - centre) @ first) % (2 * math.pi)
    else:
        return bernstein(t, len(shape.corners)) @ shape.corners
    return centre + np.outer(np.cos(angle * t), first) + np.outer(np.sin(angle * t), second)


def curve_rule(shape: Shape, spacing: float) -> tuple[Array, Array, Array]:
    """Places, measures, and each end's share in the radius there."""
    outline = curve_points(shape, np.linspace(0, 1, 1001))
    lengths = np.append(0, np.cumsum(np.linalg.norm(np.diff(outline, axis=0), axis=1)))
    shares, weights = gauss(lengths[-1] / spacing)
    places = np.stack([np.interp(shares * lengths[-1], lengths, column) for column in outline.T], axis=1)
    return places, weights * lengths[-1], bernstein(shares, 2)


def simplex_rule(corners: Array, spacing: float) -> tuple[Array, Array, Array]:
    """The same by Duffy's map, which makes a simplex a cone over the one before."""
    shares, weights = np.ones((1, 1)), np.ones(1)
    for k in range(1, len(corners)):
        t, along = gauss(float(np.linalg.norm(corners[:k] - corners[k], axis=1).max()) / spacing)
        shares = np.column_stack([np.kron(t[:, None], shares), np.repeat(1 - t, len(shares))])
        weights = np.kron(along * t ** (k - 1), weights)
    edges = corners[1:] - corners[0]
    return shares @ corners, weights * math.sqrt(np.linalg.det(edges @ edges.T)), shares


def square_rule(shape: Shape, spacing: float) -> tuple[Array, Array, Array]:
    t, weights = gauss(2 * shape.size / spacing)
    grid = np.stack(np.meshgrid(2 * t - 1, 2 * t - 1), axis=-1).reshape(-1, 2)
    places = shape.corners[0] + shape.size * grid @ np.delete(np.eye(3), shape.axis, axis=0)
    return places, 4 * shape.size**2 * np.kron(weights, weights), np.ones((len(places), 1))


def surface_in_widths(kernel: str) -> float:
    distances = np.linspace(2, 0, 4001)
    return float(np.interp(BLEND, PROFILES[kernel](distances**2), distances))


def cone_field(kernel: str, dimension: int, slope: float) -> float:
    """At the surface of a cone or wedge, where its radius is 1. It runs from its apex to 8 times that radius."""
    if dimension == 0:
        return BLEND
    slope = max(slope, 1e-6)
    shares = (np.arange(200) + 0.5) / 200
    first, last = -math.atan(1 / slope), math.atan(7 / slope)
    t = np.tan(first + (last - first) * shares)[:, None]
    s, measure, across = surface_in_widths(kernel) / (1 + slope * t), (last - first) / 200 * (1 + t * t), np.zeros(1)
    if dimension == 2:
        across = np.tan(math.pi / 2 * shares)
        measure = measure * math.pi / 200 * (1 + across**2)
    return float(np.sum(measure * s**dimension * PROFILES[kernel](s * s * (1 + t * t + across**2))))


def width_of(shape: Shape, kernel: str) -> float:
    """The least, before any stretch."""
    return min(shape.radii) / surface_in_widths(kernel) if shape.radii else 1 / shape.s


def nodes_of(shape: Shape, kernel: str, per_width: float) -> Nodes:
    to_round = np.eye(3)
    for vector in shape.stretch:
        to_round += (1 / np.linalg.norm(vector) - 1) * np.outer(vector, vector) / (vector @ vector)
    spacing = width_of(shape, kernel) / per_width / float(np.linalg.norm(to_round, 2))
    if shape.kind in ("point", "triangle", "tetrahedron"):
        dimension, (places, measures, shares) = len(shape.corners) - 1, simplex_rule(shape.corners, spacing)
    elif shape.kind == "plane":
        dimension, (places, measures, shares) = 2, square_rule(shape, spacing)
    else:
        dimension, (places, measures, shares) = 1, curve_rule(shape, spacing / 2)
    if not shape.radii:
        weights = bernstein(shares[:, -1], len(shape.weights)) @ shape.weights
        return Nodes(places, measures * weights, np.full(len(places), 1 / shape.s), to_round)

    radii = np.resize(shape.radii, shares.shape[1])
    slope = abs(radii[-1] - radii[0]) / measures.sum()
    if shape.kind == "triangle":
        slope = np.linalg.norm(np.linalg.pinv(shape.corners[1:] - shape.corners[0]) @ (radii[1:] - radii[0]))
    widths = shares @ radii / surface_in_widths(kernel)
    return Nodes(places, measures / widths**dimension / cone_field(kernel, dimension, float(slope)), widths, to_round)
