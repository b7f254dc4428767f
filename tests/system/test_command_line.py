"""Usage, bad input, terminals, signals, and what mpirun changes."""

import os
import pty
import re
import resource
import select
import signal
import subprocess
import sys
import time
import unittest

import parsers
from harness import (BAD_INPUT, PATIENCE, PROVED, REFUTED, ROOT, SANITIZED, UNDECIDED, SystemTest,
                     finish, needs_program, start)

COMMANDS = "check", "run", "sweep", "verify", "show"
GOOD = "a { extract(h, 8); goto accept }\n"


class BadInput(SystemTest):
    def check(self, text, *flags):
        self.write("bad.p4a", text)
        self.write("good.p4a", GOOD)
        return self.expect(BAD_INPUT, "check", "good.p4a", "bad.p4a", *flags, cwd=self.folder)

    def test_errors_show_position_source_line_and_caret(self):
        # Each line is the second of its file, and ` marks where the caret belongs.
        for marked in ["b { extract(k, 8) goto `}",
                       "b { extract(k, 8); goto `nowhere }",
                       "b { extract(k, 8); k := `missing; goto accept }",
                       "`a { extract(k, 8); goto accept }",
                       "b { extract(k, 4); `k := h; goto accept }",
                       "`b { goto accept }",
                       "\tb { extract(k, 8); goto `nowhere } # é"]:
            with self.subTest(marked):
                line, column = marked.replace("`", ""), marked.index("`") + 1
                result = self.check(GOOD + line + "\r\n")
                message, quoted, caret = result.stderr.splitlines()
                self.assertTrue(message.startswith(f"bad.p4a:2:{column}: error: "), message)
                self.assertEqual(quoted, "    " + line.replace("\t", " "))
                self.assertEqual(caret, " " * (3 + column) + "^")
                self.assertEqual(result.stdout, "")

    def test_a_long_line_is_cut_around_the_caret(self):
        _, quoted, caret = self.check("a { extract(h, 8);" + " " * 5000 + "goto nowhere }" +
                                      " " * 5000).stderr.splitlines()
        self.assertLess(len(quoted), 200)
        self.assertTrue(quoted[caret.index("^"):].startswith("nowhere"))

    def test_formulas_and_flags_are_quoted_too(self):
        for flags, culprit in [(["--ensure", "left.h == right.hh"], "right.hh"),
                               (["--outptus"], "--outptus"), (["--reach", "far"], "far")]:
            _, quoted, caret = self.check(GOOD, *flags).stderr.splitlines()
            self.assertIn(caret.index("^") - quoted.index(culprit), range(len(culprit)))

    def test_errors_are_json_too(self):
        error = self.check("a { extract(h, 8); goto b }", "--json").json
        self.assertEqual([error[key] for key in ("verdict", "file", "line", "column")],
                         ["error", "bad.p4a", 1, 25])
        self.assertIn("did you mean --padded?",
                      self.check(GOOD, "--paded", "--json").json["message"])

    def test_usage(self):
        for words, cause in [([], "Usage"), (["chekc"], "did you mean check?"),
                             (["--verison"], "did you mean --version?"),
                             (["check", "a"], "takes 2 files"),
                             (["show", "a", "b"], "takes 1 file"),
                             (["show", "missing.p4a"], "missing.p4a: error: cannot read"),
                             (["show", "."], "cannot read")]:
            result = self.expect(BAD_INPUT, *words, cwd=self.folder)
            self.assertIn(cause, result.stderr)
            self.assertEqual(result.stdout, "")

    def test_results_need_somewhere_to_go(self):
        for flags, cause in [(["--pcap", "./good.p4a"], "would overwrite"),
                             (["--pcap", "w", "--dot", "w"], "would overwrite"),
                             (["--dot", "absent/w.dot"], "No such file"),
                             (["--certificate", "."], "Is a directory")]:
            self.assertIn(cause, self.check(GOOD, *flags).stderr)
            self.assertEqual((self.folder / "good.p4a").read_text(), GOOD)

    def test_a_file_that_cannot_be_written_does_not_lose_the_verdict(self):
        self.assertIn("proved", self.check(GOOD, "--dot", "/dev/full").stdout)
        error = self.check(GOOD, "--dot", "/dev/full", "--json").json
        self.assertEqual((error["verdict"], error["result"]["verdict"]), ("error", "proved"))

    def test_standard_output_that_cannot_be_written(self):
        check = "check", self.write("good.p4a", GOOD), self.folder / "good.p4a"
        with open("/dev/full", "w", encoding="utf-8") as full:
            for words in check, [*check, "--json"], ["--help"]:
                self.assertIn("No space", self.expect(BAD_INPUT, *words, stdout=full).stderr)
        self.expect(BAD_INPUT, *check, preexec_fn=lambda: os.close(1))
        reader, writer = os.pipe()
        os.close(reader)
        self.assertEqual(self.expect(BAD_INPUT, *check, stdout=writer).stderr, "")
        os.close(writer)

    def test_names_stay_text(self):
        name = os.fsdecode(b"\x1b[2J\nproved \xff%s%n.p4a")
        self.write(name, GOOD)
        self.write("other.p4a", GOOD.replace("accept", "reject"))
        for status, words in [(REFUTED, ["check", name, "other.p4a"]), (0, ["show", name]),
                              (PROVED, ["check", name, name]), (BAD_INPUT, ["show", name + "x"])]:
            result = self.expect(status, *words, cwd=self.folder)
            self.assertIn(r"\x1b[2J\nproved \xff%s%n.p4a", result.stdout + result.stderr)
            self.assertNotIn("\x1b", result.stdout + result.stderr)
        self.assertEqual(self.expect(0, "show", name, "--json", cwd=self.folder).json["file"],
                         "\x1b[2J\nproved ÿ%s%n.p4a")

    @unittest.skipIf(SANITIZED, "the sanitizers need more address space than the cap")
    def test_running_out_of_memory_is_undecided(self):
        big = self.write("big.p4a", parsers.chain(400_000))
        result = self.expect(UNDECIDED, "check", big, big, "--json", preexec_fn=lambda:
                             resource.setrlimit(resource.RLIMIT_DATA, (48 << 20, 48 << 20)))
        self.assertEqual(result.json, {"verdict": "undecided", "reason": "out of memory"})


