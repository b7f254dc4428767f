"""leapwise sweep: verdicts, bad rows, limits, reports and resuming."""

import json
import shutil
import signal
import unittest
from xml.etree import ElementTree

from harness import (BAD_INPUT, CASES, FIXTURES, PROVED, REFUTED, SANITIZED, UNDECIDED, SystemTest,
                     finish, needs_cases, start)
from workloads import endless_pair, ranks_of, wait_until

from bench.generate import generate

WHOLE = "q { extract(h, 16) select(h[0:3]) { 0100 => accept } }\n"
HALVES = "p { extract(a, 8) select(a[0:3]) { 0100 => r } }\nr { extract(b, 8) goto accept }\n"


class SweepTest(SystemTest):
    def setUp(self):
        super().setUp()
        self.write("whole.p4a", WHOLE)
        self.write("halves.p4a", HALVES)
        self.write("other.p4a", HALVES.replace("0100", "0110"))
        self.results = self.folder / "results.jsonl"

    def manifest(self, *rows):
        lines = ["name\tleft\tright\texpect\toptions", *("\t".join(map(str, row)) for row in rows)]
        return self.write("cases.tsv", "\n".join(lines) + "\n")

    def plain_manifest(self, *more):
        return self.manifest(*more, ("same", "whole.p4a", "halves.p4a"),
                             ("differs", "whole.p4a", "other.p4a", "refuted"))

    def endless_row(self, options=""):
        return ("endless", *endless_pair(self.folder), "proved", options)

    def verdicts(self, status, manifest, *flags, **settings):
        lines = self.expect(status, "sweep", manifest, "--json", *flags, **settings).objects
        self.assertEqual(len(lines), len({line["name"] for line in lines}))
        return {line["name"]: line["verdict"] for line in lines}


class Rows(SweepTest):
    @needs_cases
    def test_the_papers_cases_in_every_setting(self):
        for flags, ranks in [((), None), (("-j", 1), None), (("-j", 2), None), ((), 2), ((), 5),
                             (("--reach", "syntactic"), None)]:
            with self.subTest(flags=flags, ranks=ranks):
                lines = self.expect(PROVED, "sweep", CASES / "leapfrog" / "cases.tsv", "--json",
                                    *flags, ranks=ranks).objects
                self.assertEqual(len(lines), 21)
                for line in lines:
                    self.assertEqual(line["verdict"], line["expect"], line["name"])

    def test_many_rows_are_spread_over_the_ranks(self):
        rows = [(f"row{i}", "whole.p4a", "other.p4a" if i % 3 else "halves.p4a",
                 "refuted" if i % 3 else "proved") for i in range(300)]
        lines = self.expect(PROVED, "sweep", self.manifest(*rows), "--json", ranks=4).objects
        self.assertCountEqual([(line["name"], line["verdict"]) for line in lines],
                              [(row[0], row[3]) for row in rows])
        self.assertEqual({line["stats"]["workers"][0]["rank"] for line in lines}, {1, 2, 3})

    def test_bad_rows_do_not_stop_the_rest(self):
        self.write("broken.p4a", "q { extract(h, 8) goto nowhere }\n")
        manifest = self.plain_manifest(
            ("missing", "whole.p4a", "absent.p4a"), ("syntax", "broken.p4a", "whole.p4a"),
            ("flag", "whole.p4a", "whole.p4a", "proved", "--outptus"), ("short", "whole.p4a"),
            ("foreseen", "broken.p4a", "whole.p4a", "error"))
        lines = {line["name"]: line for line in
                 self.expect(REFUTED, "sweep", manifest, "--json").objects}
        self.assertEqual({name for name, line in lines.items() if line["as_expected"]},
                         {"same", "differs", "foreseen"})
        for name, cause in [("missing", "absent.p4a"), ("syntax", "broken.p4a:1:"),
                            ("flag", "cases.tsv:4:"), ("short", "no right file")]:
            self.assertEqual(lines[name]["verdict"], "error")
            self.assertIn(cause, lines[name]["message"])

    def test_an_unusable_manifest_is_reported_once(self):
        result = self.expect(BAD_INPUT, "sweep", self.write("bad.tsv", "name\tleft\n"), ranks=3)
        self.assertEqual(result.stderr.count("no column 'right'"), 1)

    def test_a_rows_flags_override_the_sweeps(self):
        manifest = self.manifest(("common", "whole.p4a", "other.p4a"),
                                 ("own", "whole.p4a", "other.p4a", "refuted", "--accepts same"))
        self.assertEqual(self.verdicts(PROVED, manifest, "--accepts", "any"),
                         {"common": "proved", "own": "refuted"})

    def test_p4_is_loaded_anew_for_other_macros(self):
        self.write("my include/width.p4", "header h_t { bit<WIDTH> f; }\n")
        self.write("p.p4", '#include <core.p4>\n#include "width.p4"\n'
                   "parser P(packet_in p, out h_t h) {\n"
                   "  state start { p.extract(h); transition accept; } }\n")
        self.write("byte.p4a", "q { extract(h, 8) goto accept }\n")
        manifest = self.manifest(("8", "p.p4", "byte.p4a", "proved", "-I 'my include' -DWIDTH=8"),
                                 ("9", "p.p4", "byte.p4a", "refuted", "-I 'my include' -DWIDTH=9"))
        self.assertEqual(self.verdicts(PROVED, manifest), {"8": "proved", "9": "refuted"})

    def test_a_spreadsheets_manifest(self):
        text = ("Parser checks;;;\r\n\r\nName;Left;Right;Expect\r\n"
                '"même; 1";whole.p4a;other.p4a;Refuted\r\n;;;\r\n')
        for encoding in ["utf-16", "utf-8-sig", "latin-1"]:
            self.assertEqual(self.verdicts(PROVED, self.write("a b.csv", text.encode(encoding))),
                             {"même; 1": "refuted"})

    def test_a_row_writes_its_files_beside_the_manifest(self):
        manifest = self.manifest(("kept", "whole.p4a", "halves.p4a", "", "--certificate proof"))
        self.expect(PROVED, "sweep", manifest)
        self.expect(PROVED, "verify", *(self.folder / name
                                        for name in ["whole.p4a", "halves.p4a", "proof"]))


