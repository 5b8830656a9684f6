"""Builds and uses ibspec as someone who has only installed it would."""
import os
import subprocess
import tempfile
import unittest

from harness import ALONE, ROOT, Run


def call(*words, **options):
    done = subprocess.run(words, capture_output=True, text=True, stdin=subprocess.DEVNULL,
                          **options)
    assert done.returncode == 0, f"{words}: {done.stdout}{done.stderr}"
    return done.stdout


def make(tree, *words):
    """As a user would call it, and not as a part of the make that runs the tests."""
    env = {name: value for name, value in os.environ.items()
           if name not in ["MAKEFLAGS", "MAKELEVEL", "MFLAGS", "BUILD", "DESTDIR", "LIBDIR"]}
    call("make", "-s", "-C", tree, *words, env=env)


class Consumer(unittest.TestCase):
    def assert_the_example_builds(self, prefix, named):
        """`prefix` is where the files are, and `named` where ibspec.pc says that they are."""
        [library] = prefix.rglob("libibspec.so.0")
        env = {**os.environ, "PKG_CONFIG_PATH": f"{library.parent}/pkgconfig",
               "LD_LIBRARY_PATH": str(library.parent), **ALONE}
        for name in ["libdir", "includedir"]:
            self.assertTrue(call("pkg-config", f"--variable={name}", "ibspec", env=env)
                            .startswith(f"{named}/"))
        flags = call("pkg-config", "--cflags", "--libs", "ibspec", env=env).split()
        with tempfile.TemporaryDirectory() as folder:
            for name in ["deblur", "decay"]:
                call("mpicc", "-Wall", "-Werror", ROOT / f"docs/examples/{name}.c", "-o", name,
                     f"-I{prefix}/include", f"-L{library.parent}", *flags, "-lm", cwd=folder)
            printed, decay = (call(name, cwd=folder, env=env) for name in ["./deblur", "./decay"])
        self.assertIn("status ok", printed)
        self.assertLess(float(printed.split()[-1]), 0.01)
        row, = Run("spectrum --kernel roma --body ellipse:0.5,0.25 --dx 1/40 --domain -1,1,-1,1"
                   ).table("decay")
        self.assertAlmostEqual(float(decay.split()[-1]) / row["sigma_last"], 1, 8)
