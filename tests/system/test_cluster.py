"""Checks over many workers and hosts, and checks that are killed, stopped or starved."""

import os
import random
import resource
import shutil
import signal
import subprocess
import time
import unittest

from harness import (BAD_INPUT, BUILD, EXAMPLES, PROGRAM, PROVED, REFUTED, ROOT, UNDECIDED,
                     SystemTest, environment, finish, leapwise, needs_program, start)
from workloads import endless_pair, ranks_of, solver_bound_files, wait_until

from bench.generate import generate

FOR_MPIRUN = environment(mpi=True)  # For scripts that start it themselves.


class ClusterTest(SystemTest):
    def setUp(self):
        super().setUp()
        self.checkpoint = self.folder / "run.checkpoint"

    def saved(self):
        return self.checkpoint.read_bytes() if self.checkpoint.exists() else None

    def await_new_checkpoint(self, process):
        before = self.saved()
        wait_until(lambda: self.saved() != before or process.poll() is not None)

    def check(self, status, *arguments, **settings):
        return self.expect(status, "check", *arguments, "--json", **settings).json


class Workers(ClusterTest):
    def test_the_verdict_does_not_depend_on_the_workers(self):
        files = generate(self.folder, 14, seed=4)
        for workers, jobs, ranks in [(1, 1, None), (2, 2, None), (4, 4, None), (16, 16, None),
                                     (16, 8, 3)]:
            for reach in ["semantic"] if ranks else ["semantic", "syntactic"]:
                with self.subTest(jobs=jobs, ranks=ranks, reach=reach):
                    flags = ["-j", jobs, "--reach", reach]
                    proof = self.check(PROVED, files.graph, files.compiled, *flags, ranks=ranks)
                    self.assertEqual(len(proof["stats"]["workers"]), workers)
                    self.check(REFUTED, files.graph, files.faulty, *flags, ranks=ranks)

    def test_the_default_follows_the_cores_that_may_be_used(self):
        files = generate(self.folder, 2, seed=1)
        result = self.expect(PROVED, "check", files.graph, files.graph, "--json", "--verbose",
                             preexec_fn=lambda: os.sched_setaffinity(
                                 0, {min(os.sched_getaffinity(0))}))
        self.assertEqual(len(result.json["stats"]["workers"]), 1)
        self.assertRegex(result.stderr, r"1 solver thread bound to core \d+, memory node \d+; ")

    def test_a_stopped_workers_batch_goes_to_another(self):
        left, right, _ = solver_bound_files(self.folder, 8)
        process = start("check", left, right, "--json", "-j", 1, "--patience", 0.3, "--checkpoint",
                        self.checkpoint, "--checkpoint-every", 0.001, ranks=3)
        self.await_new_checkpoint(process)
        ranks_of(process)[1].send(signal.SIGSTOP)
        result = finish(process)
        self.assertEqual((result.returncode, result.json["verdict"]), (PROVED, "proved"))
        self.assertGreater(result.json["stats"]["reissued_batches"], 0)

    def test_a_job_that_cannot_fit_says_so_and_can_be_resumed(self):
        files = generate(self.folder, 20, seed=1)
        flags = [files.graph, files.compiled, "--reach", "syntactic",
                 "--checkpoint", self.checkpoint]
        reason = self.check(UNDECIDED, *flags, "--memory", "2M", ranks=2)["reason"]
        self.assertRegex(reason, r"rank \d.* MiB")
        self.assertIn("resumed_conjuncts", self.check(PROVED, *flags)["stats"])


class Simulation(ClusterTest):
    def test_simulated_workers_share_the_recorded_costs(self):
        left, right, _ = solver_bound_files(self.folder, 6)
        one, many = self.expect(PROVED, left, right, 1, 12,
                                program=BUILD / "bench" / "leapwise_simulate").objects
        self.assertEqual([one["verdict"], many["verdict"]], ["proved", "proved"])
        self.assertGreaterEqual(one["seconds"], one["worker_seconds"])
        self.assertGreater(many["worker_seconds"], 0.9 * one["worker_seconds"])
        self.assertLess(many["seconds"], many["worker_seconds"] / 2)


