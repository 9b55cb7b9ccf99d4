"""Tests the formats that need other libraries, and numbers in flags. Usage: formats.py PATH_TO_SINEW"""

import gzip
import itertools
import json
import math
import struct
import sys
import unittest
import zipfile
import zlib
from pathlib import Path

from run import USAGE, CommandTest
from three_mf import BAR, SCHEMAS, Package, group, lattice, model
from vtk_xml import polyline

SEEDS = Path(__file__).resolve().parents[1] / "fuzz" / "seeds"
LINE = [(0, 0, 0), (8, 0, 0), (20, 0, 0)]
ROD = "1 3 0 0 0 1 -1\n2 3 8 0 0 1 1\n3 3 20 0 0 1 2\n"
CORNER = """<object id="1"><mesh><vertices><vertex x="0" y="0" z="0"/><vertex x="6" y="0" z="0"/>
<vertex x="0" y="6" z="0"/><vertex x="0" y="0" z="6"/></vertices><triangles><triangle v1="0" v2="2" v3="1"/>
<triangle v1="0" v2="1" v3="3"/><triangle v1="1" v2="2" v3="3"/><triangle v1="2" v2="0" v3="3"/></triangles></mesh></object>"""


class FormatTest(Package):
    def volume(self, name, content, *flags):
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return self.report("mesh", name, *flags, "-o", "out.ply")["volume"]

    def refuse(self, name, content, *flags):
        (self.folder / name).write_bytes(content)
        return self.refusal("mesh", name, *flags, "-o", "out.ply")


class Reading(FormatTest):
    def test_every_form_of_vtk_xml_is_the_same_rod(self):
        rod = self.volume("a.swc", ROD)
        self.assertAlmostEqual(rod / (20 * math.pi + 4 * math.pi / 3), 1, delta=0.03)
        for form in itertools.product(("ascii", "binary", "base64", "raw"), (False, True), ("UInt32", "UInt64"), "<>"):
            with self.subTest(form):
                self.assertEqual(self.volume("a.vtp", polyline(LINE, {"Diameter": [2, math.nan, 2]}, *form)), rod)
        self.assertAlmostEqual(self.volume("a.vtk", polyline(LINE, {"r": [1] * 3}, pieces=3)) / rod, 3, delta=0.01)

    def test_the_array_of_radii_is_named(self):
        file = polyline(LINE, {"Width": [1] * 3, "CurvatureRadius": [9] * 3})
        self.assertRegex(self.refuse("a.vtp", file), "--radius-from.*'Width', 'CurvatureRadius'")
        self.assertIn("one of 'Width'", self.refuse("a.vtp", file, "--radius-from", "Size"))
        self.assertEqual(self.report("analyze", "a.vtp", "--radius-from", "width")["radius_from"], "Width")

    def test_damaged_xml_is_refused_with_its_place(self):
        whole = polyline(LINE, {"Radius": [1] * 3}, "raw", True)
        for content, words in ((whole[:-90], "ends too soon"), (whole.replace(b"ZLib", b"LZ4"), "vtkLZ4"),
                               (whole.replace(b'Points="3"', b'Points="2"'), "a.vtp:2: in the array 'Points'"),
                               (whole.replace(b'"PolyData"', b'"ImageData"'), "ImageData"),
                               (whole.replace(b"<PolyData>", b"<a>" * 100), "100 levels"),
                               (whole.replace(b"<PolyData>", b"<!--" + b"x" * 2**20 + b"-->"), "1 MiB"),
                               (whole[:60] + b"x" * 2**23, "1 MiB"),
                               (whole.replace(struct.pack("<2I", 3, 16), struct.pack("<2I", 3, 2**30)), "1 GiB")):
            with self.subTest(words):
                self.assertIn(words, self.refuse("a.vtp", content))

    def test_each_format_is_known_by_its_content_and_under_gzip(self):
        for seed in SEEDS.iterdir():
            if seed.suffix not in (".3mf", ".gz"):
                with self.subTest(seed.name):
                    (self.folder / "packed").write_bytes(gzip.compress(seed.read_bytes()))
                    words = ("thickness", "--at", 0, 0, 0) if seed.suffix in (".off", ".stl") else ("probe", "--at", 1, 0, 0, "--s", 1)
                    plain, packed = (self.report(words[0], name, *words[1:]) for name in (seed, "packed"))
                    self.assertEqual({**plain, "warnings": 0}, {**packed, "warnings": 0})
        self.assertRegex(self.refuse("a.am", b"# AmiraMesh\n"), r"\.swc.*\.vtp.*gzip")

    def test_gzip(self):
        rod = self.volume("a.swc", ROD)
        self.assertEqual(self.volume("a.swc.gz", b"".join(gzip.compress(part.encode()) for part in (ROD[:9], ROD[9:])) + b"\0"), rod)
        self.assertIn("cut short", self.refuse("a.swc.gz", gzip.compress(ROD.encode())[:-5]))
        packer = zlib.compressobj(1, wbits=31)
        start, block = (packer.compress(b" " * 2**24) + packer.flush(zlib.Z_FULL_FLUSH) for _ in range(2))
        self.assertIn("1 GiB", self.refuse("a.swc.gz", start + block * 70))

    def test_scale(self):
        rod = self.volume("a.swc", ROD)
        self.assertAlmostEqual(self.volume("a.swc", ROD, "--scale", 2) / rod, 8, 3)
        voxels = "1 3 0 0 0 2 -1\n2 3 0 0 4 2 1\n"
        for flags in ("--scale", 0.5, 0.5, 5), ("--scale=0.5,0.5,5",):
            self.assertAlmostEqual(self.volume("a.swc", voxels, *flags) / rod, 1, delta=0.01)
        self.sinew("analyze", "--scale", 2, "a.swc")
        self.assertIn("--scale", self.refusal("analyze", "a.swc", "--scale", -1))
        self.assertIn("--scale", self.refusal("analyze", "pair.sinew", "--scale", 2))
        self.refusal("analyze", "a.swc", "--scale", 1, 2, status=USAGE)

    def test_numbers_in_flags_are_decimal(self):
        self.put("a.swc", ROD)
        for count in "1e1", "010", "+10.0":
            self.assertIn("limit of 10;", self.refusal("mesh", "a.swc", "--max-triangles", count, "-o", "a.ply"))
        for words in ("--radius", ""), ("--radius=",), ("--radius", "0x10"), ("--threads", "1.5"), ("--kernel", ""):
            self.assertIn(words[0].rstrip("="), self.refusal("analyze", "a.swc", *words, status=USAGE))


