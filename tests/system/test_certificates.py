"""check --certificate, verify, --certify and --solver, as users run them."""

import copy
import os
import random
import signal
import subprocess
import time
import unittest
from pathlib import Path

from harness import (BAD_INPUT, CASES, FIXTURES, PATIENCE, PROVED, REFUTED, UNDECIDED, SystemTest,
                     finish, needs_cases, needs_program, start)

SAMPLES = FIXTURES / "certificate"
WHOLE, PIECES = SAMPLES / "whole.p4a", SAMPLES / "pieces.p4a"
VALID, INVALID = PROVED, REFUTED
NODES, INVARIANTS, CONJUNCTS = 2, 3, 6
CONSTANT, VARIABLE, EQUAL = 0, 1, 17

# A sum that only a solver can see through.
SUM = """#include <core.p4>
header pair_t { bit<8> a; bit<8> b; }
parser P(packet_in packet, out pair_t h) {
  state start {
    packet.extract(h);
    transition select(%s) { 77: accept; default: reject; }
  }
}
"""
SUMS = "h.a + h.b", "(h.a ^ h.b) + ((h.a & h.b) << 1)"

TWO_PARSERS = """#include <core.p4>
header byte_t { bit<8> value; }
parser Stage(packet_in packet, out byte_t h);
package Pipeline(Stage ingress, Stage egress);
parser Ingress(packet_in packet, out byte_t h) {
  state start { packet.extract(h); transition accept; }
}
parser Egress(packet_in packet, out byte_t h) {
  state start { packet.extract(h); transition select(h.value) { 1: start; default: accept; } }
}
Pipeline(Ingress(), Egress()) main;
"""


def unpack(stream):
    """The part of msgpack that certificates use, from an iterator over bytes."""
    def take(count):
        return bytes(next(stream) for _ in range(count))

    def number(size):
        return int.from_bytes(take(size), "big")

    tag = next(stream)
    if tag < 0x80 or 0xcc <= tag <= 0xcf:
        return tag if tag < 0x80 else number(1 << tag - 0xcc)
    if 0xc4 <= tag <= 0xc6:
        return take(number(1 << tag - 0xc4))
    if 0xa0 <= tag <= 0xbf or tag == 0xd9:
        return take(number(1) if tag == 0xd9 else tag - 0xa0).decode()
    return [unpack(stream) for _ in range(tag - 0x90 if tag < 0xa0 else number(2 << tag - 0xdc))]


def pack(value):
    if isinstance(value, int):
        return b"\xcf" + value.to_bytes(8, "big")
    header = len(value).to_bytes(4, "big")
    if isinstance(value, list):
        return b"\xdd" + header + b"".join(map(pack, value))
    return b"\xdb" + header + value.encode() if isinstance(value, str) else b"\xc6" + header + value


class CertificateTest(SystemTest):
    def prove(self, left, right, *flags, **settings):
        path = self.folder / "proof.cert"
        self.expect(PROVED, "check", left, right, "--certificate", path, *flags, **settings)
        return path

    def contents(self, left, right, *flags):
        return unpack(iter(self.prove(left, right, *flags).read_bytes()))

    def refusal(self, contents, left, right, *flags):
        path = self.write("altered.cert", pack(contents))
        result = self.expect(INVALID, "verify", left, right, path, "--json", *flags).json
        self.assertEqual(result["verdict"], "invalid")
        return result

    def answers(self, status, solver, *arguments):
        """What another solver says to the script of a verify command."""
        script = self.folder / "obligations.smt2"
        self.expect(status, "verify", *arguments, "--smtlib", script)
        said = subprocess.run([solver, script], capture_output=True, text=True, check=True,
                              timeout=PATIENCE).stdout.split()
        self.assertEqual(len(said), script.read_text().count("(check-sat)"))
        return set(said)

    def sums(self):
        return [self.write(f"sum{i}.p4", SUM % text) for i, text in enumerate(SUMS)]


