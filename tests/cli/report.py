"""Tests the report and the plot in headless Chromium. Usage: report.py PATH_TO_SINEW EXAMPLES_DIR"""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from browser import Browser

DONE, BAD_INPUT, USAGE, MISMATCH = range(4)
SVG = "{http://www.w3.org/2000/svg}"

# At the threshold 2 / (1 + 2²)² = 0.08, the two blobs part.
PAIR = "sinew 1\npoint -2 0 0\npoint 2 0 0\n"
FAR_PAIR = "sinew 1\npoint 9999998 0 0\npoint 10000002 0 0\n"
CIRCLE = "sinew 1\ncircle 0 0 0   0 0 1   4\n"
# The last branch comes back to touch the first, so the solid has a loop that the tree lacks.
HOOK = "1 3 0 0 0 1 -1\n2 3 20 0 0 1 1\n3 3 20 12 0 1 2\n4 3 8 12 0 1 3\n5 3 8 1.5 0 1 4\n"


class ReportTest(unittest.TestCase):
    """The tests share one folder and one browser."""

    program: Path
    models: Path
    folder: Path
    browser: Browser

    @classmethod
    def sinew(cls, *words, status=DONE):
        result = subprocess.run([cls.program, *words], cwd=cls.folder, timeout=120,
                                capture_output=True, encoding="utf-8", errors="replace", check=False)
        if result.returncode != status:
            raise AssertionError(f"exit {result.returncode}: {result.stdout}{result.stderr}")
        return result

    @classmethod
    def report(cls, *words, status=DONE):
        return json.loads(cls.sinew(*words, "--json", status=status).stdout)

    def view(self, name, text, *flags, status=DONE):
        """Writes a model, opens its page, and returns what the command said of it."""
        (self.folder / name).write_text(text, encoding="utf-8")
        summary = self.report("view", name, "-o", "page.html", *flags, status=status)
        self.open("page.html")
        return summary

    def open(self, name, **options):
        self.browser.open(self.folder / name, **options)

    def assert_quiet(self, browser):
        self.assertEqual(browser.errors, [])
        self.assertEqual([url.split(":")[0] for url in browser.requests], ["file"])

    def betti(self, browser=None):
        return [int((browser or self.browser).text(f"#betti-{k}")) for k in range(3)]

    def threshold(self):
        return float(self.browser.get("#slider", "getAttribute('aria-valuenow')"))

    def tab_to(self, selector):
        for _ in range(30):
            self.browser.press("Tab")
            if self.browser.count(f"{selector}:focus-visible"):
                return
        self.fail(f"the Tab key does not reach {selector}")


def setUpModule():
    scratch = tempfile.TemporaryDirectory()
    unittest.addModuleCleanup(scratch.cleanup)
    ReportTest.folder = Path(scratch.name)
    ReportTest.browser = Browser()
    unittest.addModuleCleanup(ReportTest.browser.close)


