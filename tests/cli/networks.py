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

    def test_moving_parts_a_crossing_and_reports_its_harm(self):
        self.put("a.swc", curl(0))
        self.assertIsNone(self.report("mesh", "a.swc", "-o", "a.obj", status=MISMATCH)["harm"])
        mesh = self.report("mesh", "a.swc", "--repair", "--move", "-o", "a.obj")
        self.assertEqual((mesh["betti"], mesh["harm"]["least_share"]), ([1, 0, 0], 1))
        self.assertTrue(1 < mesh["harm"]["largest_move"] < 2 and 0.03 < mesh["departure"]["share"] < 0.25)
        self.sinew("view", "a.swc", "--move", "-o", "a.html")
        self.assertIn("Moved by repair", (self.folder / "a.html").read_text())

    def test_deep_thinning_is_warned_of_and_can_be_limited(self):
        self.put("a.swc", curl(0.5))
        self.assertIn("--move", self.sinew("mesh", "a.swc", "--repair", "-o", "a.obj").stderr)
        mesh = self.report("mesh", "a.swc", "--repair", "--least-share", 0.5, "-o", "a.obj", status=MISMATCH)
        self.assertIn("--least-share", mesh["defects"][0]["reason"])

    def test_a_missed_joint_names_the_weld_that_joins_it(self):
        self.put("a.obj", "v 0 0 0\nv 10 0 0\nv 10.01 0 0\nv 20 3 0\nl 1 2\nl 3 4\n")
        mesh = self.report("mesh", "a.obj", "--radius", 1, "-o", "b.obj", status=MISMATCH)
        weld = mesh["defects"][0]["message"].split("--weld ")[1].split()[0]
        self.assertEqual(self.report("mesh", "a.obj", "--radius", 1, "--weld", weld, "-o", "b.obj")["skeleton"]["betti"], [1, 0, 0])

    def test_a_needle_is_blunted_for_stl(self):
        self.put("a.swc", "1 3 170 400 20 1 -1\n2 3 170 410 20 0.00001 1\n")
        self.assertIn("single precision", self.sinew("mesh", "a.swc", "-o", "a.stl").stderr)

    def test_the_repair_of_a_model_reports_the_harm_between_its_meshes(self):
        self.put("a.sinew", "sinew 1\nkernel compact\nsegment -6 0 0 6 0 0 radius=1\nsegment 0 -6 1.8 0 6 1.8 radius=1\n")
        before = self.report("mesh", "a.sinew", "-o", "a.obj", status=MISMATCH)
        after = self.report("mesh", "a.sinew", "--repair", "-o", "a.obj")
        self.assertAlmostEqual(after["harm"]["volume_change"], after["volume"] / before["volume"] - 1, delta=0.01)
        self.assertLess(after["harm"]["least_share"], 0.9)
        self.assertEqual(self.report("mesh", "a.sinew", "--move", "-o", "a.obj")["harm"]["least_share"], 1)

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
