"""Tests thickness, fair, spline, parting and mould. Usage: surfaces.py PATH_TO_SINEW EXAMPLES_DIR"""

import json
import shutil
import subprocess

from browser import Browser
from run import MISMATCH, USAGE, CommandTest, main

BALL = "sinew 1\nthreshold 0.25\npoint 0 0 0 s=0.5\n"  # Of radius 2.
BOX = """OFF
8 6 0
0 0 0\n10 0 0\n0 6 0\n10 6 0\n0 0 2\n10 0 2\n0 6 2\n10 6 2
4 0 2 3 1\n4 4 5 7 6\n4 0 1 5 4\n4 2 6 7 3\n4 0 4 6 2\n4 1 3 7 5
"""


def square(half, shift=0):
    corners = (1, 1), (-1, 1), (-1, -1), (1, -1), (1, 1)
    return json.dumps({"degree": 1, "knots": [0, 0, 1, 2, 3, 4, 4],
                       "points": [[half * x + shift, half * y, 0.2 * x * y] for x, y in corners]})


class SurfaceTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.put("ball.sinew", BALL)
        self.put("box.off", BOX)

    def patches(self, name):
        return json.loads((self.folder / name).read_text())["patches"]

    def assert_page(self, name, legend):
        browser = Browser()
        self.addCleanup(browser.close)
        browser.open(self.folder / name)
        self.assertIn(legend, browser.text("#legend-name"))
        self.assertEqual(browser.errors, [])


