"""The benchmark's generator, and the runner that measures the program."""

import random
import sys
import unittest

from harness import BUILD, EXAMPLES, PROVED, REFUTED, ROOT, SystemTest

sys.path.insert(0, str(ROOT))
from bench import generate  # noqa: E402
from bench.cases import Case  # noqa: E402
from bench.runner import Runner, WrongAnswer  # noqa: E402

HEADERS = 60


class Generator(SystemTest):
    def outcome(self, parser, packet):
        result = self.expect(0, "run", parser, "--hex", packet, "--json").json
        return result["outcome"], result["consumed"]

    def test_the_seed_decides_the_files(self):
        texts = [generate.generate(self.folder, HEADERS, seed).faulty.read_text()
                 for seed in (1, 1, 2)]
        self.assertEqual(texts[0], texts[1])
        self.assertNotEqual(texts[0], texts[2])

    def test_only_the_faulty_form_mistakes_the_packet(self):
        for headers, seed in ((2, 1), (5, 2), (HEADERS, 3), (2000, 1)):
            with self.subTest(headers=headers):
                files = generate.generate(self.folder, headers, seed)
                packet = files.fault_packet.read_text().strip()
                whole = ("accept", 4 * len(packet))
                self.assertEqual(self.outcome(files.graph, packet), whole)
                self.assertEqual(self.outcome(files.compiled, packet), whole)
                self.assertNotEqual(self.outcome(files.faulty, packet), whole)

    def test_every_case_leads_on_to_an_accept(self):
        rng = random.Random(1)
        graph = generate.random_graph(8, rng)
        compiled = self.write("compiled.p4a",
                              generate.compiled_text(graph, generate.random_layouts(graph, rng)))
        for number, header in enumerate(graph):
            for value in header.cases:
                packet = generate.packet_through(graph, number, value, rng)
                self.assertEqual(self.outcome(compiled, packet), ("accept", 4 * len(packet)))

    def test_the_engine_proves_the_one_and_refutes_the_other(self):
        files = generate.generate(self.folder, HEADERS, 4)
        self.expect(PROVED, "check", files.graph, files.compiled)
        self.expect(REFUTED, "check", files.graph, files.faulty)


class Measuring(SystemTest):
    def test_a_wrong_verdict_is_no_figure(self):
        case = Case("wrong", EXAMPLES, "sloppy.p4a", "strict.p4a", "proved")
        with self.assertRaisesRegex(WrongAnswer, "ended with 10"):
            Runner(BUILD, self.folder).check(case)

    def test_memory_is_that_of_the_command_alone(self):
        ballast = b"x" * (200 << 20)
        run = Runner(BUILD, self.folder).once([], launcher=["true"])
        self.assertEqual((run.status, run.timed_out), (0, False))
        self.assertLess(run.peak_bytes, len(ballast) // 4)

    def test_a_command_that_does_not_end_is_stopped(self):
        endless = [sys.executable, "-c", "import signal; signal.pause()"]
        self.assertTrue(Runner(BUILD, self.folder).once([], launcher=endless, timeout=0).timed_out)


if __name__ == "__main__":
    unittest.main()
