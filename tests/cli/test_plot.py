"""`ibspec plot`: finished runs, drawn again and overlaid."""
import json
import re
import shutil
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from numpy import log, polyfit, polyval
from numpy.testing import assert_allclose

from harness import DATA, Run, column, read_table, where

OLD, NEW = DATA / "plot" / "first_release", DATA / "plot" / "described"


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def texts(path):
    return ["".join(text.itertext()).strip()
            for text in ElementTree.parse(path).findall(".//{*}text")]


def markers(path):
    """The places of the markers of each curve that has several, in the order drawn."""
    place = re.compile(r"translate\((.*?),(.*?)\)")
    curves = [[tuple(map(float, place.match(use.get("transform")).groups()))
               for use in group.findall(".//{*}use")]
              for group in ElementTree.parse(path).findall(".//{*}g[{*}title]")]
    return [curve for curve in curves if len(curve) > 1]


class Plot(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(prefix="ibspec-"))
        self.addCleanup(shutil.rmtree, self.folder)

    def copy(self, source, name):
        return shutil.copytree(source, self.folder / name)

    def plot(self, *words, **options):
        run = Run("plot", *words, figures="svg", **options)
        self.assertEqual((run.status, run.stderr), (0, ""))
        return run

    def refuses(self, words, *line, **options):
        run = Run("plot", *line, figures="svg", **options)
        self.assertEqual((run.status, run.stderr.count("\n")), (2, 1), run.stderr)
        self.assertIn(words, run.stderr)

    def test_it_draws_what_the_study_would_have_and_only_reads_its_folder(self):
        look = ["--size", "column", "--mono"]
        for line in ["spectrum --dx 1/10 --kernel hat --vectors 2", "body naca:0012",
                     "regularize --dx 1/10,1/20 --kernel hat --method none,tikhonov",
                     "flow --kernel hat --dx 1/8 --steps 3"]:
            direct, bare = Run(line, *look, figures="svg"), Run(line, figures="eps")
            before = contents(bare.out)
            again = self.plot(bare.out, *look)
            pictures = [{name: text for name, text in contents(run.out).items() if ".svg" in name}
                        for run in [direct, again]]
            self.assertTrue(pictures[0] and pictures[0] == pictures[1], line)
            self.assertEqual(contents(bare.out), before)

    def test_an_overlay_draws_each_runs_own_numbers(self):
        run = self.plot(OLD, NEW, "--figure", "errors_operator", ranks=3)
        errors = [column(where(read_table(folder / "errors.csv"), kernel=kernel)[::-1], "err_Hf")
                  for folder in [OLD, NEW] for kernel in ["hat", "roma"]]
        heights = [y for curve in markers(run.out / "errors_operator.svg")[4:] for x, y in curve]
        logs = log(errors).ravel()
        assert_allclose(heights, polyval(polyfit(logs, heights, 1), logs), atol=0.1)  # pixels
        self.assertGreater(max(heights) - min(heights), 20)
        self.assertEqual(column(run.table("errors"), "run"), [1] * 4 + [2] * 4)
        self.assertEqual(texts(run.out / "errors_operator.svg").count("Convergence"), 1)
        styles = [series["style"] for series in run.record()["figures"][0]["series"]]
        self.assertEqual(styles, [0, 11, 60, 71])

    def test_the_key_tells_the_runs_apart(self):
        twin = self.copy(NEW, "twin")
        for words, names in [([OLD, NEW], ["circle:0.5", "ellipse:0.5,0.3"]),
                             ([NEW, f"{twin}/"], ["described", "twin"]),
                             ([OLD, NEW, "--label", "one,two"], ["one", "two"])]:
            run = self.plot(*words, "--figure", "errors")
            self.assertEqual([text for text in texts(run.out / "errors.svg") if "roma" in text],
                             [f"roma, {name}" for name in names])

    def test_ensembles_of_other_methods_and_levels_are_overlaid(self):
        line = "regularize --problem shaw:16 --seeds 2 --no-diagnostics"
        runs = [Run(f"{line} --noise 1e-2,1e-3 --method tikhonov:gcv,tsvd"),
                Run(f"{line} --noise 1e-1,1e-2,1e-4 --method cgls,tikhonov:gcv,tikhonov1")]
        run = self.plot(runs[0].out, runs[1].out, "--label", "one,two")
        rates = {row["method"]: row["rate"] for r in runs for row in r.table("ensemble")}
        self.assertEqual([text for text in texts(run.out / "noise.svg") if ", rate" in text],
                         [f"{method}, rate {rate:.2f}" for method, rate in rates.items()])
        for figure in ["ensemble", "ratios"]:
            words = texts(run.out / f"{figure}.svg")
            self.assertEqual([word for word in words if word in rates], list(rates))
            self.assertLessEqual({"(a) shaw:16, one", "(b) shaw:16, two", "0.0001"}, set(words))

    def test_what_cannot_be_overlaid_is_named(self):
        runs = [Run(f"flow --kernel hat --dx 1/8 --steps 3 --re {re}", figures="svg")
                for re in [20, 40]]
        run = self.plot(runs[0].out, runs[1].out)
        self.assertIn("'vorticity' is not overlaid", run.stdout)
        self.assertTrue((run.out / "forces.svg").exists())
        self.refuses("one run at a time", runs[0].out, runs[1].out, "--figure", "vorticity")
        self.refuses("only runs of one study", runs[0].out, NEW)

    def test_only_a_variable_that_the_script_reads_prevents_an_overlay(self):
        folder = self.copy(NEW, "run")
        record = json.loads((NEW / "run.json").read_text())
        for figure in record["figures"]:
            figure["variables"].update(unread=1, columns="err_F")
        (folder / "run.json").write_text(json.dumps(record))
        self.plot(NEW, folder, "--figure", "source")
        self.refuses("show different things", NEW, folder, "--figure", "errors")

    def test_the_first_release(self):
        run = self.plot(OLD)
        self.assertEqual({path.stem for path in run.out.glob("*.svg")},
                         {path.stem for path in OLD.glob("*.gp")})
        self.assertIn("(b) roma, h = 1/20", texts(run.out / "source.svg"))
        bare = self.copy(OLD, "bare")
        record = json.loads((bare / "run.json").read_text())
        record["files"] = [name for name in record["files"] if name.endswith(".csv")]
        (bare / "run.json").write_text(json.dumps(record))
        self.refuses("release 0.1.0 and has no .gp scripts", bare)

    def test_a_folders_script_is_never_run(self):
        folder = self.copy(OLD, "old")
        script = folder / "errors.gp"
        script.write_text(f"set print '{self.folder}/made'\n" + script.read_text())
        self.plot(folder, "--figure", "errors")
        self.assertFalse((self.folder / "made").exists())

    def test_a_description_names_no_path_and_no_command(self):
        for key, value in [("name", "../up"), ("name", "a'b"), ("script", "lesson.html"),
                           ("variables", {"target": "elsewhere.svg"}), ("variables", {"a;b": 1}),
                           ("series", [{"name": "a", "style": "1", "first": 0, "last": 1}])]:
            record = json.loads((NEW / "run.json").read_text())
            record["figures"][0][key] = value
            (self.folder / "run.json").write_text(json.dumps(record))
            self.refuses("describes a figure wrongly", self.folder)

    def test_refusals_change_nothing(self):
        folder = self.copy(NEW, "run")
        (self.folder / "link").symlink_to(folder)
        self.refuses("would replace the run", folder, out=self.folder / "link")
        self.assertEqual(contents(folder), contents(NEW))
        self.refuses("needs a folder")
        self.refuses("has no run.json", self.folder)
        self.refuses("did you mean 'source'", folder, "--figure", "sorce")
        self.refuses("each of the 2 folders", folder, NEW, "--label", "one")

    def test_another_runs_folder_is_refused_and_a_plots_is_added_to(self):
        other, figures = self.copy(OLD, "other"), self.folder / "figures"
        self.refuses("would replace the run", NEW, out=other)
        self.assertEqual(contents(other), contents(OLD))
        self.plot(NEW, "--figure", "errors", out=figures)
        first = (figures / "errors.svg").read_bytes()
        self.plot(NEW, "--figure", "source", out=figures)
        self.refuses("do not fit", NEW, "--figure", "errors", "--size", "40x30mm", out=figures)
        self.assertEqual((figures / "errors.svg").read_bytes(), first)
        self.assertTrue((figures / "source.svg").exists())

    def test_digits_after_punctuation_stay_digits(self):
        run = self.plot(NEW, "--figure", "errors", "--title", "Run #21;3 'a'4")
        self.assertIn("Run #21;3 'a'4", texts(run.out / "errors.svg"))

    def test_a_table_that_lacks_a_column_is_a_failure(self):
        folder = self.copy(NEW, "run")
        (folder / "errors.csv").write_text((NEW / "errors.csv").read_text().replace("err_", "x"))
        run = Run("plot", folder, "--figure", "errors", figures="svg")
        self.assertEqual(run.status, 2)
        self.assertIn("from these tables", run.stderr)

    def test_a_table_that_has_changed(self):
        folder = self.copy(NEW, "run")
        lines = (folder / "errors.csv").read_text().splitlines(keepends=True)
        (folder / "errors.csv").write_text("".join(lines).replace("hat", "cap"))
        self.assertIn("errors.csv has been edited", Run("plot", folder).stderr)
        (folder / "errors.csv").write_text("".join(lines[:-1]))
        self.refuses("lacks rows", folder, NEW)
        (folder / "errors.csv").write_text("".join(lines).replace("err_psi", "psi"))
        self.refuses("other columns", folder, NEW)
        (folder / "errors.csv").unlink()
        self.refuses("cannot read", folder)