class Thickness(SurfaceTest):
    def test_one_point(self):
        report = self.report("thickness", "box.off", "--at", 4, 3, 5)
        self.assertEqual([report[key] for key in ("radius", "thickness", "centre", "contact", "wall")],
                         [1, 2, [4, 3, 1], [4, 3, 0], True])
        self.assertIn("not a wall", self.sinew("thickness", "box.off", "--at", 4, 0.25, 2).stdout)
        self.assertAlmostEqual(self.report("thickness", "ball.sinew", "--at", 9, 9, 9)["radius"], 2)

    def test_a_map(self):
        report = self.report("thickness", "box.off", "--min", 2.5, "-o", "map.ply", "-o", "map.html",
                             "--medial", "medial.obj")
        self.assertEqual([round(region["thickness"], 9) for region in report["regions"]], [2])
        header, body = (self.folder / "map.ply").read_bytes().split(b"end_header\n")
        faces = int(header.split(b"element face ")[1].split()[0])
        self.assertEqual(len(body), (48 + 3 + 12 + 1) * report["points"] + 13 * faces)
        self.assertEqual(self.report("thickness", "box.off", "--min", 2)["regions"], [])
        self.assert_page("map.html", "Wall thickness")

    def test_limits_for_scripts(self):
        report = self.report("thickness", "box.off", "--min", 1, "--max", 3, "--strict")
        self.assertEqual([report[key] for key in ("regions", "thick_regions")], [[], []])
        self.assertAlmostEqual(report["nominal"], 2)
        for flags, words in (("--min", 2.5), "a wall is thinner than 2.5"), (("--max", 1.5), "thicker than 1.5"):
            self.sinew("thickness", "box.off", *flags)
            self.assertIn(words, self.sinew("thickness", "box.off", *flags, "--strict", status=MISMATCH).stderr)
        for flag in "--strict", "--solid=0":
            self.assertIn(flag[:7], self.sinew("thickness", "box.off", flag).stderr)

    def test_an_open_surface_is_no_solid(self):
        self.put("open.off", BOX.replace("8 6 0", "8 5 0").replace("4 4 5 7 6\n", ""))
        result = self.sinew("thickness", "open.off", "--json", status=MISMATCH)
        self.assertEqual(json.loads(result.stdout)["opening"], [5, 3, 2])

    def test_the_medial_surface_has_the_colours_of_the_map(self):
        points = self.report("thickness", "box.off", "-o", "map.ply", "--medial", "medial.ply")["points"]
        bodies = [(self.folder / name).read_bytes().split(b"end_header\n")[1] for name in ("map.ply", "medial.ply")]
        sizes = [(len(body) - len(bodies[0])) // points + 64 for body in bodies]
        colours = [[body[k * size - 16:k * size - 13] for k in range(1, points + 1)] for body, size in zip(bodies, sizes)]
        self.assertEqual(*colours)

    def test_step_needs_the_module_and_nothing_else_loads_it(self):
        self.put("bad.step", "ISO-10303-21;\nDATA;\n")
        self.assertIn("bad.step: ", self.refusal("thickness", "bad.step"))
        alone = shutil.copy(self.program, self.folder)
        result = subprocess.run([alone, "thickness", "bad.step"], cwd=self.folder, capture_output=True,
                                text=True, check=False)
        self.assertIn("libocct-data-exchange-dev", result.stderr)
        self.assertNotIn(b"libTK", self.program.read_bytes())

    def test_refusals(self):
        self.assertIn("finite", self.refusal("thickness", "box.off", "--at", "nan", 0, 0))
        self.assertIn("spacing", self.refusal("thickness", "box.off", "--spacing", 1e-9))
        self.assertIn("for models", self.refusal("thickness", "box.off", "--threshold", 1))
        self.refusal("thickness", "box.off", "-o", "map.ply", "-o", "absent/map.html")
        self.assertFalse((self.folder / "map.ply").exists())


class Fair(SurfaceTest):
    def test_a_junction(self):
        mesh = self.models.parent / "meshes/three_tubes.obj"
        report = self.report("fair", mesh, "-o", "out.json", "-o", "out.html", "--control", "net.obj")
        self.assertLess(report["after"], report["before"] / 2)
        self.assertEqual(len(self.patches("out.json")), report["patches"])
        again = self.report("fair", "net.obj", "--iterations", 0, "-o", "out.step")
        self.assertAlmostEqual(again["after"], report["after"])
        self.assert_page("out.html", "Mean curvature")

    def test_a_fin_is_refused(self):
        self.put("fin.off", BOX.replace("8 6 0", "8 7 0") + "3 0 1 7\n")
        self.assertIn("not manifold", self.refusal("fair", "fin.off", "-o", "out.obj"))


class Spline(SurfaceTest):
    def test_both_methods_give_a_ball(self):
        for flags in [], ["--fair"], ["--method", "icosahedral"]:
            report = self.report("spline", "ball.sinew", "--tolerance", 0.01, "-o", "out.json", *flags)
            self.assertLessEqual(report["error"], 0.01)
            self.assertAlmostEqual(report["volume"], 33.51, delta=0.2)
            self.assertEqual(len(self.patches("out.json")), report["faces"])
        self.assertEqual((report["faces"], len(report["seams"])), (10, 20))

    def test_sharp_edges_and_refusals(self):
        self.assertIn("rounded 12 sharp edges", self.sinew("spline", "box.off", "--tolerance", 0.2, "--smooth", "-o", "out.obj").stderr)
        self.assertIn("only smooth patches", self.sinew("spline", "box.off", "--tolerance", 0.2, "-o", "out.json").stderr)
        report = self.report("spline", "box.off", "-o", "box.step", "-o", "box.html", "-o", "box.ply")
        self.assertEqual((report["faces"], report["surfaces"]["plane"], report["edges"], report["warnings"]), (6, 6, 12, []))
        self.assertEqual(self.report("spline", "box.step", "-o", "again.step")["faces"], 6)
        self.assertIn("not star-shaped", self.refusal("spline", self.example("ring"), "--method", "icosahedral", "-o", "a.json"))
        self.refusal("spline", "ball.sinew", "--level", 3, "-o", "a.json", status=USAGE)


class Mould(SurfaceTest):
    def test_parting(self):
        for name, text in ("in", square(1)), ("out", square(3)), ("beside", square(1, 5)), ("cut", square(1)[:30]):
            self.put(name + ".json", text)
        report = self.report("parting", "in.json", "out.json", "-o", "a.json", "-o", "a.step")
        self.assertTrue(report["certified"] and report["worst_seam"] < 1e-6)
        self.assertIn("side by side", self.refusal("parting", "in.json", "beside.json", "-o", "a.json"))
        self.assertIn("touches curve 2 at (", self.refusal("parting", "in.json", "in.json", "-o", "a.json"))
        self.assertIn("cut.json: parse error at line 1", self.refusal("parting", "cut.json", "out.json", "-o", "a.json"))

    def test_a_mould(self):
        report = self.report("mould", self.example("bottle_opener"), "-o", "halves")
        self.assertEqual((report["status"], report["pull"], len(report["silhouettes"])), ("done", [0, 0, 1], 2))
        self.assertEqual({path.name for path in (self.folder / "halves").iterdir()},
                         {"upper.obj", "lower.obj", "casting.obj", "parting.step", "parting.json", "report.html"})
        self.assert_page("halves/report.html", "Draft")

    def test_a_mould_to_pour_from_step(self):
        self.sinew("spline", "ball.sinew", "--method", "icosahedral", "-o", "ball.step")
        report = self.report("mould", "ball.step", "--solid", 0, "--weld", 0.1, "--gate", 0.2, "--keys",
                             "--shrinkage", 2, "-o", "halves")
        self.assertEqual((report["parting"]["kind"], len(report["gates"]), report["vents"], len(report["keys"])),
                         ("plane", 1, [], 3))
        self.assertIn("--weld has no effect", report["warnings"][0])
        self.assertIn("--solid is 1", self.refusal("mould", "ball.step", "--solid", 1, "-o", "halves"))
        browser = Browser()
        self.addCleanup(browser.close)
        browser.open(self.folder / "halves/report.html")
        self.assertIn("--weld has no effect", browser.text("#facts"))
        apart = browser.picture("canvas")
        browser.click("#apart", 0.02)
        self.assertNotEqual(browser.picture("canvas"), apart)
        self.assertEqual(browser.errors, [])

    def test_an_undercut_is_exit_3(self):
        result = self.sinew("mould", self.example("bottle_opener"), "--pull", 1, 0, 0, "-o", "halves", status=MISMATCH)
        self.assertRegex(result.stderr, r"undercuts?, .*at \(.* deep; .*side core")
        self.assertEqual([path.name for path in (self.folder / "halves").iterdir()], ["report.html"])


if __name__ == "__main__":
    main()
