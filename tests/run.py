"""Runs the unit tests and the command-line tests: run.py BUILD [--units] [PATTERN]"""
import os
import subprocess
import sys
import unittest

os.environ["IBSPEC_BUILD"] = sys.argv[1]
sys.dont_write_bytecode = True
from harness import ALONE, BUILD, ROOT, launcher  # noqa: E402

DISTRIBUTED = ["test_operators", "test_spectrum", "test_regularize", "test_flow"]


def run_unit(name, ranks):
    """Returns the counts of passes and failures. A crash, on any rank, is a failure."""
    alone = ALONE if ranks == 1 else {}
    done = subprocess.run([*launcher(ranks), BUILD / "tests" / name], capture_output=True,
                          text=True, errors="replace", timeout=900, stdin=subprocess.DEVNULL,
                          env={**os.environ, **alone, "CMOCKA_MESSAGE_OUTPUT": "TAP"})
    lines = done.stdout.splitlines()
    passed = sum(line.startswith("ok ") for line in lines)
    failed = max(sum(line.startswith("not ok ") for line in lines), done.returncode != 0)
    print(f"{name} on {ranks} rank{'s' * (ranks > 1)}: {passed} ok", flush=True)
    if failed or not passed:
        print(done.stdout, done.stderr)
    return passed, max(failed, not passed)


def main():
    pattern = next((word for word in sys.argv[2:] if word != "--units"), "")
    names = sorted(path.stem for path in (ROOT / "tests").glob("test_*.c") if pattern in path.stem)
    counts = [run_unit(name, ranks) for name in names
              for ranks in ((1, 2, 3) if name in DISTRIBUTED else (1,))]
    passed, failed, skipped = sum(c[0] for c in counts), sum(c[1] for c in counts), 0
    if "--units" not in sys.argv:
        suite = unittest.defaultTestLoader.discover(ROOT / "tests" / "cli", f"test_*{pattern}*.py")
        result = unittest.TextTestRunner(sys.stdout).run(suite)
        broken = {getattr(test, "test_case", test).id()
                  for test, _ in result.failures + result.errors}
        skipped = len(result.skipped)
        passed, failed = passed + result.testsRun - len(broken) - skipped, failed + len(broken)
    print(f"{passed} passed, {failed} failed" + f", {skipped} skipped" * bool(skipped))
    return 1 if failed or not passed else 0


if __name__ == "__main__":
    sys.exit(main())