class Valid(CertificateTest):
    def test_every_mode_gives_a_certificate(self):
        for mode in ([], ["--reach", "syntactic"], ["--reach", "none"], ["--no-leaps"], ["-j", 3]):
            with self.subTest(mode):
                proof = self.prove(WHOLE, PIECES, "--outputs", *mode)
                self.expect(VALID, "verify", WHOLE, PIECES, proof, "--outputs", "-j", 2)

    def test_the_fixture_still_opens(self):
        result = self.expect(VALID, "verify", WHOLE, PIECES, SAMPLES / "version-1.cert",
                             "--outputs", "--json").json
        self.assertEqual(result["verdict"], "valid")
        self.assertIn("--outputs", result["made_for"])

    def test_comments_and_paths_do_not_count(self):
        moved = self.write("moved.p4a", "# Another comment.\n" + WHOLE.read_text())
        self.expect(VALID, "verify", moved, PIECES, self.prove(WHOLE, PIECES))

    def test_a_weaker_property_follows(self):
        proof = self.prove(WHOLE, PIECES)
        self.expect(VALID, "verify", WHOLE, PIECES, proof, "--accepts", "subset")

    def test_after_a_resume(self):
        flags = ["--outputs", "--checkpoint", self.folder / "run.checkpoint"]
        self.expect(UNDECIDED, "check", *self.sums(), *flags, "--solver", "false")
        proof = self.folder / "proof.cert"
        result = self.expect(PROVED, "check", *self.sums(), *flags, "--certificate", proof,
                             "--json")
        self.assertGreater(result.json["stats"]["resumed_conjuncts"], 0)
        self.expect(VALID, "verify", *self.sums(), proof, "--outputs")

    def test_the_relation_has_the_users_names(self):
        arguments = "verify", WHOLE, PIECES, SAMPLES / "version-1.cert", "--outputs", "--print"
        printed = self.expect(VALID, *arguments).stdout
        for part in ("(tags + 8 bits, second_half)", "right.kind", "window[0:7]", "left.data"):
            self.assertIn(part, printed)
        (relation,) = self.expect(VALID, *arguments, "--json").json["relations"]
        self.assertEqual(relation[0]["pair"], "(tags, first_half)")

    def test_certify_in_check_and_sweep(self):
        self.assertTrue(self.expect(PROVED, "check", WHOLE, PIECES, "--certify", "--json")
                        .json["certified"])
        manifest = self.write("cases.tsv", f"name\tleft\tright\nrow\t{WHOLE}\t{PIECES}\n")
        self.assertTrue(self.expect(PROVED, "sweep", manifest, "--certify", "--json")
                        .json["certified"])

    @needs_program("cvc5")
    def test_other_solvers_confirm_the_script(self):
        proof = self.prove(WHOLE, PIECES, "--outputs")
        for solver in ("cvc5", "z3"):
            self.assertEqual(self.answers(VALID, solver, WHOLE, PIECES, proof, "--outputs"),
                             {"unsat"})
        proof = self.prove(WHOLE, PIECES)
        self.assertIn("sat", self.answers(INVALID, "cvc5", WHOLE, PIECES, proof, "--outputs"))

    @needs_cases
    def test_the_shared_cases_are_certified(self):
        for manifest in ("leapfrog/cases.tsv", "rules/cases.tsv"):
            result = self.expect(PROVED, "sweep", CASES / manifest, "--certify", "--json")
            for row in result.objects:
                self.assertEqual(row.get("certified", False), row["verdict"] == "proved")