class Octagon(ReportTest):
    @classmethod
    def setUpClass(cls):
        model = cls.models / "octagon.sinew"
        cls.analysis = cls.report("analyze", model, "--plot", "octagon.svg")
        cls.summary = cls.report("view", model, "-o", "octagon.html")

    def tearDown(self):
        self.assert_quiet(self.browser)

    def test_the_surface_and_the_numbers_follow_the_slider(self):
        self.open("octagon.html")
        recommended = self.analysis["recommended"]
        self.assertEqual(self.threshold(), recommended["threshold"])
        self.assertEqual(self.betti(), [1, 1, 0])
        self.assertIn("recommended", self.browser.text("#grade"))
        self.browser.evaluate("""[...document.querySelectorAll('#layers [type=checkbox]')]
                                 .slice(1).forEach(toggle => toggle.click())""")
        surface_alone = self.browser.picture("#view")

        self.tab_to("#slider")
        self.browser.press("PageDown")
        self.assertLess(self.threshold(), recommended["lower"])
        self.assertEqual(self.betti(), [1, 2, 0])
        self.assertNotEqual(self.browser.picture("#view"), surface_alone)

        self.browser.press("PageUp")
        self.assertEqual(self.browser.picture("#view"), surface_alone)

    def test_keyboard_and_pointer_reach_every_interval(self):
        self.open("octagon.html")
        intervals = self.analysis["intervals"]
        self.assertTrue(all(stop["meshed"] for stop in self.summary["stops"]))
        self.browser.click("#layers input")  # Without the surface, frames are quick.
        self.tab_to("#slider")
        self.browser.press("Home")
        for interval in intervals:
            self.assertTrue(interval["lower"] < self.threshold() < interval["upper"])
            self.assertEqual(self.betti(), interval["betti"])
            self.browser.press("PageUp")

        k, narrowest = min(enumerate(intervals), key=lambda one: one[1]["upper"] - one[1]["lower"])
        self.browser.click(f".chart .grade:nth-child({k + 1} of .grade)")
        self.assertTrue(narrowest["lower"] < self.threshold() < narrowest["upper"])

    def test_an_event_shows_its_place_just_before_it_happens(self):
        self.open("octagon.html")
        events = self.analysis["events"]
        self.assertEqual(self.browser.count("tbody tr"), len(events))
        self.browser.click("tbody tr:nth-child(2)")
        self.browser.settle()
        self.assertEqual(self.browser.text("#marker"), "Loop opens")
        self.assertTrue(events[0]["value"] < self.threshold() < events[1]["value"])
        marker, view = self.browser.box("#marker"), self.browser.box("#view")
        for start, size in ("x", "width"), ("y", "height"):
            self.assertAlmostEqual(marker[start] + marker[size] / 2, view[start] + view[size] / 2,
                                   delta=1)

        self.browser.press("ArrowDown")
        self.browser.press("Enter")
        self.assertEqual(self.browser.text("#marker"), "Loop breaks")

    def test_the_keyboard_turns_the_view_and_brings_it_back(self):
        self.open("octagon.html")
        self.tab_to("#view")
        first = self.browser.picture("#view")
        self.browser.press("ArrowLeft")
        self.assertNotEqual(self.browser.picture("#view"), first)
        self.browser.press("Home")
        self.assertEqual(self.browser.picture("#view"), first)

    def test_dark_and_narrow(self):
        self.open("octagon.html", width=360, scheme="dark")
        background = "getComputedStyle(document.body).backgroundColor"
        self.assertEqual(self.browser.evaluate(background), "rgb(22, 26, 33)")
        self.assertEqual(self.browser.get(":root", "scrollWidth"), 360)
        self.browser.click("#theme")
        self.assertEqual(self.browser.evaluate(background), "rgb(255, 255, 255)")

    def test_without_webgl_it_says_so_and_the_rest_works(self):
        browser = Browser("--disable-3d-apis")
        self.addCleanup(browser.close)
        browser.open(self.folder / "octagon.html")
        self.assertTrue(browser.get("#no-webgl", "checkVisibility()"))
        browser.click("#previous")
        self.assertEqual(self.betti(browser), [1, 2, 0])
        self.assert_quiet(browser)
        self.open("octagon.html")
        self.assertFalse(self.browser.get("#no-webgl", "checkVisibility()"))

    def test_the_plot_has_the_sweep_in_light_and_dark(self):
        plot = ElementTree.parse(self.folder / "octagon.svg")
        loops = plot.find(f".//{SVG}g[@class='betti-1']")
        self.assertEqual([text.text for text in loops.iter(f"{SVG}text")], ["Loops", *"01210"])
        words = {text.text for text in plot.iter(f"{SVG}text")}
        self.assertLessEqual({"Recommended", "0.7784", "2.112"}, words)
        self.open("octagon.svg")
        light = self.browser.picture()
        self.browser.prefer("dark")
        self.assertNotEqual(self.browser.picture(), light)


