"""Runs what README.md and docs/*.md show in their `console` blocks.

A line that starts with "$ " is a command; a backslash continues it. The lines after it are its
output and errors, compared unless there are none. In them "..." stands for any text, and alone on
a line for any lines. Times and sizes of memory may differ, and so may the line of statistics, which
depends on scheduling. Each page has a scratch folder that holds the examples and build/leapwise.
Commands that a test cannot run belong in `sh` blocks.
"""

import re
import shutil
import subprocess
import unittest

from harness import (BAD_INPUT, EXAMPLES, PROGRAM, PROVED, REFUTED, ROOT, UNDECIDED, SystemTest,
                     environment, finish)

MEASURED = re.compile(r" *\d+(?:\.\d+)? ?(?:s|ms|KiB|MiB|GiB)\b")
STATISTICS = re.compile(r"^\d+ template pairs?, \d+ conjunct.* s\n", re.M)


def sessions(page):
    """Each command of the page, with the lines shown after it."""
    for block in re.findall(r"^```console\n(.*?)^```", page, re.M | re.S):
        for command, shown in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
            yield command, shown


def normalised(text):
    text = MEASURED.sub(" #", STATISTICS.sub("", text))
    return "".join(line.rstrip() + "\n" for line in text.split("\n") if line.strip())


def pattern_of(line):
    if line.strip() == "...":
        return r"(?:.*\n)*?"
    return ".*".join(map(re.escape, line.split("..."))) + "\n"


def matches(shown, output):
    pattern = "".join(map(pattern_of, normalised(shown).splitlines()))
    return re.fullmatch(pattern, normalised(output)) is not None


class Comparison(unittest.TestCase):
    def test_only_dots_and_measurements_may_differ(self):
        self.assertTrue(matches("a\n...\nd ... 0.5 s\n", "a\nb\nc\nd e 12.25 s\n"))
        self.assertTrue(matches("a\n\n...\n", "a\n\n6 template pairs, 9 conjuncts, 0.1 s\n"))
        self.assertFalse(matches("a\n...\n", "b\na\n"))
        self.assertFalse(matches("3 states\n", "4 states\n"))
        self.assertFalse(matches("a\n", "a\nb\n"))

    def test_commands_are_found(self):
        page = "```sh\n$ no\n```\n```console\n$ one \\\n  two\n$ three\nout\n```\n"
        self.assertEqual(list(sessions(page)), [("one \\\n  two", ""), ("three", "out\n")])


class Pages(SystemTest):
    def run_command(self, command, shown, folder):
        variables = environment(mpi="mpirun" in command)
        variables["PATH"] = f"{folder / 'build'}:{variables['PATH']}"
        result = finish(subprocess.Popen(
            ["bash", "-o", "pipefail", "-c", command], cwd=folder, env=variables, encoding="utf-8",
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            start_new_session=True))
        allowed = {PROVED, REFUTED} | ({BAD_INPUT, UNDECIDED} if shown.strip(". \n") else set())
        self.assertIn(result.returncode, allowed, result.stdout)
        if shown.strip():
            self.assertTrue(matches(shown, result.stdout),
                            f"The page shows:\n{shown}\nThe command prints:\n{result.stdout}")

    def test_commands_print_what_the_pages_show(self):
        count = 0
        for page in [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))]:
            folder = self.folder / page.stem
            shutil.copytree(EXAMPLES, folder / "examples")
            (folder / "build").mkdir()
            (folder / "build" / "leapwise").symlink_to(PROGRAM)
            for command, shown in sessions(page.read_text(encoding="utf-8")):
                count += 1
                with self.subTest(page=page.name, command=command):
                    self.run_command(command, shown, folder)
        self.assertGreater(count, 0)


if __name__ == "__main__":
    unittest.main()
