"""What the system tests share: running the built program, alone or under mpirun."""

import json
import os
import shutil
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("LEAPWISE_BUILD", ROOT / "build")).resolve()
PROGRAM = BUILD / "leapwise"
EXAMPLES = ROOT / "examples"
FIXTURES = ROOT / "tests" / "fixtures"
CASES = ROOT.parent / "shared" / "cases"
SANITIZED = os.environ.get("LEAPWISE_SANITIZED") == "1"

PROVED, BAD_INPUT, UNDECIDED, REFUTED = 0, 2, 3, 10
PATIENCE = 120  # Seconds, so that a hang fails the test. No test measures speed.

# Ranks talk through shared memory, and mpirun reaches them over loopback.
MPI_ENVIRONMENT = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_plm": "isolated",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    "OMPI_MCA_orte_execute_quiet": "1",
}
# hwloc's GL and OpenCL plugins would look for X servers and devices.
BASE_ENVIRONMENT = {"HWLOC_COMPONENTS": "-gl,-opencl"}

needs_cases = unittest.skipUnless(CASES.is_dir(), f"{CASES} is absent")


def needs_program(name):
    return unittest.skipUnless(shutil.which(name), f"{name} is not installed")


def environment(mpi=False, **extra):
    """The environment of a test's process."""
    variables = {**os.environ, **BASE_ENVIRONMENT}
    variables.pop("NO_COLOR", None)
    if mpi:
        # Open MPI does not free all that it allocates.
        variables.update(MPI_ENVIRONMENT, ASAN_OPTIONS="detect_leaks=0")
    return {**variables, **extra}


def start(*arguments, ranks=None, program=PROGRAM, env=None, **popen):
    """Starts the program, under mpirun if `ranks` is given. Pass the result to finish()."""
    launcher = ["mpirun", "-np", str(ranks)] if ranks else []
    defaults = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE,
                "encoding": "utf-8", "start_new_session": True, "cwd": ROOT}
    return subprocess.Popen([*launcher, program, *map(str, arguments)],
                            env=environment(bool(ranks), **(env or {})), **{**defaults, **popen})


class Result(subprocess.CompletedProcess):
    @property
    def objects(self):
        """Standard output, as one JSON object a line."""
        return [json.loads(line) for line in self.stdout.split("\n") if line]

    @property
    def json(self):
        (only,) = self.objects
        return only


def finish(process, stdin=None):
    """Waits for a process from start(), and ends it if it hangs."""
    with process:
        try:
            out, err = process.communicate(stdin, timeout=PATIENCE)
        except subprocess.TimeoutExpired:
            process.terminate()  # Lets mpirun end its ranks, which have their own groups.
            try:
                process.wait(5)
            except subprocess.TimeoutExpired:
                os.killpg(process.pid, signal.SIGKILL)
            raise
    return Result(process.args, process.returncode, out, err)


def leapwise(*arguments, stdin=None, **settings):
    """Runs the program to its end. Takes the settings of start()."""
    if stdin is not None:
        settings["stdin"] = subprocess.PIPE
    return finish(start(*arguments, **settings), stdin)


def mpirun(ranks, *arguments, **settings):
    return leapwise(*arguments, ranks=ranks, **settings)


class SystemTest(unittest.TestCase):
    """A test with a scratch folder of its own."""

    maxDiff = None

    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(prefix="leapwise-test-"))
        self.addCleanup(shutil.rmtree, self.folder)

    def write(self, name, content):
        """Writes text or bytes into the scratch folder, and returns the path."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def expect(self, status, *arguments, **settings):
        """Runs the program and checks its exit status."""
        result = leapwise(*arguments, **settings)
        self.assertEqual(result.returncode, status,
                         f"{result.args}\n{result.stdout}\n{result.stderr}")
        return result
