"""Tests that each flag acts or is reported. Usage: flags.py PATH_TO_SINEW EXAMPLES_DIR"""

import json
import shutil

from run import DONE, MISMATCH, CommandTest, main
from surfaces import BALL, BOX, square

FILES = {
    "ball.sinew": BALL,
    "radii.sinew": "sinew 1\nkernel compact\npoint 0 0 0 radius=1\npoint 5 0 0 radius=0.5\n",
    "large.sinew": "sinew 1\nkernel compact\n"
    + "".join(f"segment {k} 0 0  {k + 1} 0 0 radius=0.5\n" for k in range(100)),
    "joined.sinew": "sinew 1\nthreshold 0.05\npoint -2 0 0\npoint 2 0 0\n",
    "rod.swc": "1 3 0 0 0 1 -1\n2 3 12 0 0 0.5 1\n",
    "atoms.xyz": "2\npair\nC 0 0 0\nO 1.2 0 0\n",
    "box.off": BOX,
    "in.json": square(1),
    "out.json": square(3),
}

BOX_FLAG = "--box -9 -9 -9 9 9 9"
SKELETON_FLAGS = (
    "--min-radius 1",
    "--blend 0.1",
    BOX_FLAG,
    "--budget 9",
    "--proof all",
    "--max-triangles 9",
)

# A command, and the flags that it must report as having no effect.
UNUSED = {
    "probe ball.sinew --at 0 0 0": ("--min-radius 1", "--blend 0.1", BOX_FLAG),
    "analyze ball.sinew": ("--max-triangles 9",),
    "analyze ball.sinew --proof all": ("--threshold 0.5",),
    "analyze ball.sinew --plot a.svg": ("--proof one",),
    "analyze large.sinew": ("--budget 9", BOX_FLAG),
    "analyze rod.swc": ("--budget 9", BOX_FLAG),
    "analyze rod.swc --s 1": ("--min-radius 1",),
    "mesh atoms.xyz -o a.obj": ("--budget 9", "--weld 1", "--repair"),
    "repair radii.sinew -o a.sinew": ("--max-triangles 9",),
    "complex ball.sinew": ("--proof one", "--max-triangles 9"),
    "view rod.swc -o a.html": ("--budget 9", "--least-share 0.5", "--max-harm 0.2"),
    "thickness ball.sinew --at 9 0 0": ("--crease 10", "--spacing 1"),
    "thickness box.off --at 4 3 5": (*SKELETON_FLAGS, "--tolerance 0.1"),
    "spline box.off --tolerance 0.3 -o a.json": (
        *SKELETON_FLAGS,
        "--unit cm",
        "--name part",
        "--divisions 2",
    ),
    "mould box.off -o halves": SKELETON_FLAGS,
    "parting in.json out.json -o a.obj": ("--unit cm", "--name part"),
    "fair tubes.obj -o a.json": ("--hold 1", "--divisions 2"),
    "fair tubes.obj -o a.obj --iterations 0": (
        "--fix 3",
        "--interpolate 3",
        "--through 4 0 0 0",
        "--regularization 1",
        "--hold 1",
    ),
}

# A command, and flags that must change its report.
USED = {
    "mesh radii.sinew -o a.obj": (
        "--tolerance-share 0.002",
        "--min-radius 0.7",
        "--blend 0.1",
        "--weld 6",
    ),
    "mesh ball.sinew -o a.obj": ("--tolerance-share 0.002",),
    "mesh ball.sinew -o a.obj --volume 20": ("--tolerance-share 0.002",),
    "mesh large.sinew -o a.obj": ("--tolerance-share 0.01", "--min-radius 0.7"),
    "mesh rod.swc -o a.obj --proof all": ("--tolerance-share 0.05", "--min-radius 0.7"),
    "mesh atoms.xyz -o a.obj": ("--tolerance-share 0.005", "--min-radius 2", "--blend 0.3"),
    "probe radii.sinew --at 5 0.3 0": ("--min-radius 0.7", "--blend 0.1"),
    "thickness radii.sinew --at 9 0 0": ("--min-radius 0.7", "--threshold 0.5"),
}


