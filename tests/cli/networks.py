"""Tests the command on files of links and atoms. Usage: networks.py PATH_TO_SINEW"""

import math
import os
import pty
import subprocess
import sys
import unittest
from pathlib import Path

from run import MISMATCH, CommandTest

SQUARE = "v 0 0 0\nv 8 0 0\nv 8 8 0\nv 0 8 0\nl 1 2 3 4 1\n"


def strand(points, radius=1):
    return "".join(f"{k + 11} 3 {x} {y} {z} {radius} {k + 10 if k else -1}\n" for k, (x, y, z) in enumerate(points))


def curl(gap):
    """Its last link passes `gap` above its second."""
    return strand([(-8, 0, 0), (-1, 0, 0), (12, 0, 0), (12, 12, 0), (0, 12, gap), (0, 1, gap), (0, -8, gap)])


def helix(count):
    return strand([(20 * math.cos(k / 5), 20 * math.sin(k / 5), k / 3) for k in range(count)])


class Networks(CommandTest):
    def test_a_neuron_is_repaired_and_written_as_stl(self):
        self.put("a.swc", curl(0.5))
        mesh = self.report("mesh", "a.swc", "--repair", "-o", "a.stl")
        self.assertEqual((mesh["betti"], mesh["certified"], mesh["match"], mesh["defects"]), ([1, 0, 0], True, "webbed", []))
        self.assertGreater(mesh["changed_share"], 0)
        self.assertEqual((self.folder / "a.stl").stat().st_size, 84 + 50 * mesh["triangles"])

    def test_analyze_says_what_it_does_and_names_the_nodes(self):
        self.put("a.swc", curl(0.5))
        text = self.sinew("analyze", "a.swc", status=MISMATCH).stdout
        self.assertIn("One threshold", text)
        self.assertIn("(nodes 12, 16)", text)
        report = self.report("analyze", "a.swc", status=MISMATCH)
        self.assertEqual((report["proof"], report["critical_points"]), ("one", None))
        self.assertEqual([(d["kind"], d["nodes"]) for d in report["defects"]], [("bridge", [12, 16])])

    def test_a_crossing_is_written_but_is_a_mismatch(self):
        self.put("a.swc", curl(0))
        mesh = self.report("mesh", "a.swc", "--repair", "-o", "a.obj", status=MISMATCH)
        self.assertEqual([d["kind"] for d in mesh["defects"]], ["crossing"])
        self.assertTrue((self.folder / "a.obj").exists())

    def test_a_file_without_radii_asks_for_one(self):
        self.put("a.obj", SQUARE)
        self.assertIn("--radius", self.refusal("mesh", "a.obj", "-o", "b.obj"))
        self.assertEqual(self.report("mesh", "a.obj", "--radius", 1, "-o", "b.obj")["betti"], [1, 1, 0])

    def test_with_s_every_threshold_is_analysed(self):
        self.put("a.obj", SQUARE)
        report = self.report("analyze", "a.obj", "--s", 1)
        self.assertEqual((report["proof"], report["recommended"]["match"]), ("all", "faithful"))

    def test_a_repaired_file_is_a_model_with_the_same_surface(self):
        self.put("a.swc", helix(120))
        self.assertTrue(self.report("repair", "a.swc", "--blend", 0.1, "-o", "a.sinew")["done"])
        first = self.report("mesh", "a.swc", "--blend", 0.1, "-o", "a.obj")
        second = self.report("mesh", "a.sinew", "-o", "a.obj")
        self.assertEqual((second["proof"], second["blend"]), ("one", 0.1))
        self.assertAlmostEqual(second["volume"] / first["volume"], 1, 4)

    def test_a_molecule_has_no_skeleton_to_match(self):
        self.put("a.xyz", "2\npair\nC 0 0 0\nO 1.2 0 0\n")
        report = self.report("mesh", "a.xyz", "-o", "a.ply")
        self.assertEqual((report["betti"], report["skeleton"]["betti"], report["kernel"]), ([1, 0, 0], None, "gaussian"))
        self.assertEqual(self.report("mesh", "a.xyz", "--tolerance", 0.05, "-o", "a.ply")["tolerance"], 0.05)

    def test_a_large_mesh_is_refused_until_the_limit_is_raised(self):
        self.put("a.swc", helix(30))
        self.assertIn("--max-triangles", self.refusal("mesh", "a.swc", "--max-triangles", 100, "-o", "a.obj"))
        self.assertIn("--max-triangles", self.refusal("mesh", "a.swc", "--radius", 1e-5, "-o", "a.obj"))
        self.assertFalse((self.folder / "a.obj").exists())

    def test_only_a_terminal_is_shown_progress(self):
        self.put("a.swc", helix(30))
        self.assertEqual(self.sinew("mesh", "a.swc", "-o", "a.obj").stderr, "")
        self.put("long.swc", helix(20_000))
        reader, terminal = pty.openpty()
        with subprocess.Popen([self.program, "analyze", "long.swc"], cwd=self.folder, stdout=subprocess.DEVNULL, stderr=terminal) as run:
            os.close(terminal)
            shown = os.read(reader, 1000)
            while b"%" not in shown:
                shown += os.read(reader, 1000)
            run.kill()
        os.close(reader)
        self.assertIn(b"sinew: ", shown)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    CommandTest.program = Path(sys.argv[1]).resolve()
    unittest.main(argv=sys.argv[:1] + sys.argv[2:])
