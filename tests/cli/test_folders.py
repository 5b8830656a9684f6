"""A folder that is used again holds one run's results, and all of the user's own files."""
import fcntl
import json
import os
import resource
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

import h5py
from numpy.testing import assert_allclose

from harness import DATA, Run, column

FLOW = "flow --kernel roma --dx 4/32"
WING = "flow --kernel roma --dx 1/12 --body naca:0012 --angle 8 --re 100 --levels 2"
OWN = ["checkpoint_keep.h5", "checkpoint-100.h5", "checkpoint_old.h5.part", "fields_1.vti",
       "fields_000000002_notes.vti", "exact.csv", "notes.txt", ".notes.1.part"]


class Folder(unittest.TestCase):
    def setUp(self):
        self.home = Path(tempfile.mkdtemp(prefix="ibspec-"))
        self.addCleanup(shutil.rmtree, self.home)
        self.out = self.home / "out"
        self.out.mkdir()
        self.checkpoint = self.out / "checkpoint.h5"

    def run_here(self, line, **options):
        return Run(line, out=self.out, **options)

    def succeed(self, line, **options):
        run = self.run_here(line, **options)
        self.assertEqual(run.status, 0, run.stderr)
        return run

    def contents(self):
        return {path.name: path.read_bytes() for path in self.out.iterdir()}

    def assert_refused_harmlessly(self, line, words, **options):
        before, run = self.contents(), self.run_here(line, **options)
        self.assertEqual((run.status, run.stderr.count("ibspec:")), (2, 1), run.stderr)
        self.assertIn(words, run.stderr)
        self.assertTrue(self.contents() == before)

    def assert_holds_only(self, line, *others, **options):
        """The folder holds what `line` would write in a new one."""
        fresh = Run(line, **options)
        self.assertEqual(set(self.contents()), {*os.listdir(fresh.out), *others})

    def assert_same_forces(self, resumed, unbroken):
        for name in ["h", "step", "cd", "cl"]:
            assert_allclose(column(resumed.table("forces"), name),
                            column(unbroken.table("forces"), name), rtol=1e-9, atol=1e-10)