class FlagTest(CommandTest):
    def setUp(self):
        super().setUp()
        for name, text in FILES.items():
            self.put(name, text)
        shutil.copy(self.models.parent / "meshes/three_tubes.obj", self.folder / "tubes.obj")

    def warned(self, *words, status=DONE):
        """The report without its warnings, and those, which must be on standard error too."""
        result = self.sinew(*" ".join(words).split(), "--json", status=status)
        report = json.loads(result.stdout)
        warnings = report.pop("warnings")
        self.assertEqual(result.stderr.count("sinew: warning: "), len(warnings))
        for warning in warnings:
            self.assertIn(warning, result.stderr)
        return report, "\n".join(warnings)

    def assert_unused(self, command, flags):
        plain, before = self.warned(command)
        flagged, after = self.warned(command, *flags)
        self.assertNotIn("no effect", before)
        self.assertEqual(plain, flagged)
        for flag in flags:
            self.assertRegex(after, flag.split()[0][2:] + "( one)? has no effect: .")


class Flags(FlagTest):
    def test_a_flag_without_effect_is_named_with_the_reason(self):
        for command, flags in UNUSED.items():
            with self.subTest(command):
                self.assert_unused(command, flags)

    def test_the_flags_of_a_skeleton_on_a_cad_file(self):
        if not (self.program.parent / "sinew-occt.so").exists():
            self.skipTest("Open CASCADE is not installed")
        self.sinew("spline", "ball.sinew", "--method", "icosahedral", "-o", "ball.step")
        flags = "--kernel soft", "--radius 1", "--threshold 1", "--repair", "--weld 1"
        more = "--tolerance 1", "--crease 9", *SKELETON_FLAGS
        self.assert_unused("thickness ball.step --at 9 0 0", flags + more)

    def test_a_flag_with_a_meaning_takes_effect(self):
        for command, flags in USED.items():
            plain, _ = self.warned(command)
            for flag in flags:
                with self.subTest(command, flag=flag):
                    status = MISMATCH if flag == "--weld 6" else DONE
                    flagged, warnings = self.warned(command, flag, status=status)
                    self.assertNotEqual(plain, flagged)
                    self.assertNotIn("no effect", warnings)

    def test_a_flag_that_is_limited_says_so(self):
        for name in "radii.sinew", "rod.swc":
            report, warnings = self.warned("mesh", name, "-o a.obj --tolerance-share 0.5")
            self.assertEqual(report["tolerance_share"], 0.1)
            self.assertIn("taken as 0.1", warnings)
        _, warnings = self.warned(
            "spline box.off -o a.json --method icosahedral --level 2 --tolerance 0.001"
        )
        self.assertIn("as --level sets their knots", warnings)

    def test_every_file_that_is_written_is_listed(self):
        report, _ = self.warned("thickness box.off -o a.ply --medial b.obj")
        self.assertEqual(report["outputs"], ["a.ply", "b.obj"])
        report, _ = self.warned("fair tubes.obj --iterations 0 -o a.json --control b.obj")
        self.assertEqual(report["outputs"], ["a.json", "b.obj"])


class NotProven(FlagTest):
    COMMANDS = "thickness --at 9 0 0", "spline -o a.json", "mould -o halves"

    def test_a_spent_budget_is_exit_3_even_at_a_given_threshold(self):
        for command in self.COMMANDS:
            with self.subTest(command):
                words = command, "pair.sinew --threshold 0.05 --tolerance 0.05"
                self.assertIs(self.warned(*words)[0]["mesh_certified"], True)
                report, warnings = self.warned(*words, "--budget 1", status=MISMATCH)
                self.assertIs(report["mesh_certified"], False)
                self.assertIn("raise --budget", warnings)

    def test_a_mismatch_at_the_models_own_threshold_is_exit_3(self):
        for command in self.COMMANDS:
            with self.subTest(command):
                words = *command.split(), "joined.sinew", "--tolerance", 0.05
                self.assertIn("bridge", self.sinew(*words, status=MISMATCH).stderr)


if __name__ == "__main__":
    main()
