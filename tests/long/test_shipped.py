"""make dist and make deb, and ibspec at work far from its sources."""
import os
import pwd
import re
import shutil
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from consumer import Consumer, call, make
from harness import ROOT, column, read_table

HAS_GIT = (ROOT / ".git").exists()
IS_DEBIAN = Path("/etc/debian_version").exists()


def files_in(tree):
    return {str(path.relative_to(tree)): (path.read_bytes(), os.access(path, os.X_OK))
            for path in tree.rglob("*") if path.is_file()}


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