@needs_program("ip")
@needs_program("unshare")
class ThreeHosts(ClusterTest):
    def across_hosts(self, *arguments):
        private = ["--net", "--mount", "--uts"]
        if subprocess.run(["unshare", *private, "true"], capture_output=True).returncode != 0:
            self.skipTest("namespaces cannot be made here")
        result = leapwise(*private, ROOT / "tests/system/three_hosts.sh", self.folder,
                          self.folder / "inputs", "-np", 4, PROGRAM, *arguments, "--json", "-j", 1,
                          program="unshare", env=FOR_MPIRUN)
        if result.returncode == 77:
            self.skipTest(f"hosts cannot be made here: {result.stderr}")
        self.assertEqual(result.returncode, PROVED, result.stderr)
        busy = {worker["host"] for line in result.objects
                for worker in line["stats"]["workers"] if worker["tasks"]}
        self.assertEqual(busy, {"node1", "node2", "node3"})
        return result

    def test_a_check_over_tcp(self):
        left, right, _ = solver_bound_files(self.folder / "inputs", 4)
        self.assertEqual(self.across_hosts("check", left, right).json["verdict"], "proved")

    def test_a_sweep_whose_files_only_rank_0_can_see(self):
        generate(self.folder / "inputs", 20, seed=2)
        rows = "same\tgraph.p4a\tcompiled.p4a\tproved\nfault\tgraph.p4a\tfaulty.p4a\trefuted\n" * 6
        manifest = self.write("inputs/cases.tsv", "name\tleft\tright\texpect\n" + rows)
        self.assertEqual(len(self.across_hosts("sweep", manifest).objects), 12)


class Killed(ClusterTest):
    def kill_repeatedly(self, arguments, victims):
        """Kills each victim at a random moment. Every run must keep what the last one saved."""
        moments, kept = random.Random(7), []
        for victim in victims:
            process = start("check", *arguments, "-j", 1, "--checkpoint-every", 0.001, ranks=3)
            for _ in range(moments.randint(1, 3)):
                self.await_new_checkpoint(process)
            ranks = ranks_of(process)
            time.sleep(moments.uniform(0, 0.02))
            ranks[victim].send(signal.SIGKILL)
            self.assertEqual(finish(process).returncode, 128 + signal.SIGKILL)
            kept.append(self.tasks_in_checkpoint(arguments))
        self.assertEqual(kept, sorted(kept))
        self.assertGreater(kept[-1], 0)
        return kept[-1]

    def tasks_in_checkpoint(self, arguments):
        copy = shutil.copy(self.checkpoint, self.folder / "copy")
        stats = self.check(UNDECIDED, *arguments, "--checkpoint", copy, "--timeout", 1e-6)["stats"]
        return stats["resumed_tasks"]

    def test_a_proof_survives(self):
        left, right, _ = solver_bound_files(self.folder, 24)
        arguments = [left, right, "--checkpoint", self.checkpoint]
        kept = self.kill_repeatedly(arguments, victims=[1, 0, 2, 0])
        stats = self.check(PROVED, *arguments, "-j", 3)["stats"]
        self.assertEqual(stats["resumed_tasks"], kept)
        self.assertGreater(stats["resumed_conjuncts"], 0)
        self.assertEqual(sum(worker["tasks"] for worker in stats["workers"]), stats["tasks"] - kept)

    def test_no_answered_query_is_asked_again(self):
        left, right, _ = solver_bound_files(self.folder, 10)
        arguments = [left, right, "--checkpoint", self.checkpoint, "-j", 1]
        asked, verdict = [], "undecided"
        while verdict == "undecided":
            result = leapwise("check", *arguments, "--json", "--timeout", 0.05 * 1.5 ** len(asked))
            verdict = result.json["verdict"]
            asked.append(result.json["stats"]["solver_queries"])
        self.assertEqual(verdict, "proved")
        self.assertLess(asked[-1], 20)
        # Each of the 10 kinds has two queries, and each time limit may cut one short.
        self.assertIn(sum(asked) - 20, range(len(asked)))

    def test_a_fault_is_still_found(self):
        left, _, faulty = solver_bound_files(self.folder, 16)
        arguments = [left, faulty, "--checkpoint", self.checkpoint]
        self.kill_repeatedly(arguments, victims=[0, 1])
        self.assertIn("kind_15", self.check(REFUTED, *arguments)["witness"]["left"]["states"])


