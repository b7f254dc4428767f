"""The real scheduler over a simulated network of 4 to 1,024 workers; draws scaling.svg."""

import json
import os
import subprocess
from typing import Any

from bench.report import Report
from bench.runner import Runner, WrongAnswer
from bench.scaling_plot import Curve, Point, draw
from bench.sections.cluster import LEAST_SECONDS, Arguments, solver_bound_pair, syntactic_pair

WORKERS = (1, 4, 8, 16, 32, 64, 128, 256, 512, 1024)
# One process holds every worker's copy of the problem, so the size must also fit this machine.
BYTES_PER_KIND = 6 << 20
FREE_BYTES = os.sysconf("SC_AVPHYS_PAGES") * os.sysconf("SC_PAGESIZE")
KINDS = max(16, min(round(100 * LEAST_SECONDS), FREE_BYTES // 2 // BYTES_PER_KIND))
HEADERS = round(16 * LEAST_SECONDS ** 0.5)


def simulate(runner: Runner, check: Arguments) -> list[Any]:
    command = [runner.build / "bench" / "leapwise_simulate", *check[1:], *map(str, WORKERS)]
    ended = subprocess.run(command, capture_output=True, text=True, check=False)
    runs = [json.loads(line) for line in ended.stdout.splitlines()]
    if [run["verdict"] for run in runs] != ["proved"] * len(WORKERS):
        raise WrongAnswer(f"the simulation did not prove its pair\n{ended.stdout}{ended.stderr}")
    return runs


def report_curve(report: Report, name: str, runs: list[Any]) -> Curve:
    curve = Curve(name, [Point(run["workers"], runs[0]["seconds"] / run["seconds"],
                               run["master_seconds"] / run["seconds"]) for run in runs])
    report.line(name, curve.verdict())
    for point, run in zip(curve.points, runs):
        report.line(f"  {point.workers:>5,} workers",
                    f"{run['seconds']:9.3f} s {point.speedup:7.1f} x   master "
                    f"{point.master_load:4.0%} busy   {run['queries']:,} queries")
    return curve


def run(runner: Runner, report: Report) -> None:
    report.heading("Simulation: simulated time, from recorded task costs")
    subprocess.run(["cmake", "--build", runner.build, "--target", "leapwise_simulate"],
                   stdout=subprocess.DEVNULL, check=True)
    workloads = {
        f"{KINDS:,} checksums, solver-bound": solver_bound_pair(runner.scratch / "kinds", KINDS),
        f"{HEADERS:,} headers, --reach syntactic":
            syntactic_pair(runner.scratch / "headers", HEADERS)}
    curves = []
    for name, check in workloads.items():
        runs = simulate(runner, check)
        curves.append(report_curve(report, name, runs))
    picture = runner.build / "scaling.svg"
    picture.write_text(draw(curves, runs[0]["latency_seconds"]))
    report.line("the plot, for docs/scaling.svg", str(picture))
