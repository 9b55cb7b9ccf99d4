"""What Sinew aims for, against what was measured."""

import statistics
from dataclasses import dataclass
from typing import Iterator, Optional

from .markdown import figure, table
from .names import DISSERTATION_MODELS, GROWTH_SIZES, KERNELS, PEER_MODELS, PRIMITIVES, THREADED_WORK
from .results import Results


@dataclass
class Target:
    work: str
    measured: Optional[float]
    goal: float
    unit: str = "× as fast"
    is_ceiling: bool = False

    def is_met(self):
        return self.measured <= self.goal if self.is_ceiling else self.measured >= self.goal

    def row(self):
        bound = "at most" if self.is_ceiling else "at least"
        verdict = "no result" if self.measured is None else "met" if self.is_met() else "**missed**"
        return [self.work, f"{bound} {self.goal:,g}{self.unit}", figure(self.measured), verdict]


def ceiling(work, measured, goal, unit):
    return Target(work, measured, goal, unit, is_ceiling=True)


def lane_targets(results):
    for primitive in ("segment", "triangle"):
        for order in ("value", "jet"):
            stem = f"field/cauchy/{primitive}"
            goal = 6 if "8 lanes" in (results.get(f"{stem}/{order}", "machine") or "") else 3.5
            yield Target(f"Cauchy {primitive}'s {order}, against scalar code",
                         results.ratio(f"{stem}/scalar_{order}", f"{stem}/{order}"), goal)


def kernel_targets(results: Results) -> Iterator[Target]:
    def worst(pairs: list[tuple[str, str]]) -> Optional[float]:
        ratios = [results.ratio(f"field/{above}/{order}", f"field/{below}/{order}", "per_term")
                  for above, below in pairs for order in ("value", "jet", "enclosure")]
        return None if None in ratios else max(ratios)

    for kernel, words in KERNELS.items():
        if kernel != "cauchy":
            pairs = [(f"{kernel}/{primitive}", f"cauchy/{primitive}") for primitive in PRIMITIVES]
            yield ceiling(f"The {words} kernel against Cauchy's, at its worst", worst(pairs), 4, "× the time")
    for kernel, words in KERNELS.items():
        yield ceiling(f"A tetrahedron against a triangle, with the {words} kernel",
                      worst([(f"{kernel}/tetrahedron", f"{kernel}/triangle")]), 10, "× the time")
    yield ceiling("Analysis of the bottle opener with the example's own kernel",
                  results.ratio("analyze/own_kernel", "analyze/bottle_opener"), 3, "× Cauchy's time")


def mesh_targets(results, work, ours, theirs, speed, triangles):
    yield Target(work, results.ratio(theirs, ours), speed)
    yield ceiling(work, results.ratio(ours, theirs, "triangles"), triangles, "× the triangles")


def peer_targets(results):
    for model, words in PEER_MODELS.items():
        yield Target(f"Analysis of the {words}, against GUDHI on the tight grid",
                     results.ratio(f"gudhi/{model}/tight", f"gudhi/{model}/sinew"), 50)
    for model, words in PEER_MODELS.items():
        yield Target(f"Analysis of the {words}, against GUDHI on the roomy grid",
                     results.ratio(f"gudhi/{model}/roomy", f"gudhi/{model}/sinew"), 300)
    for model, words in PEER_MODELS.items():
        yield from mesh_targets(results, f"Mesh of the {words}, against CGAL",
                                f"cgal/{model}/sinew", f"cgal/{model}/matched", 20, 2)
    files = [(f"openvdb/{file}/sinew", f"openvdb/{file}/voxels") for file in results.real_files()]
    ratios = [ratio for ratio in (results.ratio(*names) for names in files) if ratio]
    densities = [density for density in (results.get(ours, "density") for ours, _ in files) if density]
    yield ceiling("Real neurons against voxels, geometric mean",
                  statistics.geometric_mean(ratios) if ratios else None, 1, "× the time")
    yield ceiling("Real neurons against voxels, at the worst", max(ratios, default=None), 2.5, "× the time")
    yield ceiling("Real neurons, at the worst", max(densities, default=None), 60, " triangles for a radius")
    yield Target("Analysis of the lattice, against the plain search",
                 results.ratio("baseline/lattice/plain", "baseline/lattice/sinew"), 40)


def solver_targets(results: Results) -> Iterator[Target]:
    for work, key, goal in ("Labels", "labels", 1.1), ("A least angle of 20°, for each triangle", "angle_each", 3):
        ratios = [results.get(f"solvers/{name}/ratios", key) for name in ("smooth", "traced", *results.real_files())]
        yield ceiling(f"{work}, at the worst", max(filter(None, ratios), default=None), goal, "× the time")


def scaling_targets(results):
    for work, words in THREADED_WORK.items():
        yield Target(f"Two threads against one, {words}",
                     results.ratio(f"threads/{work}/1", f"threads/{work}/2"), 1.8)
    for small, large in zip(GROWTH_SIZES, GROWTH_SIZES[1:]):
        work, names = f"From {small:,} segments to {large:,}", (f"growth/{large}", f"growth/{small}")
        yield ceiling(work, results.ratio(*names), 12, "× the time")
        yield ceiling(work, results.ratio(*names, "peak_bytes"), 11, "× the memory")
    largest = f"growth/{GROWTH_SIZES[-1]}"
    peak, triangles = results.get(largest, "peak_bytes"), results.get(largest, "triangles")
    yield ceiling("Peak memory of the largest tree", peak and peak / 1e9, 16, " GB")
    yield ceiling("The same for each triangle", peak and peak / triangles, 120, " bytes")
    yield ceiling("Analysis, from 300 Cauchy struts to 2,700",
                  results.ratio("growth/struts/2700", "growth/struts/300"), 20, "× the time")
    yield ceiling("Skin of the tree with a user's copy of the compact kernel",
                  results.ratio("growth/own_kernel", "growth/10000"), 1.5, "× the time")


def latency_targets(results):
    def slowest(names):
        times = [results.get(name) for name in names]
        return None if None in times else 1e3 * max(times)

    analyses = [f"analyze/{model}" for model in DISSERTATION_MODELS]
    yield ceiling("Slowest analysis of a dissertation model", slowest(analyses), 16, " ms")
    yield ceiling("Start of the command", slowest(["command/start"]), 10, " ms")


def manufacture_targets(results):
    rate = "items_per_second"
    yield Target("Spheres in a mesh of 100,000 triangles", results.get("thickness/mesh/100k", rate), 1e5, " a second")
    yield Target("Spheres in a trimmed NURBS solid", results.get("thickness/nurbs", rate), 5e3, " a second")
    yield ceiling("A sphere among ten times the triangles",
                  results.ratio("thickness/mesh/100k", "thickness/mesh/1000k", rate), 2, "× the time")
    yield ceiling("Thin places among ten times the triangles",
                  results.ratio("thickness/search/1000k", "thickness/search/100k"), 15, "× the time")
    for level, vertices, goal in (2, "1,000", 2), (3, "3,700", 10), (4, "14,000", 60):
        yield ceiling(f"Fairing about {vertices} vertices", results.get(f"fairing/levels/{level}"), goal, " s")
    yield ceiling("Slowest of 200 parting surfaces", results.get("parting/200_pairs", "slowest"), 1, " s")


def all_targets(results):
    groups = (lane_targets, kernel_targets, peer_targets, solver_targets, scaling_targets, latency_targets,
              manufacture_targets)
    return [target for group in groups for target in group(results)]


def targets_table(results):
    rows = [target.row() for target in all_targets(results)]
    return table(["Work", "Target", "Measured", ""], rows, labels=2)