class Checkpoints(ClusterTest):
    def setUp(self):
        super().setUp()
        self.endless = [*endless_pair(self.folder), "--checkpoint", self.checkpoint]

    def test_sigusr1_saves_and_sigterm_saves_and_ends(self):
        for ranks in [None, 2]:
            with self.subTest(ranks=ranks):
                process = start("check", *self.endless, "--json", ranks=ranks)
                wait_until(self.checkpoint.exists)  # A run writes one as it starts.
                self.checkpoint.unlink()
                process.send_signal(signal.SIGUSR1)
                wait_until(self.checkpoint.exists)
                self.checkpoint.unlink()
                for target in reversed(ranks_of(process)) if ranks else []:
                    target.send(signal.SIGTERM)
                if not ranks:
                    process.terminate()
                result = finish(process)
                self.assertEqual((result.returncode, result.json["verdict"]),
                                 (UNDECIDED, "undecided"))
                self.checkpoint.unlink()

    def test_a_full_disk_keeps_the_previous_checkpoint(self):
        self.check(UNDECIDED, *self.endless, "--timeout", 0.1)
        before, files = self.saved(), sorted(self.folder.iterdir())
        limit = len(before) // 2
        result = leapwise("check", *self.endless, "--timeout", 0.1, preexec_fn=lambda:
                          resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)))
        self.assertEqual(result.returncode, UNDECIDED)
        self.assertIn(self.checkpoint.name, result.stderr)
        self.assertEqual((self.saved(), sorted(self.folder.iterdir())), (before, files))

    def test_damaged_and_foreign_checkpoints_are_refused_untouched(self):
        self.check(UNDECIDED, *self.endless, "--timeout", 0.1)
        good = self.saved()
        middle = len(good) // 2
        flipped = good[:middle] + bytes([good[middle] ^ 1]) + good[middle + 1:]
        forged_length = good[:middle] + b"\xdd\xff\xff\xff\xff" + good[middle + 5:]
        for content, flags in [(good[:-1], []), (good[:middle], []), (good + b"\0", []),
                               (flipped, []), (forged_length, []), (b"my notes\n", []),
                               (good, ["--accepts", "subset"])]:
            self.checkpoint.write_bytes(content)
            message = self.check(BAD_INPUT, *self.endless, *flags, "--timeout", 5)["message"]
            self.assertIn(self.checkpoint.name, message)
            self.assertEqual(self.saved(), content)

    def test_the_slurm_script_requeues_only_after_its_time_limit(self):
        self.write("bin/scontrol", '#!/bin/sh\necho "$@" >> requests\n').chmod(0o755)
        variables = {**FOR_MPIRUN, "SLURM_JOB_ID": "12", "SLURM_NTASKS": "2", "RUN_SECONDS": "1",
                     "PATH": f"{self.folder / 'bin'}:{BUILD}:{os.environ['PATH']}"}
        job = {"program": EXAMPLES / "slurm/check.sbatch", "cwd": self.folder}
        self.expect(UNDECIDED, *self.endless[:2], env=variables, **job)
        self.assertTrue((self.folder / "leapwise-12.checkpoint").exists())
        self.expect(PROVED, self.endless[0], self.endless[0],
                    env={**variables, "SLURM_JOB_ID": "13"}, **job)
        self.assertEqual((self.folder / "requests").read_text(), "requeue 12\n")


if __name__ == "__main__":
    unittest.main()