class Reuse(Folder):
    def test_the_last_runs_tables_and_figures_go(self):
        self.succeed("solve --kernel hat --dx 1/20,1/40", figures="svg,png")
        for line, figures, ranks in [("solve --kernel hat --dx 1/20", "svg", 1),
                                     ("kernels", "none", 3)]:
            self.succeed(line, figures=figures, ranks=ranks)
            self.assert_holds_only(line, figures=figures)

    def test_a_folder_of_the_first_release_is_cleared_too(self):
        shutil.copy(DATA / "run_v1.json", self.out / "run.json")
        for name in ["errors.csv", "source.csv", "mine.csv"]:
            (self.out / name).write_text("a,b\n")
        self.succeed("kernels")
        self.assert_holds_only("kernels", "mine.csv")

    def test_the_users_own_files_stay(self):
        self.succeed("flow --kernel roma,hat --dx 4/32 --steps 4 --fields-every 2", figures="svg")
        for name in OWN:
            shutil.copy(self.checkpoint, self.out / name)
        kept = {name: self.checkpoint.read_bytes() for name in OWN}
        self.succeed("flow --resume --steps 6")
        self.succeed(f"{FLOW} --steps 3 --overwrite")
        self.assert_holds_only(f"{FLOW} --steps 3", *OWN)
        self.assertTrue(kept.items() <= self.contents().items())

    def test_a_copy_of_a_checkpoint_does_not_block_a_new_run(self):
        shutil.copy(DATA / "checkpoint_v1.h5", self.out / "checkpoint_keep.h5")
        self.succeed(f"{FLOW} --steps 3")

    def test_an_edited_file_stays(self):
        self.succeed("kernels", figures="svg")
        with open(self.out / "kernels.gp", "a") as script:
            script.write("# mine\n")
        run = self.succeed("kernels")
        self.assertIn("kernels.gp is from an earlier run, but has been edited", run.stderr)
        self.assert_holds_only("kernels", "kernels.gp")

    def test_another_study_leaves_a_flow_able_to_resume(self):
        self.succeed(f"{FLOW} --steps 4 --fields-every 2")
        self.assertIn("checkpoints of a flow", self.succeed("kernels").stderr)
        self.assert_holds_only("kernels", "checkpoint.h5", "resume.json")
        self.assert_same_forces(self.succeed("flow --resume"), Run(f"{FLOW} --steps 4"))

    def test_a_run_that_reads_the_last_ones_table_keeps_its_files_for_now(self):
        self.succeed("solve --kernel roma --dx 1/20")
        before = self.contents()
        self.succeed("filter source.csv --columns f", cwd=self.out)
        del before["run.json"]
        self.assertTrue(before.items() <= self.contents().items())
        self.succeed("kernels")
        self.assert_holds_only("kernels")

    def test_an_input_is_not_written_over(self):
        (self.out / "points.csv").write_text("x,y\n0,0\n1,-0.2\n1.3,0\n1,0.2\n0,0\n")
        self.assert_refused_harmlessly("body points.csv", "would replace the input", cwd=self.out)

    def test_a_record_cannot_name_a_file_outside(self):
        self.succeed("kernels")
        record = json.loads((self.out / "run.json").read_text())
        (self.home / "mine.csv").write_text("a\n")
        (self.out / "run.json").write_text(json.dumps({**record, "files": ["../mine.csv"]}))
        self.succeed("kernels")
        self.assertTrue((self.home / "mine.csv").exists())

    def test_a_failed_write_leaves_the_last_run_whole(self):
        self.succeed("solve --kernel hat --dx 1/20")
        before = self.contents()
        run = self.run_here("solve --dx 1/80", preexec_fn=lambda: resource.setrlimit(
            resource.RLIMIT_FSIZE, (50000, 50000)))
        self.assertEqual(run.status, 1)
        self.assertTrue(self.contents() == before)

    def test_no_study_runs_in_the_folder_of_a_running_flow(self):
        lock = os.open(self.out, os.O_RDONLY)
        self.addCleanup(os.close, lock)
        fcntl.flock(lock, fcntl.LOCK_EX)
        self.assert_refused_harmlessly("kernels", "another flow is running")
        fcntl.flock(lock, fcntl.LOCK_SH)
        self.assert_refused_harmlessly(f"{FLOW} --steps 1", "another study is running")
        self.succeed("kernels")

    def test_frames_after_the_checkpoint_go(self):
        self.succeed(f"{FLOW} --steps 4 --fields-every 2")
        early = self.checkpoint.read_bytes()
        self.succeed("flow --resume --steps 12")
        self.checkpoint.write_bytes(early)
        run = self.succeed("flow --resume --steps 7", ranks=2)
        self.assert_holds_only(f"{FLOW} --steps 7 --fields-every 2")
        self.assertEqual({*run.record()["files"], "run.json"}, set(self.contents()))
        series = ElementTree.parse(self.out / "fields.pvd").findall(".//DataSet")
        assert_allclose([80 * float(entry.get("timestep")) for entry in series], [2, 4, 6, 7])


