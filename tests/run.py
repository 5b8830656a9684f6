"""Runs the unit tests and the command-line tests: run.py BUILD [--sanitized|--long] [PATTERN]

With --long it runs those of tests/long in their place. Each file of tests is a process of its own,
and as many run at once as there are cores."""
import io
import os
import subprocess
import sys
import time
import unittest
from concurrent.futures import ProcessPoolExecutor, as_completed

os.environ["IBSPEC_BUILD"] = sys.argv[1]
os.environ["OMP_NUM_THREADS"] = "1"  # unless a test asks for more
os.environ["OMPI_MCA_mpi_yield_when_idle"] = "1"
os.environ["OMPI_MCA_hwloc_base_binding_policy"] = "none"
sys.dont_write_bytecode = True
from harness import ALONE, BUILD, ROOT, launcher  # noqa: E402

DENSE = ["test_linalg", "test_svd", "test_shell_routes"]
DISTRIBUTED = ["test_dimensions", "test_moved_points",
               "test_poisson", "test_export", "test_design",
               "test_operators", "test_spectrum", "test_regularize",
               "test_regularize_settings", "test_regularize_shell", "test_flow"]
LONGEST = ["test_docs", "test_flow"]  # started first, so that neither is left to last
FOLDER = "long" if "--long" in sys.argv else "cli"


def ranks_of(name):
    """Four ranks are the fewest that make ScaLAPACK's grid more than one row."""
    return (1, 2, 3, 4) if name in DENSE else (1, 2, 3) if name in DISTRIBUTED else (1,)


def run_unit(name, ranks):
    """Returns the counts of passes, failures and skips, and what to show of a failure. A crash, on
    any rank, is a failure."""
    alone = {**ALONE, "OMP_NUM_THREADS": "2", "OMP_WAIT_POLICY": "passive"} if ranks == 1 else {}
    done = subprocess.run([*launcher(ranks), BUILD / "tests" / name], capture_output=True,
                          text=True, errors="replace", timeout=900, stdin=subprocess.DEVNULL,
                          env={**os.environ, **alone, "CMOCKA_MESSAGE_OUTPUT": "TAP"})
    lines = done.stdout.splitlines()
    passed = sum(line.startswith("ok ") for line in lines)
    crashed = done.returncode != 0 or not passed
    failed = max(sum(line.startswith("not ok ") for line in lines), crashed)
    return (passed, failed, 0), (done.stdout + done.stderr) * bool(failed)


def run_module(name):
    suite = unittest.defaultTestLoader.discover(ROOT / "tests" / FOLDER, f"{name}.py")
    log = io.StringIO()
    result = unittest.TextTestRunner(log).run(suite)
    broken = {getattr(test, "test_case", test).id() for test, _ in result.failures + result.errors}
    passed = max(0, result.testsRun - len(broken) - len(result.skipped))
    notes = "".join(f"  skipped: {reason}\n" for reason in {why for _, why in result.skipped})
    return (passed, len(broken), len(result.skipped)), log.getvalue() if broken else notes


def report(title, job, *arguments):
    start = time.monotonic()
    counts, text = job(*arguments)
    return counts, f"{title}: {counts[0]} ok in {time.monotonic() - start:.0f} s\n{text}"


def main():
    pattern = next((word for word in sys.argv[2:] if not word.startswith("--")), "")
    modules, units = (sorted(path.stem for path in (ROOT / "tests").glob(files)
                             if pattern in path.stem)
                      for files in [f"{FOLDER}/test_*.py", "test_*.c"])
    jobs = [(f"{FOLDER}/{name}", run_module, name)
            for name in sorted(modules, key=lambda name: name not in LONGEST)
            if "--sanitized" not in sys.argv or name == "test_leaks"]
    jobs += [(f"{name} on {ranks} rank{'s' * (ranks > 1)}", run_unit, name, ranks)
             for name in units if FOLDER == "cli"
             for ranks in ranks_of(name)]
    totals = [0, 0, 0]
    with ProcessPoolExecutor(min(8, len(os.sched_getaffinity(0)))) as pool:
        for future in as_completed([pool.submit(report, *job) for job in jobs]):
            counts, text = future.result()
            totals = [total + count for total, count in zip(totals, counts)]
            print(text, end="", flush=True)
    passed, failed, skipped = totals
    print(f"{skipped} skipped\n" * bool(skipped) + f"{passed} passed, {failed} failed")
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    sys.exit(main())
