"""Tests the command as a user runs it. Usage: run.py PATH_TO_SINEW EXAMPLES_DIR"""

import json
import math
import struct
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

DONE, BAD_INPUT, USAGE, MISMATCH = range(4)

# At the threshold 2 / (1 + 2²)² = 0.08, the two blobs touch.
PAIR = "sinew 1\npoint -2 0 0\npoint 2 0 0\n"
PLANE = "sinew 1\nplane 0 0 0   0 0 1\n"


class CommandTest(unittest.TestCase):
    """Runs each test in an empty folder that holds pair.sinew."""

    program: Path
    models: Path

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.put("pair.sinew", PAIR)

    def put(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")

    def example(self, name):
        return self.models / f"{name}.sinew"

    def sinew(self, *words, status=DONE):
        result = subprocess.run([self.program, *map(str, words)], cwd=self.folder, timeout=120,
                                capture_output=True, encoding="utf-8", check=False)
        self.assertEqual(result.returncode, status, result.stdout + result.stderr)
        return result

    def report(self, *words, status=DONE):
        return json.loads(self.sinew(*words, "--json", status=status).stdout)

    def refusal(self, *words, status=BAD_INPUT):
        """The message of a run that fails, and so must print no report."""
        result = self.sinew(*words, status=status)
        self.assertEqual(result.stdout, "")
        self.assertNotEqual(result.stderr, "")
        return result.stderr

    def assert_keys(self, record, names):
        self.assertEqual(set(names.split()) - record.keys(), set())


class Usage(CommandTest):
    def test_help_names_the_commands_and_their_flags(self):
        overview = self.sinew("--help").stdout
        for command, flag in ("analyze", "--json"), ("probe", "--at"), ("mesh", "--tolerance"):
            self.assertIn(command, overview)
            self.assertIn(flag, self.sinew(command, "--help").stdout)

    def test_version(self):
        self.assertRegex(self.sinew("--version").stdout, r"^sinew \d+\.\d+\.\d+\n$")

    def test_wrong_usage(self):
        for line in ("", "carve", "analyze", "analyze pair.sinew --colour", "mesh pair.sinew",
                     "analyze pair.sinew --threads -1", "probe pair.sinew --at 1 2",
                     "mesh pair.sinew -o out.obj --threshold high"):
            with self.subTest(line):
                self.refusal(*line.split(), status=USAGE)

    def test_a_missing_model_is_named(self):
        self.assertIn("absent.sinew", self.refusal("analyze", "absent.sinew", "--json"))

    def test_a_mistake_in_a_model_has_its_line(self):
        self.put("bad.sinew", "sinew 1\npoint 0 0 0\nsegment 0 0 0\n")
        self.assertIn("bad.sinew:3: ", self.refusal("analyze", "bad.sinew"))


class Analyze(CommandTest):
    def test_json(self):
        report = self.report("analyze", self.example("octagon"))
        self.assertIs(report["certified"], True)
        self.assertEqual(report["skeleton"]["primitives"], 8)
        self.assertEqual(report["skeleton"]["betti"], [1, 1, 0])
        self.assertEqual(report["degenerate"], [])
        self.assertEqual(len(report["critical_points"]), 19)
        self.assert_keys(report["critical_points"][0], "value index position")
        self.assert_keys(report["intervals"][0], "lower upper betti match")
        self.assert_keys(report["recommended"], "lower upper threshold match")
        self.assertAlmostEqual(report["recommended"]["lower"], 0.778440931623937, places=12)

    def test_every_example_is_certified_and_all_but_one_are_faithful(self):
        models = sorted(self.models.glob("*.sinew"))
        self.assertIn(self.example("bottle_opener"), models)
        for model in models:
            with self.subTest(model.name):
                hopeless = model.stem == "slot_wide"
                report = self.report("analyze", model, status=MISMATCH if hopeless else DONE)
                self.assertIs(report["certified"], True)
                grade = report["recommended"] and report["recommended"]["match"]
                self.assertEqual(grade, None if hopeless else "faithful")

    def test_the_table_ends_with_the_recommendation(self):
        text = self.sinew("analyze", self.example("bottle_opener")).stdout
        self.assertIn("17 critical points", text)
        self.assertIn("0.2466 to 1.1945", text.splitlines()[-1])

    def test_a_mismatch_is_explained(self):
        text = self.sinew("analyze", self.example("slot_wide"), status=MISMATCH).stdout
        self.assertIn("a loop is filled around (2.5, 0.5, 0) (lines 5, 6, 7, 8)", text)
        self.assertIn("No threshold gives", text)

    def test_a_range_that_was_not_examined_is_named(self):
        # The three kernels just overlap at the centre, too faintly to look below.
        self.put("faint.sinew", "sinew 1\nkernel compact\npoint 0.97 0 0\npoint -0.485 0.840045 0\n"
                                "point -0.485 -0.840045 0\npolyline 5 0 0  5.2 0 0  5 0.2 0  5 0 0\n")
        lower, upper = self.report("analyze", "faint.sinew", status=MISMATCH)["open_ranges"][0]
        self.assertEqual(lower, 0)
        self.assertAlmostEqual(upper, 3 * (1 - 0.97**2) ** 3, 5)
        text = self.sinew("analyze", "faint.sinew", status=MISMATCH).stdout
        self.assertIn("is open from 0 to 0.000619", text)
        self.assertNotIn("No threshold", text)
        self.sinew("view", "faint.sinew", "-o", "faint.html", status=MISMATCH)
        self.assertIn("is open from 0 to 0.000619", (self.folder / "faint.html").read_text(encoding="utf-8"))

    def test_s_overrides_the_file(self):
        self.assertEqual(self.report("analyze", self.example("slot_wide"), "--s", 1.5),
                         self.report("analyze", self.example("slot_narrow")))

    def test_a_spent_budget_is_not_a_proof(self):
        result = self.sinew("analyze", self.example("octagon"), "--budget", 100, "--json",
                            status=MISMATCH)
        self.assertIs(json.loads(result.stdout)["certified"], False)
        self.assertIn("--budget", result.stderr)


class Probe(CommandTest):
    def test_the_jet_between_two_points(self):
        jet = self.report("probe", "pair.sinew", "--at", 0, 0, 0)
        self.assertAlmostEqual(jet["value"], 0.08, places=14)
        self.assertEqual(jet["gradient"], [0, 0, 0])
        self.assertEqual([[round(entry, 12) for entry in row] for row in jet["hessian"]],
                         [[0.2432, 0, 0], [0, -0.064, 0], [0, 0, -0.064]])

    def test_negative_coordinates_are_not_flags(self):
        text = self.sinew("probe", "pair.sinew", "--at", -2, -1, -1).stdout
        self.assertAlmostEqual(float(text.split()[1]), 1 / 3**2 + 1 / 19**2)


class Shapes(CommandTest):
    def value(self, model, place, *flags):
        return self.report("probe", model, "--at", *place, *flags)["value"]

    def test_kernel_overrides_the_file(self):
        self.put("dot.sinew", "sinew 1\nkernel gaussian\npoint 0 0 0\n")
        self.assertAlmostEqual(self.value("dot.sinew", (0.5, 0, 0)), math.exp(-0.25), places=14)
        halfway = {"cauchy": 0.64, "compact": 0.75**3, "soft": 0.5, "metaball": 0.375}
        for kernel, value in halfway.items():
            with self.subTest(kernel):
                self.assertAlmostEqual(self.value("dot.sinew", (0.5, 0, 0), "--kernel", kernel),
                                       value, places=14)

    def test_radius_overrides_the_width_and_the_threshold(self):
        self.put("dot.sinew", "sinew 1\nthreshold 0.3\npoint 0 0 0 s=3 weight=2\n")
        report = self.report("mesh", "dot.sinew", "-o", "out.obj", "--radius", 2,
                             "--tolerance", 0.005)
        self.assertEqual(report["threshold"], 1)
        self.assertAlmostEqual(math.sqrt(report["area"] / (4 * math.pi)), 2, delta=0.02)

    def test_a_plane_without_a_box_can_only_be_probed(self):
        self.put("plane.sinew", PLANE)
        self.assertAlmostEqual(self.value("plane.sinew", (7, 8, 1)), math.pi / 2, places=12)
        for words in ["analyze"], ["mesh", "-o", "out.obj"]:
            message = self.refusal(*words, "plane.sinew")
            self.assertIn("plane.sinew:2: the plane is unbounded", message)
            self.assertIn("--box", message)

    def test_box_cuts_a_plane(self):
        self.put("plane.sinew", PLANE)
        report = self.report("analyze", "plane.sinew", "--box", -1, 0, -1, 3, 2, 1)
        self.assertIs(report["certified"], True)
        [peak] = report["critical_points"]
        self.assertLess(math.dist(peak["position"], (1, 1, 0)), 1e-9)
        self.assertIn("misses the box",
                      self.refusal("analyze", "plane.sinew", "--box", 0, 0, 1, 2, 2, 2))


class Mesh(CommandTest):
    def test_the_bottle_opener_has_genus_one(self):
        text = self.sinew("mesh", self.example("bottle_opener"), "-o", "out.stl").stdout
        self.assertIn("0.2466 to 1.1945", text)
        self.assertIn("genus 1", text)

    def test_each_format_holds_the_reported_triangles(self):
        counters = {
            "out.obj": lambda data: data.count(b"\nf "),
            "out.ply": lambda data: int(data.split(b"element face ")[1].split()[0]),
            "out.stl": lambda data: struct.unpack_from("<I", data, 80)[0],
        }
        for name, count in counters.items():
            with self.subTest(name):
                report = self.report("mesh", "pair.sinew", "-o", name)
                self.assert_keys(report, "threshold tolerance certified area volume defects")
                self.assertEqual(report["betti"], [2, 0, 0])
                self.assertEqual(count((self.folder / name).read_bytes()), report["triangles"])

    def test_the_file_is_the_same_on_any_number_of_threads(self):
        for count in 1, 3:
            self.sinew("mesh", self.example("octagon"), "-o", f"{count}.ply", "--threads", count)
        self.assertEqual((self.folder / "1.ply").read_bytes(), (self.folder / "3.ply").read_bytes())

    def test_a_mismatch_is_written_and_reported(self):
        report = self.report("mesh", self.example("slot_wide"), "-o", "out.obj", status=MISMATCH)
        self.assertEqual([defect["kind"] for defect in report["defects"]], ["filled_loop"])
        self.assert_keys(report["defects"][0], "position primitives")
        self.assertTrue((self.folder / "out.obj").exists())

    def test_a_mismatch_fails_unless_the_threshold_is_on_the_command_line(self):
        self.put("own.sinew", PAIR + "threshold 0.05\n")
        own = self.report("mesh", "own.sinew", "-o", "out.obj", status=MISMATCH)
        given = self.report("mesh", "own.sinew", "-o", "out.obj", "--threshold", 0.04)
        self.assertEqual((own["threshold"], given["threshold"]), (0.05, 0.04))
        self.assertEqual([defect["kind"] for defect in given["defects"]], ["bridge"])

    def test_a_critical_threshold_gets_the_safe_intervals(self):
        message = self.refusal("mesh", "pair.sinew", "-o", "out.obj", "--threshold", 0.08)
        self.assertIn("is a critical value", message)
        self.assertIn("0 to 0.08 and 0.08 to 1.003", message)

    def test_a_failure_leaves_the_output_untouched(self):
        self.put("out.obj", "precious")
        for flags in ("--threshold 0.08", "--threshold 5", "--threshold -1", "--tolerance 0",
                      "--tolerance 1e-12", "--s 0", "--kernel unheard-of"):
            with self.subTest(flags):
                self.refusal("mesh", "pair.sinew", "-o", "out.obj", *flags.split())
                self.assertEqual((self.folder / "out.obj").read_bytes(), b"precious")
                self.assertEqual(len(list(self.folder.iterdir())), 2)

    def test_an_output_that_cannot_be_written_is_named(self):
        for name in "out.xyz", "absent/out.obj":
            self.assertIn(name, self.refusal("mesh", "pair.sinew", "-o", name))


class Repair(CommandTest):
    def test_a_repaired_model_has_a_faithful_interval(self):
        done = self.report("repair", self.example("slot_wide"), "-o", "fixed.sinew")
        self.assertTrue(done["done"] and done["changes"])
        best = self.report("analyze", "fixed.sinew")["recommended"]
        self.assertEqual(best["match"], "faithful")
        self.assertGreaterEqual(best["upper"], 1.1 * best["lower"])

    def test_mesh_repairs_at_the_radii_of_the_model(self):
        self.put("near.sinew", "sinew 1\npoint 0 0 0 radius=1\npoint 2.1 0 0 radius=1\n")
        self.assertEqual(self.report("mesh", "near.sinew", "-o", "a.obj", status=MISMATCH)["betti"], [1, 0, 0])
        mended = self.report("mesh", "near.sinew", "--repair", "-o", "a.obj")
        self.assertEqual((mended["betti"], mended["threshold"], mended["defects"]), ([2, 0, 0], 1, []))

    def test_what_cannot_be_proven_is_a_mismatch(self):
        done = self.report("repair", self.example("slot_wide"), "--budget", 8, "-o", "a.sinew", status=MISMATCH)
        self.assertFalse(done["done"])

    def test_flip_joins_a_pair(self):
        done = self.report("repair", "pair.sinew", "--flip", 0, "--threshold", 0.1, "-o", "joined.sinew")
        self.assertEqual(done["interval"]["betti"], [1, 0, 0])

    def test_fill_leaves_no_void(self):
        done = self.report("repair", self.example("tetra_shell"), "--fill", "-o", "solid.sinew")
        self.assertEqual(done["interval"]["betti"], [1, 0, 0])

    def test_a_wanted_volume(self):
        mesh = self.report("mesh", "pair.sinew", "--volume", 10, "-o", "a.obj")
        self.assertAlmostEqual(mesh["volume"], 10, delta=0.01)

    def test_the_output_must_be_a_model_file(self):
        self.assertIn(".sinew", self.sinew("repair", "pair.sinew", "-o", "a.obj", status=BAD_INPUT).stderr)


def main():
    if len(sys.argv) < 3:
        sys.exit(sys.modules["__main__"].__doc__)
    CommandTest.program = Path(sys.argv[1]).resolve()
    CommandTest.models = Path(sys.argv[2]).resolve() / "models"
    unittest.main(argv=sys.argv[:1] + sys.argv[3:])


if __name__ == "__main__":
    main()