class ThreeMf(FormatTest):
    def test_butt_caps_are_flat(self):
        report = self.report("mesh", self.pack(model(lattice(BAR, settings='cap="butt"'))), "-o", "a.ply")
        self.assertAlmostEqual(report["volume"] / (10 * math.pi), 1, delta=0.02)
        self.assertIn("4 joints", self.sinew("analyze", self.pack(model(lattice(settings='cap="butt"')))).stderr)

    def test_a_chain_of_short_beams_keeps_its_length(self):
        for order in 1, -1:
            beams = [f'v1="{k}" v2="{k + 1}"' for k in range(1000)][::order]
            path = self.pack(model(lattice(beams, [(k * 0.004, 0, 0) for k in range(1001)])))
            self.assertAlmostEqual(self.report("mesh", path, "-o", "a.ply")["volume"] / (16 * math.pi / 3), 1, delta=0.06)

    def test_a_required_extension_must_be_known(self):
        known = model(lattice()).replace("<model ", '<model requiredextensions="b p" ')
        self.sinew("analyze", self.pack(known))
        self.assertIn("slice/2015/07", self.refusal("analyze", self.pack(known.replace("production/2015/06", "slice/2015/07"))))

    def test_a_mirrored_solid_keeps_its_unit(self):
        path = self.pack(model(CORNER + group(2, 'objectid="1" transform="-2 0 0 0 2 0 0 0 2 0 0 0"'), '<item objectid="2"/>', "inch"))
        report = self.report("thickness", path, "--at", -3, 3, -1)
        self.assertEqual(report["warnings"], [])
        self.assertAlmostEqual(report["radius"], 6 / (1 + math.sqrt(3)))
        self.sinew("mould", path, "--pull", 0, 0, 1, "--format", "3mf", "-o", "halves")
        self.assertIn(b'unit="inch"', zipfile.ZipFile(self.folder / "halves" / "upper.3mf").read("3D/3dmodel.model"))


class Writing(FormatTest):
    def test_3mf_and_vtp_are_read_back_as_solids(self):
        self.put("a.swc", ROD)
        radii = []
        for name in "a.ply", "a.3mf", "a.vtp":
            self.sinew("mesh", "a.swc", "--labels", "--ends", "flat", "-o", name)
            radii.append(self.report("thickness", name, "--at", 9, 5, 0)["radius"])
        self.assertEqual(radii, radii[:1] * 3)
        text = zipfile.ZipFile(self.folder / "a.3mf").read("3D/3dmodel.model").decode()
        self.assertIn(f"{SCHEMAS}/trianglesets", text)
        self.assertEqual(text.count("<t:ref "), text.count("<triangle "))
        self.assertIn("nm", self.refusal("mesh", "a.swc", "--unit", "nm", "-o", "b.3mf"))

    def test_glb_is_in_metres_about_its_middle(self):
        self.put("a.swc", "# OFFSET 1e7 0 0\n" + ROD)
        self.sinew("mesh", "a.swc", "--labels", "--ends", "flat", "--unit", "mm", "-o", "a.glb")
        content = (self.folder / "a.glb").read_bytes()
        self.assertEqual(struct.unpack_from("<4s2I", content), (b"glTF", 2, len(content)))
        scene = json.loads(content[20:20 + struct.unpack_from("<I", content, 12)[0]])
        self.assertAlmostEqual(scene["nodes"][0]["translation"][0], 10000.01)
        self.assertEqual(scene["accessors"][0]["max"][0], 10)
        self.assertEqual(list(scene["meshes"][0]["primitives"][0]["attributes"])[2:], ["_NODE", "_TYPE", "_RADIUS", "_END"])

    def test_a_repaired_tree_is_written_as_swc(self):
        self.put("a.swc", "5 1 0 0 0 3 -1\n6 3 20 0 0 1 5\n7 4 20 10 0 1 6\n8 4 10 10 1.5 1 7\n9 4 10 -10 1.5 1 8\n")
        for flags in [], ["--move"]:
            self.sinew("repair", "a.swc", *flags, "-o", "b.swc")
            rows = [line.split() for line in (self.folder / "b.swc").read_text().splitlines()[2:]]
            self.assertEqual({int(row[0]): int(row[1]) for row in rows if int(row[0]) < 10}, {5: 1, 6: 3, 7: 4, 8: 4, 9: 4})
            again, first = (self.report("mesh", *words, "-o", "a.ply") for words in (["b.swc"], ["a.swc", "--repair", *flags]))
            self.assertAlmostEqual(again["volume"] / first["volume"], 1, delta=0.01)
        self.assertIn("loop", self.refusal("repair", self.pack(model(lattice())), "-o", "c.swc"))
        self.assertIn(".sinew", self.refusal("repair", "pair.sinew", "-o", "c.swc"))


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    CommandTest.program = Path(sys.argv[1]).resolve()
    unittest.main(argv=sys.argv[:1] + sys.argv[2:])