class OtherModels(ReportTest):
    def tearDown(self):
        self.assert_quiet(self.browser)

    def test_a_name_stays_text(self):
        markup = "<!--<script><img src=x onerror=alert(1)>&amp;\"'{{data}}"
        self.view(markup + os.fsdecode(b"\xff.sinew"), PAIR)
        self.assertEqual(self.browser.text("h1"), markup + "\ufffd.sinew")
        self.assertEqual(self.browser.count("img"), 0)
        self.assertEqual(self.betti(), [2, 0, 0])

    def test_a_chosen_threshold_comes_first_with_its_defects(self):
        summary = self.view("pair.sinew", PAIR, "--threshold", "0.05")
        self.assertEqual((self.threshold(), self.betti()), (0.05, [1, 0, 0]))
        self.assertFalse(summary["matches"])
        self.assertIn("Differs", self.browser.text("#headline"))
        self.assertEqual(self.browser.text("tbody button"), "Bridge")

    def test_a_far_model_keeps_its_precision(self):
        self.view("far.sinew", FAR_PAIR)
        distinct = self.browser.evaluate("""{
            const {positions} = JSON.parse(byId('data').textContent).layers[0].meshes[0];
            new Set(unpack(positions).filter((_, k) => k % 3 === 0)).size }""")
        self.assertGreater(distinct, 50)  # Single precision has only whole numbers out there.

    def test_a_stop_without_a_mesh_says_which_it_shows(self):
        summary = self.view("pair.sinew", PAIR, "--tolerance", "0.01", "--max-triangles", "1500")
        self.assertFalse(summary["stops"][0]["meshed"])
        self.browser.click("#previous")
        self.assertEqual(self.betti(), [1, 0, 0])
        self.assertRegex(self.browser.text("#mesh-note"), "No mesh here.*in another interval")

    def test_an_unfinished_search_claims_no_proof(self):
        self.view("circle.sinew", CIRCLE, "--budget", "1000", "--threshold", "1", status=MISMATCH)
        self.assertIn("Not proven", self.browser.text("#headline"))
        self.assertIn("not certified", self.browser.get("main", "innerText"))

    def test_an_interval_that_is_not_certified_is_marked(self):
        model = self.models / "octagon.sinew"
        self.report("analyze", model, "--finder", "guided", "--plot", "guess.svg", status=MISMATCH)
        self.open("guess.svg")
        self.assertGreater(self.browser.count(".chart > .unproven"), 0)
        self.assertIn("not certified", self.browser.text(".chart"))

    def test_a_large_model_shows_its_mesh_and_defects(self):
        summary = self.view("hook.swc", HOOK, status=MISMATCH)
        self.assertEqual((summary["proof"], summary["betti"]), ("one", [1, 1, 0]))
        self.assertFalse(self.browser.get("#slider", "checkVisibility()"))
        self.assertEqual(self.browser.count("tbody tr"), len(summary["defects"]))
        whole = self.browser.picture("#view")
        self.browser.click("tbody tr")
        self.assertEqual(self.browser.text("#marker"), "Bridge")
        self.assertNotEqual(self.browser.picture("#view"), whole)


class Refusals(ReportTest):
    def test_a_wrong_extension_is_refused_before_the_model_is_read(self):
        for command, flag, expected in ("view", "-o", ".html"), ("analyze", "--plot", ".svg"):
            result = self.sinew(command, "missing.sinew", flag, "out.png", status=BAD_INPUT)
            self.assertIn(expected, result.stderr)

    def test_a_critical_threshold_leaves_the_output_alone(self):
        (self.folder / "pair.sinew").write_text(PAIR, encoding="utf-8")
        (self.folder / "old.html").write_text("old", encoding="utf-8")
        self.sinew("view", "pair.sinew", "-o", "old.html", "--threshold", "0.08", status=BAD_INPUT)
        self.assertEqual((self.folder / "old.html").read_text(encoding="utf-8"), "old")

    def test_the_output_is_required(self):
        self.assertIn("--output", self.sinew("view", "pair.sinew", status=USAGE).stderr)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    ReportTest.program = Path(sys.argv[1]).resolve()
    ReportTest.models = Path(sys.argv[2]).resolve() / "models"
    unittest.main(argv=sys.argv[:1] + sys.argv[3:])
