"""The man page and bash completion, against what --help says."""
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from harness import PROGRAM, Run

ALL = "\x1b*"  # readline's key that inserts every completion


def ibspec(*words):
    return subprocess.check_output([PROGRAM, *words], text=True)


def helps():
    listed = ibspec("--help").split("Studies:\n")[1].split("\n\n")[0]
    return {study: ibspec(study, "--help") for study in re.findall(r"^  (\w+)", listed, re.M)}


def options(text):
    return re.findall(r"^  (--[\w-]+)", text.split("defaults in brackets:")[1], re.M)


def squeeze(text):
    return " ".join(text.split())


def type_into_bash(lines):
    """Types each line, keys and all, into an interactive bash. Returns the words it ran with."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "results").mkdir()
        Path(folder, "my wing.dat").touch()
        Path(folder, "script").write_text(
            ibspec("--completion") + 'ibspec() { printf "%s|" "$@"; echo; }\n')
        done = subprocess.run(["bash", "--rcfile", "script", "-i"], cwd=folder, text=True,
                              input="".join(f"ibspec {line}\n" for line in lines), timeout=60,
                              capture_output=True, start_new_session=True,
                              env={"PATH": os.environ["PATH"], "HOME": folder, "TERM": "xterm",
                                   "INPUTRC": os.devnull})
    ran = [line.split("|")[:-1] for line in done.stdout.splitlines() if line.endswith("|")]
    assert len(ran) == len(lines), done.stdout + done.stderr
    return ran


class Manual(unittest.TestCase):
    def test_the_man_page_says_all_that_the_help_does(self):
        done = subprocess.run(["groff", "-man", "-ww", "-Tutf8", "-P-cbou", "-rLL=999n"],
                              input=ibspec("--man"), capture_output=True, encoding="utf-8")
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        page = squeeze(done.stdout)
        for study, text in helps().items():
            section = re.search(rf"^   ibspec {study}\b.*?(?=^ {{0,3}}\S)", done.stdout,
                                re.M | re.S)[0]
            about, entries = text.split("\n\n", 1)[1].split("Options, with defaults in brackets:")
            self.assertIn(squeeze(about), squeeze(section))
            for option in options(text):
                self.assertRegex(section, rf"{option}[\s,.]")
            for entry in re.findall(r"^  \S.*(?:\n   .*)*", entries, re.M):
                self.assertIn(squeeze(entry), page)

    def test_a_failed_write_and_a_stray_word_are_reported(self):
        with open("/dev/full", "w") as full:
            for words, status in [(["--man"], 1), (["--completion", "zsh"], 2)]:
                done = subprocess.run([PROGRAM, *words], stdout=full, stderr=subprocess.PIPE)
                self.assertEqual((done.returncode, done.stderr.count(b"\n")), (status, 1))


class Completion(unittest.TestCase):
    def test_it_offers_every_study_and_option(self):
        texts = helps()
        studies, *offers = type_into_bash([ALL, *[f"{study} --{ALL}" for study in texts]])
        self.assertCountEqual(studies, texts)
        for study, *offered in offers:
            self.assertCountEqual(offered, ["--help", *options(texts[study])])

    def test_tab_finishes_words(self):
        expected = {
            "reg\t--no-d\t": "regularize|--no-diagnostics",
            "help sp\t": "help|spectrum",
            "--ver\t": "--version",
            "solve --kernel hat,ro\t--quiet --dx 1/\t": "solve|--kernel|hat,roma|--quiet|--dx|1/",
            "solve --kernel bsp\t6,pe\t": "solve|--kernel|bspline:6,peskin",
            "solve --kernel=co\t": "solve|--kernel=cosine",
            "regularize --method tsvd:g\t\b,cg\t\b:di\t":
                "regularize|--method|tsvd:gcv,cgls:discrepancy",
            "flow --regularize ts\t--case r\t": "flow|--regularize|tsvd|--case|rotating",
            "spectrum --problem sh\t--count sh\t": "spectrum|--problem|shaw|--count|sh",
            "solve --body ci\t1 --body my\t": "solve|--body|circle:1|--body|my wing.dat",
            "body my\t--out r\t": "body|my wing.dat|--out|results/",
            "solve --out my\t": "solve|--out|my",
            "solve --kernel ro --quiet" + "\x02" * len(" --quiet") + "\t":
                "solve|--kernel|roma|--quiet",
        }
        self.assertEqual(dict(zip(expected, map("|".join, type_into_bash(expected)))), expected)

    def test_the_choices_that_it_reads_from_the_help_are_accepted(self):
        lines = ["kernels --format", "spectrum --operator", "flow --case", "flow --forcing"]
        for study, option, *choices in type_into_bash([f"{line} {ALL}" for line in lines]):
            self.assertGreater(len(choices), 1, option)
            for choice in choices:  # an unread option is the last thing that a study refuses
                run = Run(f"{study} -unread", *[option, choice] * (option != "--format"),
                          figures=choice if option == "--format" else "none")
                self.assertIn("nothing reads '-unread'", run.stderr)
