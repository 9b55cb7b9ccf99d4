"""Tests the reading of 3MF beam lattices. Usage: three_mf.py PATH_TO_SINEW"""

import struct
import sys
import unittest
import zipfile
from pathlib import Path

from run import CommandTest

SCHEMAS = "http://schemas.microsoft.com/3dmanufacturing"
ROOT = "3D/lattice.model"
RELATIONSHIPS = f"""<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
<Relationship Id="a" Target="/{ROOT}" Type="{SCHEMAS}/2013/01/3dmodel"/></Relationships>"""

SQUARE = [(0, 0, 0), (10, 0, 0), (10, 10, 0), (0, 10, 0)]
RING = ['v1="0" v2="1"', 'v1="1" v2="2"', 'v1="2" v2="3"', 'v1="3" v2="0"']
BAR = RING[:1]
ITEM = '<item objectid="1"/>'
SOLID = """<object id="9"><mesh><vertices><vertex x="0" y="0" z="0"/><vertex x="1" y="0" z="0"/>
<vertex x="0" y="1" z="0"/></vertices><triangles><triangle v1="0" v2="1" v3="2"/></triangles>
</mesh></object>"""


def lattice(beams=RING, vertices=SQUARE, settings="", extra=""):
    points = "".join(f'<vertex x="{x}" y="{y}" z="{z}"/>' for x, y, z in vertices)
    rows = "".join(f"<b:beam {beam}/>" for beam in beams)
    return f"""<object id="1"><mesh><vertices>{points}</vertices>
<b:beamlattice radius="1" minlength="0.01" {settings}><b:beams>{rows}</b:beams>{extra}
</b:beamlattice></mesh></object>"""


def group(number, *components):
    rows = "".join(f"<component {component}/>" for component in components)
    return f'<object id="{number}"><components>{rows}</components></object>'


def model(objects, items=ITEM, unit="millimeter"):
    return f"""<model unit="{unit}" xmlns="{SCHEMAS}/core/2015/02" xmlns:b="{SCHEMAS}/beamlattice/2017/02"
xmlns:b2="{SCHEMAS}/beamlattice/balls/2020/07" xmlns:p="{SCHEMAS}/production/2015/06">
<resources>{objects}</resources><build>{items}</build></model>"""


class Package(CommandTest):
    def pack(self, root, others=None, method=zipfile.ZIP_DEFLATED):
        parts = {"_rels/.rels": RELATIONSHIPS, ROOT: root, **(others or {})}
        with zipfile.ZipFile(self.folder / "a.3mf", "w", method) as package:
            for name, text in parts.items():
                package.writestr(name, text)
        return self.folder / "a.3mf"


