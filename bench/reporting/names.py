"""The parts of benchmarks' names, each with the words that the docs use for it."""

DISSERTATION_MODELS = {
    "octagon": "octagon",
    "octagon_split": "split octagon",
    "ring": "ring",
    "slot_narrow": "narrow slot",
    "slot_wide": "wide slot",
    "bottle_opener": "bottle opener",
    "tetra_shell": "tetrahedral shell",
}
MODELS = {
    **DISSERTATION_MODELS,
    "wire_cube": "wire cube",
    "steering_wheel_three_spokes": "steering wheel, three spokes",
    "steering_wheel_four_spokes": "steering wheel, four spokes",
    "exhaust_manifold": "exhaust manifold",
}
PEER_MODELS = {model: MODELS[model] for model in ("octagon", "wire_cube")}
KERNELS = {
    "cauchy": "Cauchy",
    "gaussian": "Gaussian",
    "compact": "compact",
    "soft": "soft",
    "metaball": "metaball",
}
PRIMITIVES = ("point", "segment", "taper", "arc", "triangle", "tetrahedron")
GENERATED_TREES = {"smooth": "generated", "traced": "generated, as traced"}
THREADED_WORK = {
    "analyze_lattice": "analysis of the lattice",
    "mesh_octagon": "mesh of the octagon",
    "skin_tree": "skin of the tree",
}
GROWTH_SIZES = (1_000, 10_000, 100_000, 1_000_000)
