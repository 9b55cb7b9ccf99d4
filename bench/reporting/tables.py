"""The docs' tables of times and counters, by the name in their marker."""

from .markdown import figure, table
from .names import GENERATED_TREES, GROWTH_SIZES, KERNELS, MODELS, PEER_MODELS, PRIMITIVES, THREADED_WORK
from .results import Results

# A column is its heading, the figure's key in a result, and a factor to the heading's unit.
MILLISECONDS = ("Time (ms)", "seconds", 1e3)
SECONDS = ("Time (s)", "seconds", 1)
POINTS = ("Points", "points", 1)
BOXES = ("Boxes", "boxes", 1)
NEWTON_STEPS = ("Newton steps", "newton_steps", 1)
EVENTS = ("Events", "events", 1)
TRIANGLES = ("Triangles", "triangles", 1)
CELLS = ("Cells", "cells", 1)
EVALUATIONS = ("Evaluations", "evaluations", 1)
SAMPLES = ("Samples", "samples", 1)
QUALITY = [TRIANGLES, ("Error", "error", 1), ("χ", "euler", 1)]


def by_benchmark(results, headings, rows, columns):
    """A row is its labels, then the name of its benchmark."""
    body = [[*labels, *(figure(results.get(name, key), scale) for _, key, scale in columns)]
            for *labels, name in rows]
    return table([*headings, *(column[0] for column in columns)], body, len(headings))


def by_model(results, columns):
    """A column is the start of its benchmarks' names, then a column as above."""
    body = [[words, *(figure(results.get(f"{stage}/{model}", key), scale)
                      for stage, (_, key, scale) in columns)] for model, words in MODELS.items()]
    return table(["Model", *(column[0] for _, column in columns)], body)


def contest(results, stem, heading, cases, methods, columns):
    rows = [(case_words, method_words, f"{stem}/{case}/{method}")
            for case, case_words in cases.items()
            for method, method_words in {"sinew": "Sinew", **methods}.items()]
    return by_benchmark(results, [heading, "Method"], rows, columns)


def machine(results):
    machines = sorted({record["machine"] for record in results.records.values()})
    return "Measured on: " + ("; and on ".join(machines) or "nothing yet") + "."


def models(results):
    return by_model(results, [
        ("analyze", POINTS), ("analyze", BOXES), ("analyze", ("Analysis (ms)", "seconds", 1e3)),
        ("mesh", TRIANGLES), ("mesh", CELLS), ("mesh", EVALUATIONS),
        ("mesh", ("Mesh (ms)", "seconds", 1e3))])


def stages(results):
    return by_model(results, [
        ("finder/certified", ("Certified (ms)", "seconds", 1e3)), ("finder/certified", POINTS),
        ("finder/certified", NEWTON_STEPS),
        ("finder/guided", ("Guided (ms)", "seconds", 1e3)), ("finder/guided", POINTS),
        ("sweep", ("Sweep (ms)", "seconds", 1e3)), ("sweep", ("Intervals", "intervals", 1))])


def field(results):
    def cell(kernel, primitive, orders):
        return " / ".join(figure(results.get(f"field/{kernel}/{primitive}/{order}", "per_term"), 1e9)
                          for order in orders)

    rows = [[primitive, *(cell(kernel, primitive, ("value", "jet", "enclosure"))
                          for kernel in KERNELS)] for primitive in PRIMITIVES]
    for primitive in ("segment", "triangle"):
        scalar = cell("cauchy", primitive, ("scalar_value", "scalar_jet"))
        rows.append([f"{primitive}, in scalar code", scalar] + [""] * (len(KERNELS) - 1))
    return table(["Primitive", *KERNELS.values()], rows)


def evaluators(results):
    plans = {"direct": "direct", "1e-6": "tree, 1e-6", "1e-3": "tree, 1e-3"}
    rows = [[model, KERNELS[kernel], words,
             *(figure(results.get(f"evaluator/{model}/{kernel}/{plan}/{size}", "per_query"), 1e6)
               for size in (300, 3_000, 30_000))]
            for model in ("lattice", "branching")
            for kernel in ("cauchy", "gaussian", "compact")
            for plan, words in plans.items()]
    return table(["Model", "Kernel", "Evaluator", "300 segments", "3,000", "30,000"], rows, 3)


def gudhi(results):
    methods = {"tight": "GUDHI, tight grid", "roomy": "GUDHI, roomy grid"}
    return contest(results, "gudhi", "Model", PEER_MODELS, methods,
                   [MILLISECONDS, EVENTS, BOXES, SAMPLES])


def cgal(results):
    methods = {"matched": "CGAL", "nominal": "CGAL, nominal"}
    return contest(results, "cgal", "Model", PEER_MODELS, methods,
                   [MILLISECONDS, *QUALITY, ("Criterion", "distance", 1)])


