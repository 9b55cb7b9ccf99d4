"""Seeded drawings as a designer types them: a few shapes on a small lattice of whole numbers."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

SHARPNESS = {"cauchy": 1.2, "gaussian": 1.1, "compact": 0.6, "soft": 0.6, "metaball": 0.6}
KERNELS = tuple(SHARPNESS)
CORNERS = {"point": 1, "segment": 2, "weighted": 2, "arc": 3, "circle": 1, "bezier": 4, "triangle": 3,
           "tetrahedron": 4, "plane": 1}
KINDS = tuple(CORNERS)
RADII = {"point": 1, "segment": 2, "arc": 2, "circle": 1, "bezier": 2, "triangle": 3, "plane": 1}
STYLES = ("plain", "uneven", "tapered", "stretched")


@dataclass
class Shape:
    kind: str
    corners: Array
    s: float
    weights: list[float] = field(default_factory=lambda: [1.0])
    radii: list[float] = field(default_factory=list)
    axis: int = 0  # The normal of a circle or a plane.
    size: float = 0  # A circle's radius, or half the side of a plane's box.
    stretch: list[Array] = field(default_factory=list)  # At right angles.


@dataclass
class Drawing:
    """The shapes are upright; only the text is turned and moved."""

    kernel: str
    title: str
    shapes: list[Shape]
    turn: Array
    shift: Array

    def text(self) -> str:
        return "\n".join(["sinew 1", f"kernel {self.kernel}", *map(self.line, self.shapes), ""])

    def line(self, shape: Shape) -> str:
        corners = shape.corners @ self.turn.T + self.shift
        words = ["segment" if shape.kind == "weighted" else shape.kind, *map(numbers, corners)]
        if shape.kind in ("circle", "plane"):
            words.append(numbers(self.turn[:, shape.axis]))
        if shape.kind == "circle":
            words.append(f"{shape.size:g}")
        if shape.kind == "plane":
            words.insert(0, f"box {numbers(corners[0] - shape.size)}  {numbers(corners[0] + shape.size)}\n")
        if shape.kind == "bezier":
            words.append("tolerance=0.003")
        if shape.radii:
            words.append("radius=" + ",".join(map(str, shape.radii)))
        else:
            words.append(f"s={shape.s:g} weight=" + ",".join(map(str, shape.weights)))
        if shape.stretch:
            words.append("stretch=" + ",".join(f"{x:.17g}" for vector in shape.stretch for x in self.turn @ vector))
        return "  ".join(words)


def numbers(vector: Array) -> str:
    return " ".join(f"{x:.17g}" for x in vector)


def plain_shape(rng: np.random.Generator, kind: str, pool: Array, s: float) -> Shape:
    rank = min(CORNERS[kind] - 1, 2 if kind == "bezier" else 3)
    while True:
        corners = pool[rng.choice(len(pool), CORNERS[kind], replace=False)]
        if np.linalg.matrix_rank(corners - corners[0]) >= rank:
            break
    shape = Shape(kind, corners, s, axis=int(rng.integers(3)), size=float(rng.integers(2, 4)))
    if kind == "weighted":
        shape.weights = [float(weight) for weight in rng.choice([0.5, 1, 2], rng.integers(2, 5))]
    return shape


def stretch_for(rng: np.random.Generator, shape: Shape) -> list[Array]:
    directions = np.linalg.qr(rng.normal(size=(3, 3)))[0][:rng.integers(1, 3)]
    if rng.random() < 0.5:
        directions = np.eye(3)[[shape.axis]]
    return [rng.choice([0.7, 1.5, 2]) * direction for direction in directions]


def restyle(rng: np.random.Generator, shape: Shape, style: str) -> None:
    if style == "uneven":
        factor = float(rng.choice([0.02, 0.3, 1, 1, 1, 2]))
        shape.weights = [factor * weight for weight in shape.weights]
        shape.s *= float(rng.choice([0.8, 1, 1.3]))
    elif style == "tapered" and shape.kind in RADII:
        shape.radii = [float(radius) for radius in rng.choice([0.6, 0.8, 1.1], RADII[shape.kind])]
    elif style == "stretched":
        restyle(rng, shape, "tapered" if rng.random() < 0.2 else "plain")
        shape.stretch = stretch_for(rng, shape) if rng.random() < 0.7 else []


def places(rng: np.random.Generator, is_flat: bool) -> Array:
    while True:
        pool = np.unique(2.0 * rng.integers(0, 4, (7, 3)) * (1, 1, not is_flat), axis=0)
        if len(pool) >= 4 and np.linalg.matrix_rank(pool - pool[0]) == 3 - is_flat:
            return pool


def drawing(seed: int) -> Drawing:
    """Each 180 seeds in a row pair every kernel with every kind of shape, in every style."""
    rng = np.random.default_rng(seed)
    kernel, own, style = KERNELS[seed % len(KERNELS)], KINDS[seed % len(KINDS)], STYLES[seed % len(STYLES)]
    pool = places(rng, own != "tetrahedron" and rng.random() < 0.3)
    kinds = [own, *rng.choice(["segment", own], rng.integers(3, 6), p=[0.85, 0.15])]
    shapes = [plain_shape(rng, str(kind), pool, SHARPNESS[kernel]) for kind in kinds]
    for shape in shapes:
        restyle(rng, shape, style)

    turn, shift, pose = np.eye(3), np.zeros(3), "upright"
    if rng.random() < 0.5:
        shift, pose = rng.normal(size=3) * 10 ** rng.uniform(0, 3), "moved"
        if own != "plane":  # A box cannot be turned.
            turn, pose = np.linalg.qr(rng.normal(size=(3, 3)))[0], "turned and moved"
    return Drawing(kernel, f"{kernel}, {own}, {style}, {pose}", shapes, turn, shift)
