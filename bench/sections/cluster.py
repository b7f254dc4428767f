"""Two workers against one, the master's share, speculation, and each rank's memory."""

import json
import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from bench import checksum_pair, switch_pair
from bench.cases import EXAMPLES, OUTSIDE_CASES, named, switch_p4
from bench.generate import generate
from bench.report import MEBIBYTE, Report
from bench.runner import Run, Runner

Arguments = list[str | Path]
Workload = Callable[[Path, int], Arguments]  # From a folder and a size.

# Lower it to try the section out. The targets are for workloads of 10 s or more.
LEAST_SECONDS = float(os.environ.get("LEAPWISE_BENCH_SECONDS", 10))
TIMEOUT = 900
SWEEP_PAIRS, SWEEP_HEADERS = 50, 40
LARGE_PAIR_HEADERS, LARGE_PAIR_TEMPLATES = 100, 300_000


def mpirun(workers: int) -> list[str]:
    return ["env", "HWLOC_COMPONENTS=-gl,-opencl", "mpirun", "--allow-run-as-root",
            "--oversubscribe", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo",
            "--bind-to", "none", "-np", str(workers + 1)]


def on_threads(runner: Runner, arguments: Arguments, workers: int) -> Run:
    return runner.measure([*arguments, "--json", "-j", str(workers)], timeout=TIMEOUT)


def on_ranks(runner: Runner, arguments: Arguments, workers: int) -> Run:
    return runner.measure([*arguments, "--json", "-j", "1"], timeout=TIMEOUT,
                          launcher=mpirun(workers))


def statistics(run: Run) -> Any:
    return json.loads(run.output)["stats"]


def syntactic_pair(folder: Path, headers: int) -> Arguments:
    files = generate(folder, headers, seed=1)
    return ["check", files.graph, files.compiled, "--reach", "syntactic"]


def solver_bound_pair(folder: Path, kinds: int) -> Arguments:
    checksum_pair.write_files(folder, kinds)
    return ["check", folder / "folded.p4", folder / "carried.p4"]


def long_sweep(folder: Path, rows: int) -> Arguments:
    cases = []
    for seed in range(SWEEP_PAIRS):
        files = generate(folder / str(seed), SWEEP_HEADERS, seed)
        cases += [f"{files.graph}\t{files.compiled}\tproved",
                  f"{files.graph}\t{files.faulty}\trefuted"]
    lines = [f"row-{row}\t{cases[row % len(cases)]}\n" for row in range(rows)]
    (folder / "cases.tsv").write_text("name\tleft\tright\texpect\n" + "".join(lines))
    return ["sweep", folder / "cases.tsv"]


def long_enough(runner: Runner, workload: Workload, size: int,
                power: float) -> tuple[int, Arguments, Run]:
    """Grows the workload, whose time goes as size**power, until one worker needs LEAST_SECONDS."""
    while True:
        arguments = workload(runner.scratch / f"{workload.__name__}-{size}", size)
        alone = on_threads(runner, arguments, 1)
        if alone.seconds >= LEAST_SECONDS:
            return size, arguments, alone
        size = round(size * min(1.25 * LEAST_SECONDS / alone.seconds, 16) ** (1 / power))


def report_speedup(report: Report, name: str, one: Run, two: Run) -> None:
    ratio = one.seconds / two.seconds
    is_met = ratio >= 1.7 and not (one.timed_out or two.timed_out)
    report.line(f"  {name}", report.judge(f"{ratio:.2f} x", ">= 1.7 x", is_met)
                + f" {one.seconds:.1f} s against {two.seconds:.1f} s")


def compare_workers(runner: Runner, report: Report, arguments: Arguments,
                    alone: Run) -> dict[str, Run]:
    """Returns the runs with two workers."""
    pairs = {"threads": (alone, on_threads(runner, arguments, 2)),
             "mpirun": (on_ranks(runner, arguments, 1), on_ranks(runner, arguments, 2))}
    for name, (one, two) in pairs.items():
        report_speedup(report, name, one, two)
    return {name: two for name, (_, two) in pairs.items()}


def run_solver_bound(runner: Runner, report: Report) -> None:
    kinds, arguments, alone = long_enough(runner, solver_bound_pair, 16, power=1)
    report.line(f"{kinds:,} checksums, written two ways", "")
    for name, shared in compare_workers(runner, report, arguments, alone).items():
        spent = statistics(shared)
        share = spent["master_cpu_seconds"] / sum(one["busy_seconds"] for one in spent["workers"])
        report.line(f"  master's CPU time over workers', {name}",
                    report.judge(f"{share:.2%}", "<= 3%", share <= 0.03))
    report_speculation(runner, report, arguments, alone, "solver_queries")


