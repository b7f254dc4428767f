"""The examples, and parser-gen's own graphs and tables, give their expected verdicts."""

import unittest

from harness import CASES, EXAMPLES, PROVED, REFUTED, SystemTest, needs_cases

GRAPH = EXAMPLES / "parser-gen" / "headers-access.txt"
TABLE = EXAMPLES / "parser-gen" / "access.tcam"
FAULTY_TABLE = EXAMPLES / "parser-gen" / "access-faulty.tcam"
VALIDATION = ("--accepts", "subset", "--padded")


class Manifests(SystemTest):
    def expect_every_verdict(self, manifest):
        rows = self.expect(0, "sweep", manifest, "--certify", "--json").objects
        self.assertEqual(len(rows), len(manifest.read_text().splitlines()) - 1)
        for row in rows:
            self.assertEqual(row["verdict"], row["expect"], row["name"])

    def test_the_examples(self):
        self.expect_every_verdict(EXAMPLES / "cases.tsv")

    def test_every_automaton_is_in_the_manifest(self):
        cells = (EXAMPLES / "cases.tsv").read_text().split()
        self.assertEqual({path.name for path in EXAMPLES.glob("*.p4a")} - set(cells), set())

    @needs_cases
    def test_the_compilers_own_tables(self):
        self.expect_every_verdict(CASES / "parser-gen" / "cases.tsv")


class ParserGen(SystemTest):
    def test_a_witness_names_the_header_and_the_row(self):
        report = self.expect(REFUTED, "check", GRAPH, FAULTY_TABLE, *VALIDATION).stdout
        self.assertRegex(report, r"ipv4 +headers-access.txt:13 +ihl = 0x7")
        self.assertIn("row at line 9", report)

    def test_a_filter_can_set_the_fault_aside(self):
        self.expect(PROVED, "check", GRAPH, FAULTY_TABLE, *VALIDATION,
                    "--filter-left", "left.ipv4.ihl != 7")

    def test_without_the_flags_there_is_a_hint(self):
        result = self.expect(REFUTED, "check", GRAPH, TABLE)
        self.assertIn("--accepts subset --padded", result.stdout + result.stderr)

    def test_done_state_names_the_last_state(self):
        table = self.write("127.tcam", TABLE.read_text().replace("255/255", "127/255"))
        self.expect(PROVED, "check", GRAPH, table, *VALIDATION, "--done-state", 127)
        self.assertIn("--done-state",
                      self.expect(REFUTED, "check", GRAPH, table, *VALIDATION).stderr)

    def test_a_table_against_an_automaton(self):
        table = self.write("mpls.tcam", """First-Lookup: [2]
            Match: ([ff, 01], [00, 00]) Next-State:   0/255 Adv:  4 Next-Lookup: [2]
            Match: ([ff, 00], [00, 00]) Next-State: 255/255 Adv: 12 Next-Lookup: [0]""")
        self.expect(PROVED, "check", EXAMPLES / "mpls-speculative.p4a", table, "--certify")

    def test_a_table_that_spins_hides_no_packet(self):
        table = self.write("spin.tcam", """First-Lookup: [0]
            Match: ([ff, ff], [00, 2a]) Next-State:   1/255 Adv: 0 Next-Lookup: [0]
            Match: ([ff, 00], [01, 00]) Next-State:   0/255 Adv: 0 Next-Lookup: [0]
            Match: ([ff, 00], [00, 00]) Next-State: 255/255 Adv: 2 Next-Lookup: [0]""")
        graph = self.write("headers-one.txt", "only { fields { word : 16 } }")
        witness = self.expect(REFUTED, "check", graph, table, *VALIDATION, "--json").json["witness"]
        self.assertEqual(witness["hex"], "2a00")


if __name__ == "__main__":
    unittest.main()
