"""Tests meshes for solvers, and the steps of docs/solvers.md. Usage: solvers.py PATH_TO_SINEW EXAMPLES_DIR"""

import math
import re
import shlex
import shutil
import struct
import subprocess
import sys
import unittest
from collections import defaultdict
from pathlib import Path

from browser import Browser
from run import MISMATCH, USAGE, CommandTest

MANUAL = Path(__file__).resolve().parents[2] / "docs" / "solvers.md"
CELL = "1 1 0 0 0 5 -1\n2 2 -40 0 0 0.5 1\n3 3 30 0 0 1 1\n"


def cross(u, v):
    return [u[k - 2] * v[k - 1] - u[k - 1] * v[k - 2] for k in range(3)]


def sides(points):
    return [[x - y for x, y in zip(point, points[0], strict=True)] for point in points[1:]]


class Solvers(CommandTest):
    def table(self, name):
        """The rows of one of TetGen's files, without their numbers."""
        lines = (self.folder / name).read_text().splitlines()[1:]
        return [[float(word) for word in line.split()[1:]] for line in lines if not line.startswith("#")]

    def filled_volume(self, stem):
        points = self.table(f"{stem}.1.node")
        edges = (sides([points[int(k)] for k in row]) for row in self.table(f"{stem}.1.ele"))
        return sum(abs(sum(x * y for x, y in zip(cross(u, v), w, strict=True))) / 6 for u, v, w in edges)

    def test_the_manual_takes_a_vessel_to_tetrahedra_with_marked_inlets(self):
        shutil.copy(self.models / "vessel.swc", self.folder)
        steps = [shlex.split(line) for block in re.findall(r"```sh\n(.*?)```", MANUAL.read_text(), re.S)
                 for line in block.splitlines()]
        self.assertEqual([step[:2] for step in steps], [["sinew", "view"], ["sinew", "mesh"], ["tetgen", "-pqY"]])
        self.sinew(*steps[0][1:])
        self.assertIn(self.sinew(*steps[1][1:]).stdout.split("Cut ")[1].splitlines()[0], MANUAL.read_text())
        report = self.report(*steps[1][1:])
        subprocess.run(steps[2], cwd=self.folder, check=True, capture_output=True)

        self.assertAlmostEqual(self.filled_volume("vessel") / report["volume"], 1, 5)
        points, areas = self.table("vessel.1.node"), defaultdict(float)
        for *corners, marker in self.table("vessel.1.face"):
            areas[int(marker)] += math.hypot(*cross(*sides([points[int(k)] for k in corners]))) / 2
        self.assertEqual(sorted(areas), [1, 2, 3, 4, 5])
        for k, radius in enumerate([3, 1.4, 1, 1.7]):
            self.assertAlmostEqual(areas[k + 2] / report["ends"][k]["area"], 1, 5)
            self.assertAlmostEqual(areas[k + 2] / (math.pi * radius**2), 1, delta=0.05)
        self.assertAlmostEqual(areas[1] / sum(part["area"] for part in report["types"]), 1, 5)

        browser = Browser()
        self.addCleanup(browser.close)
        browser.open(self.folder / "vessel.html")
        self.assertEqual(browser.text("#legend-name"), "Node")
        self.assertEqual(re.findall("[A-Z][a-z]+", browser.text("#paint")), ["Node", "Type", "Radius", "End", "Plain"])
        self.assertEqual(browser.errors, [])

    def test_tetgen_leaves_a_void_empty(self):
        report = self.report("mesh", self.example("tetra_shell"), "--min-angle", 25, "-o", "shell.smesh")
        subprocess.run(["tetgen", "-p", "shell.smesh"], cwd=self.folder, check=True, capture_output=True)
        self.assertEqual(report["betti"], [1, 0, 1])
        self.assertAlmostEqual(self.filled_volume("shell") / report["volume"], 1, 5)

    def test_labels_in_ply_and_obj(self):
        self.put("a.swc", CELL.replace("\n3 3", "\n720575940626 3"))
        report = self.report("mesh", "a.swc", "--labels", "--ends", "flat", "--end-nodes", 2, "-o", "a.ply")
        header, body = (self.folder / "a.ply").read_bytes().split(b"end_header\n")
        self.assertTrue(header.endswith(b"property double node\nproperty int type\nproperty float radius\nproperty int end\n"))
        labels = {row[4:] for row in struct.iter_unpack("<B3Idifi", body[48 * report["vertices"]:])}
        self.assertEqual(labels, {(1, 1, 5, -1), (2, 2, 0.5, -1), (2, 2, 0.5, 0), (720575940626, 3, 1, -1)})
        self.assertAlmostEqual(report["types"][0]["volume"] / (500 * math.pi / 3), 1, delta=0.03)

        self.sinew("mesh", "a.swc", "--labels", "--ends", "flat", "--end-nodes", 2, "-o", "a.obj")
        self.assertEqual(re.findall("^g (.*)", (self.folder / "a.obj").read_text(), re.M),
                         ["node_1_type_1", "node_2_type_2", "node_720575940626_type_3", "end_0_node_2_type_2"])

    def test_a_model_is_labelled_by_its_primitives(self):
        self.put("a.sinew", "sinew 1\nkernel compact\nsegment 0 0 0 9 0 0 radius=1\nsegment 4 0 0 4 9 0 radius=1\n")
        for flags, groups in ([], 2), (["--ends", "flat"], 5):
            self.sinew("mesh", "a.sinew", "--labels", *flags, "-o", "a.obj")
            found = re.findall("^g (.*)", (self.folder / "a.obj").read_text(), re.M)
            self.assertEqual((found[:2], len(found)), (["node_0_type_0", "node_1_type_0"], groups))

    def test_what_cannot_be_had_is_said(self):
        self.put("a.swc", CELL.replace("2 2 -40", "2 2 -1"))
        self.assertIn("buried, at node 2", self.sinew("mesh", "a.swc", "--ends", "open", "-o", "a.ply").stderr)
        self.sinew("mesh", "a.swc", "--ends", "open", "--end-nodes", "2,3", "-o", "a.ply", status=MISMATCH)
        self.assertIn("STL", self.sinew("mesh", "a.swc", "--labels", "-o", "a.stl").stderr)
        self.assertIn("id 1", self.refusal("mesh", "a.swc", "--ends", "flat", "--end-nodes", 1, "-o", "b.ply"))
        self.assertIn("closed", self.refusal("mesh", "a.swc", "--ends", "open", "-o", "b.smesh"))
        self.assertIn("--max-edge", self.refusal("mesh", "a.swc", "--max-edge", 1e-4, "-o", "b.ply"))
        self.assertIn("--ends needs", self.refusal("mesh", "pair.sinew", "--ends", "flat", "-o", "b.ply"))
        self.refusal("mesh", "a.swc", "--min-angle", 30, "-o", "b.ply", status=USAGE)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    CommandTest.program = Path(sys.argv[1]).resolve()
    CommandTest.models = Path(sys.argv[2]).resolve() / "models"
    unittest.main(argv=sys.argv[:1] + sys.argv[3:])