def report_speculation(runner: Runner, report: Report, arguments: Arguments, alone: Run,
                       counter: str) -> None:
    few, many = statistics(alone)[counter], statistics(on_threads(runner, arguments, 16))[counter]
    extra = many / few - 1
    report.line(f"  more {counter.replace('_', ' ')} with 16 workers",
                report.judge(f"{extra:.1%}", "<= 10%", extra <= 0.1) + f" {many:,} against {few:,}")


def compare_syntactic(runner: Runner, report: Report, name: str, arguments: Arguments,
                      alone: Run) -> None:
    report.line(name, f"{statistics(alone)['template_pairs']:,} template pairs")
    compare_workers(runner, report, arguments, alone)
    report_speculation(runner, report, arguments, alone, "queries")


def run_vendor_pair(runner: Runner, report: Report) -> None:
    name = "switch.p4 --outputs --reach syntactic"
    if not OUTSIDE_CASES.is_dir():
        report.line(name, f"skipped: it needs {OUTSIDE_CASES}")
        return
    case = switch_p4()
    arguments: Arguments = ["check", case.folder / case.left, case.folder / case.right, "--outputs",
                            "-I", case.folder / "p4include", "--reach", "syntactic"]
    compare_syntactic(runner, report, name, arguments, on_threads(runner, arguments, 1))


def run_generated_switch(runner: Runner, report: Report) -> None:
    folder = runner.scratch / "switch"
    switch_pair.write_files(folder, 1)
    arguments: Arguments = ["check", folder / "source.p4", folder / "compiled.p4", "--outputs",
                            "--reach", "syntactic"]
    compare_syntactic(runner, report, "a generated switch, the same flags", arguments,
                      on_threads(runner, arguments, 1))


def run_speedups(runner: Runner, report: Report) -> None:
    report.heading("Two workers against one")
    run_vendor_pair(runner, report)
    run_generated_switch(runner, report)
    run_solver_bound(runner, report)
    rows, arguments, alone = long_enough(runner, long_sweep, 3000, power=1)
    report.line(f"a sweep of {rows:,} rows", "")
    compare_workers(runner, report, arguments, alone)


def rank_peaks(run: Run) -> list[int]:
    spent = statistics(run)
    return [spent["peak_rss_bytes"], *(one["peak_rss_bytes"] for one in spent["workers"])]


def describe_ranks(run: Run) -> str:
    peaks = ", ".join(f"{peak / MEBIBYTE:.0f}" for peak in rank_peaks(run))
    return f"{statistics(run)['template_pairs']:,} pairs; ranks {peaks} MiB"


def large_pair_run(runner: Runner) -> Run:
    headers = LARGE_PAIR_HEADERS
    while True:
        arguments = syntactic_pair(runner.scratch / f"large-{headers}", headers)
        run = on_ranks(runner, [*arguments, "--memory", "512M"], 2)
        if statistics(run)["template_pairs"] >= LARGE_PAIR_TEMPLATES:
            return run
        headers += headers // 2


def run_master_bound(runner: Runner, report: Report) -> None:
    """Its tasks take microseconds, so the master needs a core as much as a worker does."""
    report.heading("Where the master is the limit")
    arguments = syntactic_pair(runner.scratch / "master-bound", LARGE_PAIR_HEADERS)
    one, two = on_threads(runner, arguments, 1), on_threads(runner, arguments, 2)
    report.line(f"{LARGE_PAIR_HEADERS} headers, --reach syntactic",
                f"{one.seconds / two.seconds:.2f} x; {one.seconds:.1f} s against "
                f"{two.seconds:.1f} s, of which the master "
                f"{statistics(two)['master_cpu_seconds']:.1f} s")


def run_memory(runner: Runner, report: Report, names: Sequence[str]) -> None:
    report.heading("--reach syntactic under mpirun -np 3, with each rank's peak memory")
    for case in named(EXAMPLES / "cases.tsv", *names):
        run = on_ranks(runner, ["check", case.folder / case.left, case.folder / case.right,
                                *case.options, "--reach", "syntactic"], 2)
        report.cost(case.name, run, beside=describe_ranks(run))
    run = large_pair_run(runner)
    report.cost("a generated pair, --memory 512M", run, mebibytes=512, beside=describe_ranks(run))


def run(runner: Runner, report: Report) -> None:
    run_speedups(runner, report)
    run_master_bound(runner, report)
    run_memory(runner, report, ["datacenter", "service-provider"])