class Lattices(Package):
    def check(self, root, nodes, links, betti, others=None):
        """Returns the warnings as one text."""
        report = self.report("analyze", self.pack(root, others))
        skeleton = report["skeleton"]
        self.assertEqual((skeleton["nodes"], skeleton["links"], skeleton["betti"]), (nodes, links, betti))
        return "\n".join(report["warnings"])

    def is_inside(self, root, *point):
        return self.report("probe", self.pack(root), "--at", *point)["value"] > 1

    def message(self, root):
        return self.refusal("analyze", self.pack(root))

    def test_a_ring(self):
        self.assertEqual(self.check(model(lattice()), 4, 4, [1, 1, 0]), "")

    def test_prefixes_and_encodings_do_not_matter(self):
        renamed = model(lattice()).replace("b:", "truss:").replace("xmlns:b=", "xmlns:truss=")
        self.check(renamed.encode("utf-16"), 4, 4, [1, 1, 0])

    def test_copies_are_welded_where_they_meet(self):
        turned = '<item objectid="1" transform="0 1 0 -1 0 0 0 0 1 10 0 0"/>'
        self.check(model(lattice(BAR), ITEM + turned), 3, 2, [1, 0, 0])

    def test_components_in_another_part_and_unit(self):
        bar = lattice(BAR, [(0, 0, 0), (1, 0, 0)]).replace('radius="1"', 'radius="0.1"')
        placed = group(2, 'objectid="1"',
                       'objectid="1" p:path="/3D/A%20bar.model" transform="1 0 0 0 1 0 0 0 1 -10 0 0"')
        root = model(lattice() + placed, '<item objectid="2" transform="2 0 0 0 2 0 0 0 2 5 5 5"/>')
        self.check(root, 5, 5, [1, 1, 0], {"3D/a bar.model": model(bar, "", "centimeter")})

    def test_a_beam_shorter_than_minlength_is_contracted(self):
        beams = RING[:3] + ['v1="3" v2="4"', 'v1="4" v2="0"']
        warnings = self.check(model(lattice(beams, SQUARE + [(0, 0.005, 0)])), 4, 4, [1, 1, 0])
        self.assertIn("contracted 1 beam", warnings)

    def test_what_is_not_used_is_named(self):
        objects = SOLID + lattice(settings='clippingmode="inside" clippingmesh="9" cap="butt"',
                                  extra="<b:beamsets><b:beamset/></b:beamsets>")
        warnings = self.check(model(objects, ITEM + '<item objectid="9"/>'), 4, 4, [1, 1, 0])
        for words in "solid mesh", "clipping mesh", "caps", "beamsets":
            self.assertIn(words, warnings)

    def test_radii_default_and_scale(self):
        self.assertFalse(self.is_inside(model(lattice(BAR)), 9, 1.5, 0))
        self.assertTrue(self.is_inside(model(lattice([BAR[0] + ' r1="2"'])), 8, 1.5, 0))
        self.assertFalse(self.is_inside(model(lattice([BAR[0] + ' r1="2" r2="0.5"'])), 8, 1.5, 0))
        doubled = '<item objectid="1" transform="2 0 0 0 2 0 0 0 2 0 0 0"/>'
        self.assertTrue(self.is_inside(model(lattice(BAR), doubled), 10, 1.5, 0))

    def test_balls(self):
        one = '<b2:balls><b2:ball vindex="1" r="3"/></b2:balls>'
        mixed = model(lattice(BAR, settings='b2:ballmode="mixed" b2:ballradius="3"', extra=one))
        self.assertTrue(self.is_inside(mixed, 10, 2.5, 0))
        self.assertFalse(self.is_inside(mixed, 0, 2.5, 0))
        self.assertTrue(self.is_inside(mixed.replace("mixed", "all"), 0, 2.5, 0))

    def test_mistakes_in_the_model(self):
        for root, words in (
            (model(lattice(['v1="0" v2="4"'])), f"{ROOT}:4: there is no vertex 4"),
            (model(lattice(['v1="0"'])), "expected the attribute 'v2'"),
            (model(lattice([BAR[0] + ' r1="-1"'])), "a radius is -1"),
            (model(lattice(), unit="cubit"), "unknown unit"),
            (model(lattice(), '<item objectid="5"/>'), "object 5 is missing"),
            (model(lattice(), '<item objectid="1" transform="1 0 0"/>'), "expected 12"),
            (model(lattice(), '<item objectid="1" transform="1 0 0 0 1 0 0 0 0 0 0 0"/>'), "flattens"),
            (model(group(1, 'objectid="2"') + group(2, 'objectid="1"')), "contains itself"),
            (model(SOLID, '<item objectid="9"/>'), "no beams"),
            (model(lattice())[:-9], "expected well-formed XML"),
            ('<!DOCTYPE model [<!ENTITY a "b">]>' + model(lattice()), "DOCTYPE"),
        ):
            with self.subTest(words):
                self.assertIn(words, self.message(root))

    def test_components_that_multiply_are_refused(self):
        twins = "".join(group(k + 1, *[f'objectid="{k}"'] * 2) for k in range(1, 60))
        ladder = lattice([f'v1="{k}" v2="{k + 1}"' for k in range(99)], [(k, 0, 0) for k in range(100)])
        self.assertIn("too large", self.message(model(ladder + twins, '<item objectid="60"/>')))

    def test_mistakes_in_the_archive(self):
        path = self.pack(model(lattice()), method=zipfile.ZIP_STORED)
        whole = path.read_bytes()
        entry = whole.rindex(b"PK\1\2")
        for damaged, words in (
            (whole[:-30], "not a whole zip archive"),
            (whole.replace(b'x="10"', b'x="11"'), "is damaged"),
            (whole.replace(b"_rels/", b"_relz/"), "is missing"),
            (whole[:entry + 24] + struct.pack("<I", 2**31) + whole[entry + 28:], "too large"),
        ):
            with self.subTest(words):
                path.write_bytes(damaged)
                self.assertIn(words, self.refusal("analyze", path))
        self.assertIn("cannot read", self.refusal("analyze", "absent.3mf"))


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    CommandTest.program = Path(sys.argv[1]).resolve()
    unittest.main(argv=sys.argv[:1] + sys.argv[2:])
