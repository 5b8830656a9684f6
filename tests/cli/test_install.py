"""make install, make dist and make deb, and ibspec at work far from its sources."""
import os
import pwd
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from harness import ALONE, BUILD, ROOT, Run, column, read_table

HAS_GIT = (ROOT / ".git").exists()
IS_DEBIAN = Path("/etc/debian_version").exists()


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


def files_in(tree):
    return {str(path.relative_to(tree)): (path.read_bytes(), os.access(path, os.X_OK))
            for path in tree.rglob("*") if path.is_file()}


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


class Shipped(Consumer):
    """One build serves all these tests. It is of a clone, which therefore holds what is committed,
    with .git removed, which leaves exactly the tarball's files. With no git it is of the tarball.
    """

    @classmethod
    def setUpClass(cls):
        cls.home = Path(tempfile.mkdtemp(prefix="ibspec-"))
        cls.addClassCleanup(shutil.rmtree, cls.home)
        cls.home.chmod(0o755)
        tree = cls.home / "checkout"
        if HAS_GIT:
            call("git", "clone", "--quiet", "--depth", "1", ROOT.as_uri(), tree)
        make(tree if HAS_GIT else ROOT, "dist", f"BUILD={cls.home}")
        [cls.tarball] = cls.home.glob("ibspec-*.tar.gz")
        call("tar", "xf", cls.tarball, "--one-top-level=unpacked", cwd=cls.home)
        [cls.unpacked] = (cls.home / "unpacked").iterdir()
        if HAS_GIT:
            shutil.rmtree(tree / ".git")
        else:
            shutil.copytree(cls.unpacked, tree)
        cls.sources = files_in(tree)

        make(tree, "CFLAGS=-O0", "install", f"PREFIX={cls.home}/prefix")
        if IS_DEBIAN:
            make(tree, "CFLAGS=-O0", "deb")
            [built] = tree.glob("build/*.deb")
            cls.package = built.rename(cls.home / built.name)
        shutil.rmtree(tree)

    def assert_it_works_for_a_user(self, prefix):
        folder = Path(tempfile.mkdtemp(prefix="my work ", dir=self.home))
        user = {}
        if os.geteuid() == 0:
            nobody = pwd.getpwnam("nobody")
            os.chown(folder, nobody.pw_uid, nobody.pw_gid)
            user = {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
        # It needs no scratch folder, so runs side by side have none to fight over.
        env = {"PATH": f"{prefix}/bin:{os.defpath}", "HOME": str(folder), "TMPDIR": os.devnull}
        for line in ["solve --dx 1/20,1/40", "lesson --kernel roma --dx 1/20"]:
            call(prefix / "bin/ibspec", *line.split(), cwd=folder, env=env, **user)

        out = folder / "ibspec-out"
        self.assertNotEqual(out.stat().st_uid, 0)
        errors = column(read_table(out / "solve/errors.csv"), "err_psi")
        self.assertEqual([coarse > fine for coarse, fine in zip(errors[::2], errors[1::2])],
                         [True] * 4)
        self.assertIn("gauss", "".join(ElementTree.parse(out / "solve/errors.svg").getroot()
                                       .itertext()))
        self.assertIn("function openLab", (out / "lesson/lesson.html").read_text("utf-8"))
        [page] = prefix.glob("share/man/man1/ibspec.1*")
        self.assertIn(".TH IBSPEC", call("zcat", "-f", page, **user))
        self.assertIn("-F _ibspec ibspec", call(
            "bash", "-c", ". share/bash-completion/completions/ibspec; complete -p", cwd=prefix,
            **user))

    def test_an_install_works_with_the_sources_gone(self):
        self.assert_it_works_for_a_user(self.home / "prefix")

    @unittest.skipUnless(HAS_GIT, "this is not a git checkout")
    def test_the_tarball_holds_the_files_of_the_clone(self):
        packed = files_in(self.unpacked)
        self.assertEqual([name for name in {*packed, *self.sources}
                          if packed.get(name) != self.sources.get(name)], [])

    def test_the_tarball_makes_itself_again_without_git(self):
        make(self.unpacked, "dist", f"BUILD={self.home}/again")
        self.assertTrue((self.home / "again" / self.tarball.name).read_bytes()
                        == self.tarball.read_bytes())

    @unittest.skipUnless(IS_DEBIAN, "this is not Debian or Ubuntu")
    def test_the_package_works_with_the_sources_gone(self):
        call("dpkg-deb", "--extract", self.package, self.home / "root")
        self.assert_it_works_for_a_user(self.home / "root/usr")
        self.assert_the_example_builds(self.home / "root/usr", "/usr")

    @unittest.skipUnless(IS_DEBIAN, "this is not Debian or Ubuntu")
    def test_the_package_depends_on_what_it_uses(self):
        depends = call("dpkg-deb", "--field", self.package, "Depends")
        (self.home / "control").write_text(f"Source: ibspec\nBuild-Depends: {depends}")
        call("dpkg-checkbuilddeps", "-I", self.home / "control")  # they are real, and installed
        names = set(re.findall(r"(?:^|[,|] )([\w.+-]+)", depends))
        self.assertIn("gnuplot-nox", names)
        for library in ["petsc", "slepc", "gsl", "fftw3", "openblas", "lapacke", "muparser"]:
            self.assertEqual({name.endswith("-dev") for name in names if library in name},
                             {True, False}, library)