class Limits(SweepTest):
    def test_the_time_limit_applies_to_each_row(self):
        manifest = self.plain_manifest(self.endless_row("--timeout 0.2"))
        self.assertEqual(self.verdicts(UNDECIDED, manifest, "-j", 1),
                         {"endless": "undecided", "same": "proved", "differs": "refuted"})

    def test_results_stream_and_ctrl_c_keeps_them(self):
        report = self.folder / "junit.xml"
        process = start("sweep", self.plain_manifest(self.endless_row()), "--json", "-j", 2,
                        "--junit", report)
        names = {json.loads(process.stdout.readline())["name"] for _ in range(2)}
        process.send_signal(signal.SIGINT)
        result = finish(process)
        self.assertEqual((result.returncode, names), (UNDECIDED, {"same", "differs"}))
        self.assertIn("2 of 3 rows as expected", result.stderr)
        self.assertEqual([len(case) for case in ElementTree.parse(report).iter("testcase")],
                         [1, 0, 0])

    def test_a_row_that_lacks_memory_is_tried_alone(self):
        files = generate(self.folder, 20, seed=1)
        manifest = self.manifest(("tight", files.graph, files.compiled, "", "--memory 2M"))
        line = self.expect(UNDECIDED, "sweep", manifest, "--json", "-j", 2, "--reach",
                           "syntactic").json
        self.assertIn("out of memory", line["reason"])
        self.assertEqual(len(line["stats"]["workers"]), 2)

    @unittest.skipIf(SANITIZED, "too slow under the sanitizers")
    def test_a_large_row_is_split_over_the_workers(self):
        files = generate(self.folder, 50, seed=1)
        manifest = self.manifest(("small", "whole.p4a", "halves.p4a"),
                                 ("large", files.graph, files.compiled, "", "--reach syntactic"))
        stem = self.folder / "saved"
        small, large = self.expect(PROVED, "sweep", manifest, "--json", "-j", 1,
                                   "--checkpoint", stem, ranks=3).objects
        self.assertEqual(len(small["stats"]["workers"]), 1)
        self.assertEqual([worker["rank"] for worker in large["stats"]["workers"]
                          if worker["tasks"]], [1, 2])
        self.assertGreater(large["stats"]["checkpoints"], 0)
        self.assertEqual(list(self.folder.glob("saved*")), [])

    def test_rows_of_a_stopped_rank_go_to_another(self):
        rows = [(f"row{i}", "whole.p4a", "halves.p4a") for i in range(600)]
        process = start("sweep", self.manifest(*rows), "--patience", 0.2, "--resume", self.results,
                        "-j", 1, ranks=3)
        wait_until(self.results.exists)
        master, _, worker = ranks_of(process)
        wait_until(lambda: self.results.stat().st_size)
        # mpirun itself can deadlock over a rank that stops inside MPI_Finalize.
        master.send(signal.SIGSTOP)
        is_midway = len(self.results.read_bytes().splitlines()) < 500
        if is_midway:
            worker.send(signal.SIGSTOP)
        master.send(signal.SIGCONT)
        result = finish(process)
        if not is_midway:
            self.skipTest("the sweep ended before a rank could be stopped")
        self.assertEqual(result.returncode, PROVED, result.stderr)
        self.assertIn("600 of 600 rows as expected", result.stdout)