class Invalid(CertificateTest):
    def setUp(self):
        super().setUp()
        self.file = unpack(iter((SAMPLES / "version-1.cert").read_bytes()))
        (self.proof,) = self.file[3]

    def failed_obligation(self):
        return self.refusal(self.file, WHOLE, PIECES, "--outputs")["obligation"]

    def add_node(self, *node):
        self.proof[NODES].append(list(node))
        return len(self.proof[NODES]) - 1

    def test_no_pair_can_be_removed(self):
        whole = self.proof[INVARIANTS]
        for removed in range(len(whole)):
            self.proof[INVARIANTS] = whole[:removed] + whole[removed + 1:]
            self.assertEqual(self.failed_obligation(), "leap" if removed else "start")

    def test_weakened(self):
        (accepting,) = (entry for entry in self.proof[INVARIANTS] if entry[0] == entry[2] == 0)
        accepting[CONJUNCTS] = []
        self.assertEqual(self.failed_obligation(), "property")

    def test_strengthened(self):
        tag_is_zero = self.add_node(EQUAL, 1, self.add_node(VARIABLE, 16, 0, 0),
                                    self.add_node(CONSTANT, 16, 0))
        self.proof[INVARIANTS][0][CONJUNCTS].append(tag_is_zero)
        self.assertEqual(self.failed_obligation(), "start")

    def test_falsified(self):
        self.proof[INVARIANTS][-1][CONJUNCTS].append(self.add_node(CONSTANT, 1, 0))
        self.assertEqual(self.failed_obligation(), "leap")

    def test_a_pair_twice(self):
        self.proof[INVARIANTS].append(copy.deepcopy(self.proof[INVARIANTS][0]))
        self.assertEqual(self.failed_obligation(), "form")

    def test_another_property(self):
        result = self.expect(INVALID, "verify", WHOLE, PIECES, self.prove(WHOLE, PIECES),
                             "--ensure", "left.tag[8:15] == right.kind")
        self.assertIn("does not imply the requirement left.tag[8:15] == right.kind", result.stdout)
        self.assertIn("made for another property", result.stdout)

    def test_other_parsers_with_and_without_a_corrected_hash(self):
        faulty = self.write("faulty.p4a", PIECES.read_text().replace("0x08", "0x09"))
        self.assertEqual(self.refusal(self.file, WHOLE, faulty, "--outputs")["obligation"],
                         "parsers")
        self.proof[1] = self.contents(faulty, faulty, "--outputs")[3][0][1]
        self.assertEqual(self.refusal(self.file, WHOLE, faulty, "--outputs")["obligation"], "leap")

    def test_every_parser_of_a_program_needs_its_proof(self):
        program = self.write("two.p4", TWO_PARSERS)
        self.expect(VALID, "verify", program, program, self.prove(program, program))
        contents = self.contents(program, program)
        contents[3][1][INVARIANTS] = []
        self.assertIn("Egress", self.refusal(contents, program, program)["reason"])
        del contents[3][1]
        self.assertEqual(self.refusal(contents, program, program)["obligation"], "parsers")

    def test_files_that_are_no_certificates(self):
        good = (SAMPLES / "version-1.cert").read_bytes()
        head = good[:good.index(b"certificate") + len("certificate")]
        for content in (b"", good[:len(good) // 2], good + b"\0", WHOLE.read_bytes(),
                        random.Random(1).randbytes(999), head + b"\x02",
                        head + b"\x01\x90\xdd\xff\xff\xff\xff"):
            result = self.expect(BAD_INPUT, "verify", WHOLE, PIECES, self.write("bad", content))
            self.assertIn("certificate", result.stderr)

    def test_a_refutation_writes_no_certificate(self):
        path = self.folder / "none.cert"
        self.expect(REFUTED, "check", WHOLE, PIECES, "--ensure", "left.tag == 0",
                    "--certificate", path)
        self.assertFalse(path.exists())


@needs_program("cvc5")
class OtherSolvers(CertificateTest):
    def test_check_and_verify(self):
        sums = self.sums()
        for solver, ranks in (("z3", None), ("cvc5", None), ("cvc5 --lang smt2", 3)):
            with self.subTest(solver):
                proof = self.prove(*sums, "--solver", solver, ranks=ranks)
                result = self.expect(VALID, "verify", *sums, proof, "--solver", solver, "--json")
                self.assertGreater(result.json["stats"]["solver_queries"], 0)

    def test_a_broken_solver_leaves_it_undecided(self):
        sums = self.sums()
        proof = self.prove(*sums)
        for solver in ("false", "yes unsat", "sleep 100", f"z3; touch {self.folder}/ran"):
            for command in (["check", *sums], ["verify", *sums, proof]):
                result = self.expect(UNDECIDED, *command, "--solver", solver, "--json",
                                     env={"LEAPWISE_SOLVER_PATIENCE": "0.2"}).json
                self.assertIn("solver", result["reason"])
        self.assertFalse((self.folder / "ran").exists())

    def test_no_solver_outlives_the_program(self):
        proof = self.prove(WHOLE, PIECES)
        for ending in (signal.SIGINT, signal.SIGKILL):
            pipe = self.folder / ending.name
            os.mkfifo(pipe)
            process = start("verify", WHOLE, PIECES, proof, "-j", 1, "--solver",
                            f"sh -c 'echo $$ > {pipe}; exec sleep 1000'")
            status = Path(f"/proc/{int(pipe.read_text())}/status")
            process.send_signal(ending)
            self.assertEqual(finish(process).returncode,
                             UNDECIDED if ending == signal.SIGINT else -ending)
            self.assertTrue(has_ended(status))


def has_ended(status):
    for _ in range(500):
        try:
            if "zombie" in status.read_text():
                return True
        except OSError:
            return True
        time.sleep(0.01)
    return False


if __name__ == "__main__":
    unittest.main()
