"""Runs fuzz targets side by side, and prints what each cost and found.

Corpora, logs and findings stay in BUILD/fuzz/TARGET, and a later run goes on from them. A target
that finds something is started again, until its time is up."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from seeds import LARGEST_SEED, ROOT, text_seeds, write_seeds

FLAGS = [f"-max_len={2 * LARGEST_SEED}", "-len_control=100", "-timeout=120", "-rss_limit_mb=1536",
         "-malloc_limit_mb=512", "-print_final_stats=1", "-report_slow_units=20"]
ASAN_OPTIONS = "quarantine_size_mb=16:malloc_context_size=4:allocator_release_to_os_interval_ms=-1"
MOST_FINDINGS = 20
COPIES = {"p4": 6}  # Processes that share one corpus.


def run_once(program, target, folder, seconds):
    """Returns whether it ended well, its CPU seconds and its executions."""
    with tempfile.TemporaryDirectory() as scratch, tempfile.NamedTemporaryFile(
            "w+", errors="replace", dir=folder, prefix="log-", delete=False) as log:
        variables = {"ASAN_OPTIONS": ASAN_OPTIONS, **os.environ, "TMPDIR": scratch,
                     "LEAPWISE_FUZZ_TARGET": target, "LEAPWISE_FUZZ_SEEDS": str(folder / "corpus")}
        process = subprocess.Popen(
            [program, *FLAGS, f"-max_total_time={seconds}", f"-artifact_prefix={folder}/found/",
             folder / "corpus"], env=variables, cwd=ROOT, stdout=log, stderr=log)
        _, process.returncode, usage = os.wait4(process.pid, 0)
        log.seek(0)
        executions = re.findall(r"number_of_executed_units: (\d+)", log.read())
    return process.returncode == 0, usage.ru_utime + usage.ru_stime, sum(map(int, executions))


def run_until(deadline, program, target, folder):
    runs = []
    while len(runs) < MOST_FINDINGS and deadline - time.monotonic() >= 1:
        runs.append(run_once(program, target, folder, round(deadline - time.monotonic())))
    return runs, time.monotonic()


def main():
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("build", type=Path)
    arguments.add_argument("seconds", type=int)
    arguments.add_argument("targets", nargs="*", help="default: all")
    given = arguments.parse_args()
    program, home = given.build.resolve() / "leapwise_fuzz", given.build.resolve() / "fuzz"
    targets = given.targets or subprocess.check_output([program], text=True).split()
    seeds = text_seeds()
    for target in targets:
        for part in "corpus", "found":
            (home / target / part).mkdir(parents=True, exist_ok=True)
        write_seeds(home / target / "corpus", seeds.get(target, []))
    os.nice(19)
    started, failures = time.monotonic(), 0
    with ThreadPoolExecutor(len(targets) + sum(COPIES.values())) as pool:
        jobs = {target: [pool.submit(run_until, started + given.seconds, program, target,
                                     home / target) for _ in range(COPIES.get(target, 1))]
                for target in targets}
        print(f"{'target':14}{'wall s':>8}{'CPU s':>8}{'executions':>12}{'failures':>10}")
        for target, copies in jobs.items():
            ends_well, cpu, executions = zip(*[run for job in copies for run in job.result()[0]])
            wall = max(job.result()[1] for job in copies) - started
            print(f"{target:14}{wall:8.0f}{sum(cpu):8.0f}{sum(executions):12}"
                  f"{ends_well.count(False):10}")
            failures += ends_well.count(False)
    return f"The inputs that failed are in {home}/*/found." if failures else 0


if __name__ == "__main__":
    sys.exit(main())
