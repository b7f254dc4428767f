"""Runs the program as a whole process, measures it and checks its verdict."""

import json
import os
import shlex
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from bench.cases import STATUS_OF, Case

REPEATS = 5  # A quick command is run this often, and the median run counts.
QUICK_SECONDS = 0.5


class WrongAnswer(Exception):
    """The program did not end as it must."""


@dataclass(frozen=True)
class Run:
    status: int
    timed_out: bool
    seconds: float
    cpu_seconds: float
    peak_bytes: int  # Of the largest process.
    output: str
    errors: str


def keep_to_one_core() -> None:
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})


@dataclass(frozen=True)
class Runner:
    build: Path
    scratch: Path

    def once(self, arguments: Sequence[str | Path], *, folder: Path | None = None,
             timeout: int = 120, one_core: bool = False, launcher: Sequence[str] = ()) -> Run:
        """Runs `launcher leapwise arguments` and accepts any outcome."""
        report = self.scratch / "cost.json"
        ended = subprocess.run(
            [self.build / "bench" / "leapwise_measure", report, str(timeout), *launcher,
             self.build / "leapwise", *arguments],
            cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=True,
            preexec_fn=keep_to_one_core if one_core else None)
        return Run(**json.loads(report.read_text()), output=ended.stdout, errors=ended.stderr)

    def measure(self, arguments: Sequence[str | Path], statuses: Sequence[int] = (0,), *,
                folder: Path | None = None, timeout: int = 120, one_core: bool = False,
                launcher: Sequence[str] = ()) -> Run:
        """The median run. Each must time out, or end with one of the statuses."""
        runs: list[Run] = []
        while not runs or (len(runs) < REPEATS and runs[0].seconds < QUICK_SECONDS):
            run = self.once(arguments, folder=folder, timeout=timeout, one_core=one_core,
                            launcher=launcher)
            if not run.timed_out and run.status not in statuses:
                raise WrongAnswer(f"leapwise {shlex.join(map(str, arguments))} ended with "
                                  f"{run.status}\n{run.output[-2000:]}{run.errors[-2000:]}")
            runs.append(run)
        return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]

    def check(self, case: Case, *flags: str | Path, timeout: int = 120,
              one_core: bool = False) -> Run:
        return self.measure(["check", case.left, case.right, *case.options, *flags],
                            [STATUS_OF[case.expect]], folder=case.folder, timeout=timeout,
                            one_core=one_core)
