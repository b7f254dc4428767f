"""Prints each figure beside its target, and counts the targets that are missed."""

from dataclasses import dataclass

from bench.cases import OUTSIDE_CASES
from bench.runner import Run

MEBIBYTE = 1 << 20
NAME_WIDTH = 44


def duration(run: Run) -> str:
    return f"> {run.seconds:.0f} s" if run.timed_out else f"{run.seconds:.3f} s"


@dataclass
class Report:
    met: int = 0
    missed: int = 0

    def heading(self, text: str) -> None:
        print(f"\n{text}", flush=True)

    def heading_for_outside_cases(self, text: str) -> bool:
        """Opens a part that needs other projects' files. Returns whether they are there."""
        self.heading(text)
        if not OUTSIDE_CASES.is_dir():
            print(f"  skipped: it needs {OUTSIDE_CASES}", flush=True)
        return OUTSIDE_CASES.is_dir()

    def line(self, name: str, text: str) -> None:
        print(f"  {name:<{NAME_WIDTH}} {text}".rstrip(), flush=True)

    def judge(self, figure: str, target: str, is_met: bool) -> str:
        """Counts one target, and returns its cell for line()."""
        self.met += is_met
        self.missed += not is_met
        return f"{figure:>9} {f'({target})':<13} {'met' if is_met else 'MISSED':<6}"

    def cost(self, name: str, run: Run, seconds: float | None = None,
             mebibytes: int | None = None, beside: str = "") -> None:
        """A run's time and peak memory, each against its target if it has one."""
        time, memory = duration(run), f"{run.peak_bytes / MEBIBYTE:.0f} MiB"
        if seconds is not None:
            time = self.judge(time, f"<= {seconds:g} s",
                              not run.timed_out and run.seconds <= seconds)
        if mebibytes is not None:
            memory = self.judge(memory, f"<= {mebibytes} MiB",
                                not run.timed_out and run.peak_bytes <= mebibytes * MEBIBYTE)
        self.line(name, f"{time.rjust(9):<30} {memory.rjust(9):<30} {beside}")
