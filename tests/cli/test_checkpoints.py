"""Stopping a flow in every way, and carrying on."""
import random
import resource
import shutil
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

import h5py
from numpy.testing import assert_allclose

from harness import DATA, PROGRAM, Run, column

FLOW = "flow --kernel roma --dx 4/64 --threads 1"
VERSION_1 = "flow --kernel roma --dx 4/16 --levels 2 --dt 0.025"


class Checkpoints(unittest.TestCase):
    def setUp(self):
        self.out = Path(tempfile.mkdtemp(prefix="ibspec-"))
        self.addCleanup(shutil.rmtree, self.out)
        self.checkpoint = self.out / "checkpoint.h5"

    def run_here(self, line, **options):
        return Run(line, out=self.out, **options)

    def start(self, line):
        """Returns once the run has left a new checkpoint."""
        def stamp():
            return self.checkpoint.exists() and self.checkpoint.stat().st_mtime_ns
        before = stamp()
        process = subprocess.Popen([PROGRAM, *line.split(), "--out", self.out, "--format", "none"],
                                   stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
        self.addCleanup(process.kill)
        while stamp() == before and process.poll() is None:
            time.sleep(0.002)
        return process

    def saved_steps(self):
        with h5py.File(self.checkpoint) as file:
            return int(file.attrs["steps"])

    def assert_same(self, resumed, unbroken):
        for table, names in [("forces", "step cd cl cm"), ("stress", "fx fy fx_filtered")]:
            for name in names.split():
                assert_allclose(column(resumed.table(table), name),
                                column(unbroken.table(table), name), rtol=1e-10, atol=1e-10)

    def assert_fails(self, run, status, words):
        self.assertEqual((run.status, run.stderr.count("ibspec:")), (status, 1), run.stderr)
        self.assertIn(words, run.stderr)

    def test_a_resumed_run_equals_an_unbroken_one_on_any_ranks(self):
        for forcing in ["projection", "explicit", "direct", "corrected"]:
            line = f"flow --kernel roma,hat --dx 4/64 --forcing {forcing}"
            self.run_here(f"{line} --steps 7 --overwrite", ranks=3)
            self.run_here(f"{line} --steps 20 --resume", ranks=2)
            line += " --steps 40"
            self.assert_same(self.run_here(line + " --resume"), Run(line))

    def test_kill_at_any_moment(self):
        chance = random.Random(1)
        for flow, kills in [(FLOW, 6), (f"{FLOW} --forcing corrected", 2)]:
            shutil.rmtree(self.out)
            for _ in range(kills):
                process = self.start(f"{flow} --steps 1000000 --checkpoint-every 3 --resume")
                time.sleep(chance.uniform(0, 0.05))
                process.kill()
                process.communicate()
            line = f"{flow} --steps {self.saved_steps() + 5}"
            self.assert_same(self.run_here(line + " --resume"), Run(line))
            self.assertEqual(list(self.out.glob("*.part")), [])

    def test_signals_stop_at_a_checkpoint(self):
        for number in [signal.SIGINT, signal.SIGTERM]:
            process = self.start(f"{FLOW} --steps 1000000 --checkpoint-every 200 --resume")
            self.assert_fails(self.run_here(f"{FLOW} --overwrite"), 2, "another flow is running")
            process.send_signal(number)
            message = process.communicate()[1]
            self.assertIn(f"at step {self.saved_steps()} of", message)
            self.assertEqual(process.returncode, 1)
            rows = (self.out / "forces.csv").read_text().splitlines()
            self.assertEqual(len(rows), 1 + self.saved_steps())

    def test_another_flow_is_refused(self):
        self.run_here(f"{FLOW} --steps 5")
        before = self.checkpoint.read_bytes()
        self.assert_fails(self.run_here(f"{FLOW} --steps 9"), 2, "--resume")
        self.assert_fails(self.run_here(f"{FLOW} --steps 4 --resume"), 2, "past the end")
        for change, cause in [("--re 100", "reynolds is 200, not 100"), ("--cfl 0.2", "its dt"),
                              ("--levels 3", "its levels"), ("--kick 0", "its kick"),
                              ("--nest-about 0.5,0", "nesting_x"), ("--forcing direct", "forcing"),
                              ("--shift 0.01,0", "other points"), ("--points 40", "its points"),
                              ("--forcing direct", "forcing is projection, not direct")]:
            self.assert_fails(self.run_here(f"{FLOW} --steps 9 --resume {change}"), 2, cause)
        self.assertEqual(self.checkpoint.read_bytes(), before)

    def test_damage_is_refused_or_harmless(self):
        line = f"{VERSION_1} --steps 9 --resume"
        whole, unbroken = (DATA / "checkpoint_v1.h5").read_bytes(), Run(line)
        for cut in [b"", b"not HDF5", whole[:-100]]:
            self.checkpoint.write_bytes(cut)
            self.assert_fails(self.run_here(line), 2, "damaged")
        refused = 0
        for at in range(50, len(whole), len(whole) // 20):
            self.checkpoint.write_bytes(whole[:at] + bytes([whole[at] ^ 16]) + whole[at + 1:])
            run = self.run_here(line)
            refused += run.status != 0
            self.assert_fails(run, 2, "damaged") if run.status else self.assert_same(run, unbroken)
        self.assertGreater(refused, 10)

    def test_version_1_opens_and_a_later_one_is_refused(self):
        shutil.copy(DATA / "checkpoint_v1.h5", self.checkpoint)
        self.assertEqual(self.saved_steps(), 5)
        line = f"{VERSION_1} --steps 9 --resume"
        self.assert_same(self.run_here(line), Run(line))
        with h5py.File(self.checkpoint, "r+") as file:
            file.attrs["format_version"] = 99.0
        self.assert_fails(self.run_here(line), 2, "format version 99")

    def test_a_full_disk_keeps_the_last_checkpoint(self):
        self.run_here(f"{FLOW} --steps 5")
        limit = self.checkpoint.stat().st_size // 2
        run = self.run_here(f"{FLOW} --steps 9 --resume", preexec_fn=lambda: resource.setrlimit(
            resource.RLIMIT_FSIZE, (limit, limit)))
        self.assert_fails(run, 1, "cannot write")
        self.assertEqual((self.saved_steps(), list(self.out.glob("*.part"))), (5, []))

    def test_a_blow_up_keeps_the_last_good_checkpoint(self):
        for ranks in [1, 2]:
            run = self.run_here(f"{FLOW} --cfl 1.5 --re 1e4 --checkpoint-every 1 --overwrite",
                                ranks=ranks)
            self.assert_fails(run, 1, f"blew up at step {self.saved_steps() + 1} ")
            self.assertRegex(run.stderr, "CFL number of .*try a time step of 0.00")
            self.assertNotIn("nan", (self.out / "forces.csv").read_text())
            self.assertEqual(run.stdout, "")
