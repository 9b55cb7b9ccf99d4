"""Has other people's readers open what the command writes. Usage: readers.py PATH_TO_SINEW

A test is skipped if its reader is not installed. `tests/matrix readers` installs them all.
"""

import ctypes.util
import importlib.util
import itertools
import re
import shutil
import subprocess
import sys
import unittest
from pathlib import Path

from run import CommandTest

CELL = "1 1 0 0 0 5 -1\n2 2 -40 0 0 0.5 1\n3 3 30 0 0 1 1\n"


class Readers(CommandTest):
    def write(self, name, *flags):
        self.put("a.swc", CELL)
        return self.report("mesh", "a.swc", "--labels", "--ends", "flat", *flags, "-o", name)

    @unittest.skipUnless(importlib.util.find_spec("vtkmodules"), "python3-vtk9 is not installed")
    def test_vtk_reads_ours_and_we_read_its_own(self):
        from vtkmodules import vtkFiltersCore, vtkIOXML

        report = self.write("a.vtp")
        reader = vtkIOXML.vtkXMLPolyDataReader()
        reader.SetFileName(str(self.folder / "a.vtp"))
        mass = vtkFiltersCore.vtkMassProperties()
        mass.SetInputConnection(reader.GetOutputPort())
        self.assertAlmostEqual(mass.GetVolume() / report["volume"], 1)
        arrays = reader.GetOutput().GetCellData()
        self.assertEqual([arrays.GetArray(name).GetRange() for name in ("node", "type", "radius", "end")],
                         [(1, 3), (1, 3), (0.5, 5), (-1, 1)])

        grid = vtkFiltersCore.vtkAppendFilter()
        grid.SetInputConnection(reader.GetOutputPort())
        expected = self.report("thickness", "a.vtp", "--at", 0, 9, 0)["radius"]
        for make, source in (vtkIOXML.vtkXMLPolyDataWriter, reader), (vtkIOXML.vtkXMLUnstructuredGridWriter, grid):
            for (mode, encodes), compressor, header in itertools.product(((0, 1), (1, 1), (2, 1), (2, 0)), (0, 1), (32, 64)):
                writer = make()
                writer.SetInputConnection(source.GetOutputPort())
                writer.SetFileName(str(self.folder / "b.xml"))
                writer.SetDataMode(mode)
                writer.SetEncodeAppendedData(encodes)
                writer.SetCompressorType(compressor)
                writer.SetHeaderType(header)
                writer.Write()
                self.assertAlmostEqual(self.report("thickness", "b.xml", "--at", 0, 9, 0)["radius"], expected, 4)

    @unittest.skipUnless(shutil.which("assimp"), "assimp-utils is not installed")
    def test_assimp_reads_glb(self):
        report = self.write("a.glb", "--unit", "cm")
        text = subprocess.run(["assimp", "info", "a.glb"], cwd=self.folder, check=True, capture_output=True, text=True).stdout
        self.assertEqual(int(re.search(r"Faces: +(\d+)", text)[1]), report["triangles"])
        self.assertRegex(text, r"Minimum point +\(-0\.4000")
        self.assertRegex(text, r"Maximum point +\(0\.3000")

    @unittest.skipUnless(ctypes.util.find_library("3MF"), "lib3mf-dev is not installed")
    def test_lib3mf_reads_3mf(self):
        """By the C interface of version 1."""
        report = self.write("a.3mf", "--unit", "um")
        library = ctypes.CDLL(ctypes.util.find_library("3MF"))

        def call(name, *arguments, result=ctypes.c_void_p):
            value = result() if result else None
            self.assertEqual(getattr(library, f"lib3mf_{name}")(*arguments, *([ctypes.byref(value)] if result else [])), 0, name)
            return value

        model = call("createmodel")
        reader = call("model_queryreader", model, b"3mf")
        call("reader_readfromfileutf8", reader, bytes(self.folder / "a.3mf"), result=None)
        objects = call("model_getmeshobjects", model)
        call("resourceiterator_movenext", objects, result=ctypes.c_int)
        mesh = call("resourceiterator_getcurrent", objects)
        self.assertEqual([call(*words, result=ctypes.c_uint).value for words in (
            ("reader_getwarningcount", reader), ("model_getunit", model), ("meshobject_gettrianglecount", mesh),
            ("meshobject_ismanifoldandoriented", mesh))], [0, 0, report["triangles"], 1])


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    CommandTest.program = Path(sys.argv[1]).resolve()
    unittest.main(argv=sys.argv[:1] + sys.argv[2:])