class Resume(Folder):
    def test_a_damaged_checkpoint_costs_nothing_more(self):
        self.succeed("flow --kernel roma,hat --dx 4/32 --steps 5", figures="svg")
        for name in ["checkpoint.h5", "checkpoint-2.h5"]:
            path = self.out / name
            whole = path.read_bytes()
            with h5py.File(path) as file:
                places = [array.id.get_chunk_info(0).byte_offset + 9 for array in file.values()]
            self.assertEqual(len(places), 7)
            for at in places:
                path.write_bytes(whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1:])
                self.assert_refused_harmlessly("flow --resume --steps 9", f"{name}: it is damaged")
            path.write_bytes(whole)

    def test_a_checkpoint_in_use_is_not_called_damaged(self):
        self.succeed(f"{FLOW} --steps 5")
        with h5py.File(self.checkpoint, "r+"):
            self.assert_refused_harmlessly("flow --resume", "another program has it open")
            left_open = self.checkpoint.read_bytes()
        with h5py.File(self.checkpoint):
            self.succeed("flow --resume --steps 6")
        self.checkpoint.write_bytes(left_open)
        self.assert_refused_harmlessly("flow --resume", "h5clear -s")
        subprocess.run(["h5clear", "-s", self.checkpoint], check=True)
        self.succeed("flow --resume --steps 6")

    def test_no_option_need_be_typed_again(self):
        (self.home / "kite.txt").write_text("0 0\n1 -0.2\n1.3 0\n1 0.2\n0 0\n")
        line = ("flow --define-kernel tent:1.5:1.5-r --kernel tent,roma --dx 1/8,1/16 --re 70 "
                "--body kite.txt --angle 9 --body circle:0.3 --shift 0.5,1 --spacing 1.3 --dt 0.01 "
                "--levels 2 --forcing explicit --regularize filter:2 --steps ")
        first = self.succeed(line + "3", cwd=self.home).table("stress")
        self.assertEqual(self.succeed("flow --resume").table("stress"), first)
        resumed, unbroken = self.succeed("flow --resume --until 0.08", ranks=3), \
            Run(line + "8", cwd=self.home)
        self.assert_same_forces(resumed, unbroken)
        assert_allclose(column(resumed.table("stress"), "fx_filtered"),
                        column(unbroken.table("stress"), "fx_filtered"), atol=1e-7)

    def test_a_shape_is_not_taken_for_a_folder_of_its_name(self):
        (self.home / "naca").mkdir()
        self.succeed(f"{WING} --steps 2", cwd=self.home)
        self.assert_same_forces(self.succeed("flow --resume --steps 4", cwd=self.home),
                                Run(f"{WING} --steps 4"))

    def test_a_stopped_run_goes_on_to_its_own_end(self):
        self.succeed(f"{WING} --steps 4")
        early = self.checkpoint.read_bytes()
        self.succeed(f"{WING} --steps 9 --overwrite")
        self.checkpoint.write_bytes(early)
        self.assert_same_forces(self.succeed("flow --resume"), Run(f"{WING} --steps 9"))

    def test_a_whole_command_means_what_it_says(self):
        line = "flow --case rotating --kernel hat --dx 5/20"
        self.succeed(f"{line} --steps 4 --fields-every 2")
        self.assertEqual(self.succeed(f"{line} --resume").table("final")[0]["t"], 4.5)
        self.assertEqual(len(list(self.out.glob("*.vtm"))), 2)
        self.checkpoint.unlink()
        self.assert_same_forces(self.succeed(f"{FLOW} --steps 3 --resume"),
                                Run(f"{FLOW} --steps 3"))

    def test_a_bare_checkpoint_of_the_first_release_is_enough(self):
        shutil.copy(DATA / "checkpoint_v1.h5", self.checkpoint)
        self.assert_same_forces(self.succeed("flow --resume --steps 9"),
                                Run("flow --kernel roma --dx 4/16 --levels 2 --dt 0.025 --steps 9"))

    def test_a_wing_of_the_first_release_keeps_its_kick_and_its_boxes(self):
        """That release kicked every body, and fitted a box to each spacing."""
        line = "flow --kernel roma --dx 1/4,1/6 --body plate:1 --angle 10 --levels 2 --steps 6"
        for retyped in [line, "flow --steps 6"]:
            shutil.rmtree(self.out)
            shutil.copytree(DATA / "flow_v1", self.out)
            resumed = self.succeed(retyped + " --resume")
            stored = json.loads((DATA / "flow_v1/run.json").read_text())["parameters"]["cases"]
            self.assertNotEqual(stored[0]["domain"], stored[1]["domain"])
            for case in stored:
                box, about = (",".join(map(repr, case[name])) for name in ["domain", "nest-about"])
                unbroken = Run(line.replace("1/4,1/6", repr(case["h"])), "--kick", 1,
                               "--domain", box, "--nest-about", about)
                assert_allclose(column(resumed.table("forces", h=case["h"]), "cl"),
                                column(unbroken.table("forces"), "cl"), rtol=1e-9)

    def test_resume_json_version_1_opens_and_a_later_one_is_refused(self):
        shutil.copy(DATA / "checkpoint_v1.h5", self.checkpoint)
        shutil.copy(DATA / "resume_v1.json", self.out / "resume.json")
        self.assertEqual(self.succeed("flow --resume").table("final")[0]["steps"], 9)
        record = json.loads((self.out / "resume.json").read_text())
        (self.out / "resume.json").write_text(json.dumps({**record, "format_version": 99}))
        self.assert_refused_harmlessly("flow --resume", "format version 99")