class Reports(SweepTest):
    def test_the_summary_counts_and_recalls(self):
        manifest = self.plain_manifest(("wrong\x1b[2J", "whole.p4a", "other.p4a"))
        text = self.expect(REFUTED, "sweep", manifest, ranks=2, env={"TERM": "xterm"}).stdout
        self.assertRegex(text, r"(?m)^refuted +2 +1 ")
        self.assertEqual(text.count("(expected proved)"), 2)
        self.assertIn("2 of 3 rows as expected, 1 not as expected", text)
        self.assertNotIn("\x1b", text)

    def test_junit_keeps_names_as_text(self):
        name, report = "a <b> & \"c\" ]]> é", self.folder / "junit.xml"
        manifest = self.plain_manifest((name, "whole.p4a", "other.p4a"), ("\x01\uffff", "x", "y"))
        self.expect(REFUTED, "sweep", manifest, "--junit", report)
        suite = ElementTree.parse(report).find("testsuite")
        self.assertEqual([suite.get(key) for key in ["tests", "failures", "errors", "skipped"]],
                         ["4", "1", "1", "0"])
        self.assertEqual([[part.tag for part in case] for case in suite],
                         [["failure"], ["error"], [], []])
        self.assertEqual(suite[0].get("name"), name)

    def test_output_that_cannot_be_written_is_an_error(self):
        for flag in ["--junit", "--resume"]:
            result = self.expect(BAD_INPUT, "sweep", self.plain_manifest(), flag, "/dev/full")
            self.assertIn("No space left", result.stderr)


class Resume(SweepTest):
    def resume(self, status, manifest, *flags):
        return self.verdicts(status, manifest, "--resume", self.results, *flags)

    def recorded_names(self):
        return [json.loads(line)["name"] for line in self.results.read_text().splitlines()]

    def test_finished_rows_are_skipped_but_count(self):
        manifest = self.plain_manifest(("wrong", "whole.p4a", "other.p4a"), ("bad", "x", "y"))
        self.assertEqual(len(self.resume(REFUTED, manifest)), 4)
        self.assertEqual(self.resume(REFUTED, manifest, "--timeout", 99, "-j", 3), {})
        self.assertEqual(len(self.recorded_names()), 4)

    def test_changed_and_undecided_rows_run_again(self):
        manifest = self.plain_manifest(self.endless_row("--timeout 0.05"))
        self.resume(UNDECIDED, manifest)
        self.write("halves.p4a", HALVES.replace("b, 8", "b, 9"))
        self.assertEqual(self.resume(REFUTED, manifest),
                         {"same": "refuted", "endless": "undecided"})
        self.assertEqual(len(self.resume(REFUTED, self.plain_manifest(), "--padded")), 2)

    def test_a_torn_last_line_is_dropped(self):
        manifest = self.plain_manifest()
        self.resume(PROVED, manifest, "-j", 1)
        self.results.write_bytes(self.results.read_bytes()[:-20])
        self.assertEqual(self.resume(PROVED, manifest), {"differs": "refuted"})
        self.assertEqual(self.recorded_names(), ["same", "differs"])

    def test_saved_output_can_be_resumed_and_appended_to(self):
        output = self.expect(PROVED, "sweep", self.plain_manifest(), "--json", "-j", 1).stdout
        self.results.write_text(output.splitlines()[0])
        with self.results.open("a") as same_file:
            self.expect(PROVED, "sweep", self.plain_manifest(), "--json", "--resume", self.results,
                        stdout=same_file)
        self.assertEqual(self.recorded_names(), ["same", "differs"])

    def test_a_foreign_file_is_refused_and_untouched(self):
        for content, cause in [("my notes", "results.jsonl:1:"), ('{"a": 1}\n{', "not the result"),
                               ('{"format": 2}\n', "later release")]:
            self.results.write_text(content)
            result = self.expect(BAD_INPUT, "sweep", self.plain_manifest(),
                                 "--resume", self.results)
            self.assertIn(cause, result.stderr)
            self.assertEqual(self.results.read_text(), content)

    def test_results_of_the_first_format_still_count(self):
        shutil.copy(FIXTURES / "sweep-results-1.jsonl", self.results)
        manifest = self.plain_manifest(("new", "whole.p4a", "whole.p4a"))
        self.assertEqual(self.resume(PROVED, manifest), {"new": "proved"})


if __name__ == "__main__":
    unittest.main()
