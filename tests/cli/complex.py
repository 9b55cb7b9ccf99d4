"""Tests `sinew complex`. Usage: complex.py PATH_TO_SINEW EXAMPLES_DIR"""

import itertools
from collections import Counter

from run import USAGE, CommandTest, main

CUBOID = "sinew 1\n" + "".join("point %d %d %d\n" % p for p in itertools.product((0, 3), repeat=3))


class Complex(CommandTest):
    def setUp(self):
        super().setUp()
        self.put("cuboid.sinew", CUBOID)

    def test_cells_are_present_above_the_threshold(self):
        report = self.report("complex", "cuboid.sinew", "--threshold", 0.2)
        self.assertTrue(report["certified"] and report["consistent"])
        self.assertEqual(Counter((c["dimension"], c["present"]) for c in report["cells"]),
                         {(0, True): 8, (1, True): 12, (2, False): 6, (3, False): 1})
        self.assertEqual((report["betti"], len(report["net"])), ([1, 5, 0], 54))

    def test_obj_has_a_group_for_each_cell(self):
        self.sinew("complex", "cuboid.sinew", "--threshold", 0.2, "-o", "out.obj")
        lines = [line.split() for line in (self.folder / "out.obj").read_text().splitlines()]
        groups = {words[1] for words in lines if words[0] == "g"}
        self.assertEqual((len(groups), sum("absent" in name for name in groups)), (28, 7))
        used = {int(word) for words in lines if words[0] in "plf" for word in words[1:]}
        self.assertEqual(used, set(range(1, 1 + sum(words[0] == "v" for words in lines))))

    def test_vtk_states_the_sizes_of_its_sections(self):
        self.sinew("complex", "cuboid.sinew", "-o", "out.vtk")
        words = (self.folder / "out.vtk").read_text().split()
        names = "POINTS", "VERTICES", "LINES", "POLYGONS", "CELL_DATA"
        at = [words.index(name) for name in names]
        self.assertEqual(at[1] - at[0] - 3, 3 * int(words[at[0] + 1]))
        for start, end in zip(at[1:], at[2:]):
            self.assertEqual(end - start - 3, int(words[start + 2]))
        count = sum(int(words[start + 1]) for start in at[1:4])
        self.assertEqual(len(words) - at[4], 5 + 5 * (4 + count))

    def test_a_level_ring_is_tilted(self):
        self.put("ring.sinew", "sinew 1\ncircle 0 0 0  0 0 1  4\n")
        result = self.sinew("complex", "ring.sinew", "--surface", "--threshold", 0.8)
        self.assertIn("tilted", result.stderr)
        self.assertIn("1 piece, 2 loops, 1 void", result.stdout)

    def test_refusals(self):
        self.assertIn(".obj or .vtk", self.refusal("complex", "pair.sinew", "-o", "out.stl"))
        self.assertIn("critical value", self.refusal("complex", "pair.sinew", "--threshold", 0.08))
        self.assertIn("direction",
                      self.refusal("complex", "pair.sinew", "--surface", "--direction", 0, 0, 0))
        self.refusal("complex", "pair.sinew", "--direction", 0, 0, 1, status=USAGE)


if __name__ == "__main__":
    main()