def openvdb(results):
    rows = []
    for name, words in {**GENERATED_TREES, **{file: f"`{file}`" for file in results.real_files()}}.items():
        ours, theirs = f"openvdb/{name}/sinew", f"openvdb/{name}/voxels"
        rows.append([words, *map(figure, (
            results.get(ours), results.get(theirs), results.ratio(ours, theirs), results.get(ours, "triangles"),
            results.get(theirs, "triangles"), results.get(ours, "density")))])
    return table(["Neuron", "Sinew (s)", "Voxels (s)", "Ratio", "Triangles", "Voxels' triangles", "Density"], rows)


def solvers(results: Results) -> str:
    rows = [(words, f"solvers/{name}/ratios")
            for name, words in {**GENERATED_TREES, **{file: f"`{file}`" for file in results.real_files()}}.items()]
    columns = [("Labels", "labels", 1), ("20°, for each triangle", "angle_each", 1),
               ("20°, triangles", "angle_triangles", 1), ("Flat ends", "ends", 1)]
    return by_benchmark(results, ["Neuron"], rows, columns)


def baseline(results):
    return contest(results, "baseline", "Model", {"octagon": "octagon", "lattice": "lattice"},
                   {"plain": "plain search"}, [MILLISECONDS, POINTS, BOXES, NEWTON_STEPS])


def threads(results):
    rows = [[words, *(figure(results.get(f"threads/{work}/{count}"), 1e3) for count in (1, 2))]
            for work, words in THREADED_WORK.items()]
    return table(["Work", "One thread (ms)", "Two (ms)"], rows)


def growth(results):
    rows = [(f"{size:,}", f"growth/{size}") for size in GROWTH_SIZES]
    rows.append(("10,000, with repair", "growth/repaired"))
    rows.append(("10,000, with a user's copy of the kernel", "growth/own_kernel"))
    columns = [SECONDS, ("Peak memory (MB)", "peak_bytes", 1e-6), TRIANGLES, CELLS, EVALUATIONS,
               ("Length repaired (%)", "changed_share", 100), ("Defects left", "defects", 1)]
    return by_benchmark(results, ["Segments"], rows, columns)


def struts(results):
    rows = [(f"{size:,}", f"growth/struts/{size}") for size in (300, 2700)]
    columns = [SECONDS, ("Peak memory (MB)", "peak_bytes", 1e-6), ("Critical points", "points", 1),
               ("Boxes", "boxes", 1)]
    return by_benchmark(results, ["Struts"], rows, columns)


def repair(results):
    rows = [
        ["Tangles repaired, of 100", figure(results.get("repair_tangles", "mended"))],
        ["Median share of their primitives changed (%)",
         figure(results.get("repair_tangles", "median_share_changed"), 100)],
        ["Update of the lattice (ms)", figure(results.get("edit_lattice"), 1e3)],
        ["Times as fast as a fresh analysis", figure(results.get("edit_lattice", "speedup"))],
    ]
    return table(["Figure", "Measured"], rows)


def thickness(results):
    rows = [(f"{words}, {count} triangles", f"thickness/{kind}/{size}")
            for kind, words in (("mesh", "exact"), ("crease", "with a crease of 30°"))
            for size, count in (("100k", "100,000"), ("1000k", "1,000,000"))]
    rows.append(("trimmed NURBS", "thickness/nurbs"))
    return by_benchmark(results, ["Boundary"], rows, [POINTS, ("Points a second", "items_per_second", 1)])


def thin_places(results):
    rows = [(count, f"thickness/search/{size}")
            for size, count in (("10k", "10,000"), ("100k", "100,000"), ("1000k", "1,000,000"))]
    return by_benchmark(results, ["Triangles"], rows, [("Regions", "regions", 1), SECONDS])


def fairing(results):
    rows = [("coarse to fine", f"fairing/levels/{level}") for level in (2, 3, 4)]
    columns = [("Vertices", "vertices", 1), SECONDS, ("Peak memory (MB)", "peak_bytes", 1e-6),
               ("Hessians", "hessians", 1), ("S before", "before", 1), ("S after", "after", 1)]
    fixed = [("one thread, some vertices fixed", f"fairing/constrained/{level}") for level in (2, 3, 4)]
    return (by_benchmark(results, ["Method"], [*rows, ("direct", "fairing/direct/4")], columns) + "\n\n" +
            by_benchmark(results, ["Method"], fixed, [columns[0], SECONDS, columns[3]]))


def manufacture(results):
    rows = [[words, figure(results.get(f"spline/{model}")), figure(results.get(f"mould/{model}"))]
            for model, words in MODELS.items() if results.get(f"spline/{model}")]
    rows.append(["ring", "", figure(results.get("mould/ring"))])
    columns = [SECONDS, ("Slowest (s)", "slowest", 1), ("Worst seam (millionths of a degree)", "worst_angle", 1e6)]
    return (table(["Model", "Fit (s)", "Mould (s)"], rows) + "\n\n" +
            by_benchmark(results, ["Parting"], [("200 pairs", "parting/200_pairs")], columns))


TABLES = {part.__name__: part for part in (
    machine, models, stages, field, evaluators, gudhi, cgal, openvdb, solvers, baseline, threads, growth,
    struts, repair, thickness, thin_places, fairing, manufacture)}
