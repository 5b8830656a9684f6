"""make install and make uninstall."""
import os
import tempfile
from pathlib import Path

from consumer import Consumer, call, make
from harness import BUILD, ROOT


class Install(Consumer):
    def test_the_example_builds_against_a_staged_install(self):
        with tempfile.TemporaryDirectory() as stage:
            places = [f"BUILD={os.path.relpath(BUILD, ROOT)}", f"DESTDIR={stage}",
                      "PREFIX=/opt/ibspec"]
            make(ROOT, "install", *places)
            prefix = Path(stage, "opt/ibspec")
            self.assert_the_example_builds(prefix, "/opt/ibspec")

            library = prefix / "lib/libibspec.so.0"
            self.assertIn("[libibspec.so.0]", call("readelf", "-d", library))
            symbols = call("nm", "-D", "--defined-only", library)
            self.assertEqual([s for s in symbols.split()[2::3] if not s.startswith("Ibs")], [])

            make(ROOT, "uninstall", *places)
            self.assertEqual([path for path in Path(stage).rglob("*") if not path.is_dir()], [])
