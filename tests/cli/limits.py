"""Tests huge inputs, full disks and interrupts. Usage: limits.py PATH_TO_SINEW EXAMPLES_DIR"""

import os
import resource
import signal
import struct
import subprocess

from run import BAD_INPUT, CommandTest, main

BILLION = 10**9
PLY = "ply\nformat %s 1.0\nelement vertex %d\nproperty float x\nproperty float y\nproperty float z\nend_header\n"
CLAIMS = {
    "text.ply": (PLY % ("ascii", BILLION) + "0 0 0\n").encode(),
    "binary.ply": (PLY % ("binary_little_endian", BILLION)).encode() + bytes(24),
    "a.off": b"OFF\n%d %d 0\n0 0 0\n" % (BILLION, BILLION),
    "a.stl": bytes(80) + struct.pack("<I", BILLION) + bytes(50),
    "a.vtk": b"# vtk DataFile Version 3.0\nt\nASCII\nDATASET POLYDATA\nPOINTS %d float\n0 0 0\n" % BILLION,
    "a.xyz": b"%d\n\nC 0 0 0\n" % BILLION,
}


class Limits(CommandTest):
    def limited(self, limits, *words):
        """The message of a run that must fail under the given limits."""
        def apply():
            for kind, most in limits.items():
                resource.setrlimit(kind, (most, most))
        result = subprocess.run([self.program, *map(str, words), "--threads", "2"], cwd=self.folder, timeout=120,
                                preexec_fn=apply, capture_output=True, encoding="utf-8", check=False)
        self.assertEqual(result.returncode, BAD_INPUT, result.stderr)
        self.assertNotIn("out of memory", result.stderr)
        return result.stderr

    def test_huge_input_is_refused_in_a_gigabyte(self):
        # A sanitizer reserves far more addresses than it uses.
        cap = {} if os.environ.get("SINEW_SANITIZED") else {resource.RLIMIT_AS: 1 << 30}
        for name, content in CLAIMS.items():
            with self.subTest(name):
                (self.folder / name).write_bytes(content)
                self.assertIn(name, self.limited(cap, "thickness", name))
        with open(self.folder / "sparse.obj", "wb") as file:
            file.truncate(5 << 30)
        self.assertIn("at most 4 GiB", self.limited(cap, "mesh", "sparse.obj", "-o", "out.stl"))
        self.assertIn("does not end", self.limited(cap, "analyze", "/dev/zero"))
        self.assertIn("triangles", self.limited(cap, "mesh", "pair.sinew", "--tolerance", 1e-9, "-o", "out.stl"))
        junction = self.models.parent / "meshes/three_tubes.obj"
        self.assertIn("vertices", self.limited(cap, "fair", junction, "--refine", 10, "-o", "out.stl"))

    def test_a_full_disk_leaves_every_old_output(self):
        names = "small.json", "large.obj"
        for name in names:
            self.put(name, "old")
        junction = self.models.parent / "meshes/three_tubes.obj"
        message = self.limited({resource.RLIMIT_FSIZE: 4 << 20}, "fair", junction, "--iterations", 0,
                               "--divisions", 20, "-o", names[0], "-o", names[1])
        self.assertIn("large.obj: cannot write", message)
        self.assertEqual([(self.folder / name).read_text() for name in names], ["old", "old"])
        self.assertEqual(list(self.folder.glob(".sinew-*")), [])

    def test_an_interrupt_while_writing_leaves_the_output_whole(self):
        self.put("out.obj", "old")
        with subprocess.Popen([self.program, "mesh", "pair.sinew", "--tolerance", "1e-4", "-o", "out.obj"],
                              cwd=self.folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
            while process.poll() is None and not list(self.folder.glob(".sinew-*")):
                pass
            process.send_signal(signal.SIGTERM)
        left = (self.folder / "out.obj").read_text()
        self.sinew("mesh", "pair.sinew", "--tolerance", 1e-4, "-o", "whole.obj")
        self.assertTrue(left in ("old", (self.folder / "whole.obj").read_text()))


if __name__ == "__main__":
    main()