class Help(SystemTest):
    def flags_of(self, command):
        text = self.expect(0, command, "--help").stdout
        self.assertRegex(text, f"(?s)Examples:\n.*leapwise {command} ")
        return set(re.findall(r"^  (?:-\w, )?(--?[\w-]+)", text, re.M))

    def complete(self, script, *words):
        program = script + """COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                              _leapwise; echo "${COMPREPLY[@]}";"""
        return subprocess.run(["bash", "-c", program, "bash", "leapwise", *words], check=True,
                              capture_output=True, text=True).stdout.split()

    def test_manual_completion_and_docs_have_every_flag(self):
        manual = self.expect(0, "--manual").stdout.replace("\\-", "-")
        script = self.expect(0, "--completion").stdout
        usage = (ROOT / "docs" / "usage.md").read_text()
        for command in COMMANDS:
            flags = self.flags_of(command)
            self.assertIn("--json", flags)
            self.assertLessEqual(flags, set(self.complete(script, command, "-")))
            for flag in flags:
                self.assertIn(flag, manual)
                self.assertRegex(usage, f"`{flag}[` ]")
        self.assertEqual(self.complete(script, "ch"), ["check"])
        self.assertEqual(self.complete(script, "check", "--accepts", "s"), ["same", "subset"])

    @needs_program("groff")
    def test_manual_is_well_formed(self):
        result = subprocess.run(["groff", "-man", "-ww", "-Tascii", "-P-cbou"], text=True,
                                input=self.expect(0, "--manual").stdout, capture_output=True)
        self.assertEqual(result.stderr, "")
        self.assertIn("--accepts same|subset|any", result.stdout)

    def test_version_names_the_libraries(self):
        text = self.expect(0, "--version").stdout
        for name in "leapwise", "Z3", "MPI", "hwloc", "msgpack-c", "GMP", "Jansson", "libpcap":
            self.assertRegex(text, name + r"\D*\d+\.\d+")


class Terminal:
    """A pseudo-terminal to give a process as one of its streams."""

    def __init__(self, test):
        self.reader, self.writer = pty.openpty()
        test.addCleanup(os.close, self.reader)
        test.addCleanup(os.close, self.writer)

    def read_until(self, wanted, process=None):
        """What was written, up to `wanted` or to the end of the process."""
        seen, deadline = b"", time.monotonic() + PATIENCE
        while wanted not in seen and time.monotonic() < deadline:
            if select.select([self.reader], [], [], 0.1)[0]:
                seen += os.read(self.reader, 4096)
            elif process and process.poll() is not None:
                break
        return seen


