"""Measures whole processes against the project's targets. Run it on an idle machine.

A wrong verdict gives exit status 1. A missed target is marked, and does not.
"""

import argparse
import os
import platform
import sys
import tempfile
from pathlib import Path

from bench.cases import ROOT
from bench.report import Report
from bench.runner import Runner, WrongAnswer
from bench.sections import SECTIONS


def parse_arguments() -> argparse.Namespace:
    listing = "\n".join(f"  {name:<12}{module.__doc__}" for name, module in SECTIONS.items())
    parser = argparse.ArgumentParser(prog="python3 -m bench", description=__doc__,
                                     epilog=f"sections:\n{listing}",
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help="default: all")
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="the build folder")
    arguments = parser.parse_args()
    for name in arguments.sections:
        if name not in SECTIONS:
            parser.error(f"unknown section {name!r}; choose from {', '.join(SECTIONS)}")
    for program in ("leapwise", "bench/leapwise_measure"):
        if not (arguments.build / program).is_file():
            parser.error(f"{arguments.build / program} is not built; run `make bench`")
    return arguments


def processor() -> str:
    for line in Path("/proc/cpuinfo").read_text().splitlines():
        if line.startswith("model name"):
            return line.partition(":")[2].strip()
    return platform.machine()


def main() -> int:
    arguments = parse_arguments()
    print(f"{processor()}, {len(os.sched_getaffinity(0))} cores, "
          f"load {os.getloadavg()[0]:.1f}. Wall time and peak resident memory.")
    report = Report()
    wrong = 0
    with tempfile.TemporaryDirectory(prefix="leapwise-bench-") as scratch:
        runner = Runner(arguments.build.resolve(), Path(scratch))
        for name in arguments.sections or SECTIONS:
            try:
                SECTIONS[name].run(runner, report)
            except WrongAnswer as error:
                print(f"WRONG ANSWER in section {name}: {error}", flush=True)
                wrong += 1
    print(f"\n{report.met} targets met, {report.missed} missed, {wrong} wrong answers.")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
