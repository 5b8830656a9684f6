import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import BUILD, ROOT


def make(*words):
    subprocess.run(["make", "-s", "-C", ROOT, f"BUILD={os.path.relpath(BUILD, ROOT)}", *words],
                   check=True, stdout=subprocess.DEVNULL, env={**os.environ, "MAKEFLAGS": ""})


class Install(unittest.TestCase):
    def test_the_example_builds_against_a_staged_install(self):
        with tempfile.TemporaryDirectory() as stage, tempfile.TemporaryDirectory() as folder:
            places = [f"DESTDIR={stage}", "PREFIX=/opt/ibspec"]
            make("install", *places)
            prefix = Path(stage, "opt/ibspec")
            env = {**os.environ, "PKG_CONFIG_PATH": f"{prefix}/lib/pkgconfig",
                   "LD_LIBRARY_PATH": f"{prefix}/lib", "OMPI_MCA_ess_singleton_isolated": "1"}
            flags = subprocess.check_output(["pkg-config", "--cflags", "--libs", "ibspec"],
                                            text=True, env=env)
            flags = flags.replace("/opt/ibspec", str(prefix)).split()
            subprocess.run(["mpicc", "-Wall", "-Werror", ROOT / "docs/examples/deblur.c", *flags,
                            "-lm", "-o", "deblur"], check=True, cwd=folder)
            printed = subprocess.check_output(["./deblur"], text=True, cwd=folder, env=env)
            self.assertIn("status ok", printed)
            self.assertLess(float(printed.split()[-1]), 0.01)

            library = prefix / "lib/libibspec.so.0"
            self.assertIn(b"[libibspec.so.0]", subprocess.check_output(["readelf", "-d", library]))
            symbols = subprocess.check_output(["nm", "-D", "--defined-only", library], text=True)
            self.assertEqual([s for s in symbols.split()[2::3] if not s.startswith("Ibs")], [])

            make("uninstall", *places)
            self.assertEqual([path for path in Path(stage).rglob("*") if not path.is_dir()], [])