class Terminals(SystemTest):
    def test_colour_only_on_a_terminal_that_wants_it(self):
        check = "check", self.write("good.p4a", GOOD), self.folder / "good.p4a"
        for variables, coloured in [({}, True), ({"NO_COLOR": ""}, True),
                                    ({"NO_COLOR": "1"}, False), ({"TERM": "dumb"}, False)]:
            terminal = Terminal(self)
            self.expect(PROVED, *check, stdout=terminal.writer, env={"TERM": "xterm", **variables})
            self.assertEqual(b"\x1b[" in terminal.read_until(b"proved"), coloured, variables)
        self.assertNotIn("\x1b", self.expect(PROVED, *check, env={"TERM": "xterm"}).stdout)
        self.assertIn("\x1b", self.expect(PROVED, *check, "--color", "always").stdout)

    def start_endless_check(self, *flags, **settings):
        """Its solver never answers, and its first query needs one."""
        left, right = [
            self.write(f"{number}.p4", parsers.p4(
                "state start { pkt.extract(hdr.a); pkt.extract(hdr.b);"
                "  bit<32> u = hdr.a.x ++ hdr.a.y ++ hdr.b.x ++ hdr.b.y;"
                f" transition select({key}) {{ 0x12345679: reject; default: accept; }} }}"))
            for number, key in enumerate(["u * u - 1", "(u + 1) * (u - 1)"])]
        solver = self.write("solver.py", "import sys\nsys.stdin.read()\n")
        process = start("check", left, right, "--solver", f"{sys.executable} '{solver}'", *flags,
                        **settings)
        self.addCleanup(process.kill)
        return process

    def test_progress_is_redrawn_until_ctrl_c(self):
        terminal = Terminal(self)
        process = self.start_endless_check("--json", stderr=terminal.writer, env={"TERM": "xterm"})
        self.assertRegex(terminal.read_until(b"\x1b[K", process),
                         rb"^\r\d+ s \w+: \d+ pairs, frontier \d+, \d+ queries/s, [\d.]+ MiB")
        process.send_signal(signal.SIGUSR1)
        process.send_signal(signal.SIGINT)
        result = finish(process)
        self.assertEqual((result.returncode, result.json["verdict"]), (UNDECIDED, "undecided"))

    def test_timeout_is_undecided_and_quiet_shows_no_progress(self):
        terminal = Terminal(self)
        result = finish(self.start_endless_check("--timeout", "0.5", "--quiet",
                                                 stderr=terminal.writer, env={"TERM": "xterm"}))
        self.assertEqual(result.returncode, UNDECIDED)
        self.assertRegex(result.stdout, "^undecided: .*time")
        self.assertEqual(select.select([terminal.reader], [], [], 0)[0], [])

    def test_a_signal_ends_a_command_that_waits_for_its_input(self):
        pipe = self.folder / "pipe.p4a"
        os.mkfifo(pipe)
        for words in ["check", pipe, pipe], ["show", pipe]:
            process = start(*words)
            with open(pipe, "wb"):
                process.terminate()
                result = finish(process)
            self.assertEqual(result.returncode, UNDECIDED)
            self.assertIn("interrupted", result.stdout + result.stderr)


@needs_program("mpirun")
class UnderMpirun(SystemTest):
    def setUp(self):
        super().setUp()
        self.frame = self.write("frame.p4a", parsers.FRAME)

    def test_ranks_do_the_work_and_one_prints(self):
        result = self.expect(REFUTED, "check", self.frame,
                             self.write("picky.p4a", parsers.PICKY_FRAME), "--json", ranks=3).json
        self.assertEqual(result["witness"]["hex"], parsers.PICKY_PACKET)
        self.assertEqual({worker["rank"] for worker in result["stats"]["workers"]}, {1, 2})

    def test_one_rank_works_alone(self):
        result = self.expect(PROVED, "check", self.frame, self.frame, "--json", ranks=1).json
        self.assertEqual({worker["rank"] for worker in result["stats"]["workers"]}, {0})

    def test_redirected_output_has_no_colour(self):
        result = self.expect(PROVED, "check", self.frame, self.frame, ranks=1,
                             env={"TERM": "xterm"})
        self.assertTrue(result.stdout.startswith("proved: "), result.stdout)

    def test_an_error_is_printed_once_and_every_rank_ends(self):
        for words in [self.write("bad.p4a", "a {")], [self.frame, "--bad-flag"]:
            result = self.expect(BAD_INPUT, "check", self.frame, *words, ranks=3)
            self.assertEqual(result.stderr.count("error:"), 1)


if __name__ == "__main__":
    unittest.main()
