"""`run` and `show`, and the files that go to and come from Wireshark and Graphviz."""

import json
import struct
import subprocess
import unittest

import parsers
from harness import BAD_INPUT, PROVED, REFUTED, SystemTest, needs_program


def capture(frames, link=1, order="<"):
    """A pcap file."""
    return struct.pack(order + "IHHiIII", 0xa1b2c3d4, 2, 4, 0, 0, 65535, link) + b"".join(
        struct.pack(order + "IIII", 0, 0, len(frame), len(frame)) + frame for frame in frames)


def tool(*words, stdin=None):
    return subprocess.run(words, input=stdin, check=True, capture_output=True,
                          encoding="utf-8").stdout


def laid_out(dot):
    """The nodes and edges that Graphviz finds, with the lines of text that it draws for each."""
    graph = json.loads(tool("dot", "-Tjson", stdin=dot))
    for item in graph["objects"] + graph["edges"]:
        item["lines"] = [step["text"] for step in item.get("_ldraw_", []) if step["op"] == "T"]
    return graph["objects"], graph["edges"]


class FrameTest(SystemTest):
    def setUp(self):
        super().setUp()
        self.frame = self.write("frame.p4a", parsers.FRAME)
        self.picky = self.write("picky.p4a", parsers.PICKY_FRAME)


class Run(FrameTest):
    def test_json(self):
        run = self.expect(0, "run", self.frame, "--hex", parsers.PICKY_PACKET + "ff", "--json").json
        self.assertEqual((run["outcome"], run["consumed"], run["states"], run["store"]["body"]),
                         ("accept", 128, ["eth", "body"], "0xfe00"))
        self.assertNotIn("error", run)
        run = self.expect(0, "run", self.frame, "--bits", "0101", "--json").json
        self.assertEqual((run["outcome"], run["error"]), ("reject", "PacketTooShort"))

    def test_hex_from_standard_input(self):
        pasted = "\ufeff00 00 00 00 00 00\r\n00:00:00:00:00:00\r\n0x88B5 0xFE00\r\n"
        result = self.expect(0, "run", self.frame, "--hex", "-", stdin=pasted)
        self.assertIn("accept after 128 of 128 bits", result.stdout)
        self.assertRegex(result.stdout, "body += 0xfe00")

    def test_initial_values(self):
        run = "run", self.write("tag.p4a", parsers.UNINITIALISED), "--hex", "00", "--json"
        for value, outcome in ("9", "reject"), ("0x9", "reject"), ("0b1000", "accept"):
            self.assertEqual(self.expect(0, *run, "--set", f"tag={value}").json["outcome"], outcome)
        for setting, cause in (("tga=1", "did you mean 'tag'"), ("tag=16", "does not fit"),
                               ("tag=", "not a value"), ("tag", "NAME=VALUE")):
            self.assertIn(cause, self.expect(BAD_INPUT, *run, "--set", setting).json["message"])

    def test_p4_shows_the_valid_headers_only(self):
        program = self.write("p.p4", parsers.p4(
            "state start { pkt.extract(hdr.a); transition accept; }"))
        text = self.expect(0, "run", program, "--hex", "1234").stdout
        self.assertRegex(text, r"hdr\.a is valid\n +hdr\.a\.x += 0x12\n +hdr\.a\.y += 0x34\n")
        self.assertNotIn("hdr.b", text)
        store = self.expect(0, "run", program, "--hex", "1234", "--json").json["store"]
        self.assertEqual((store["hdr.a.y"], store["hdr.b.isValid()"]), ("0x34", "0x0"))
        self.assertNotIn("hdr.b.x", store)

    def test_one_packet_source_is_needed(self):
        for flags in [], ["--hex", "00", "--bits", "0"]:
            self.assertIn("exactly one", self.expect(BAD_INPUT, "run", self.frame, *flags).stderr)


class Captures(FrameTest):
    frames = [bytes(14), bytes.fromhex(parsers.PICKY_PACKET), b""]
    lines = ["1 accept after 112 of 112 bits: eth", "2 reject after 128 of 128 bits: eth body",
             "3 reject (PacketTooShort) after 0 of 0 bits: eth"]

    def test_a_line_for_each_packet(self):
        for order in "<>":
            path = self.write("in.pcap", capture(self.frames, order=order))
            self.assertEqual(self.expect(0, "run", self.picky, "--pcap", path).stdout.splitlines(),
                             self.lines)
        runs = self.expect(0, "run", self.picky, "--pcap", path, "--json").objects
        self.assertEqual([run["consumed"] for run in runs], [112, 128, 0])

    def test_a_damaged_capture_keeps_the_packets_before_the_damage(self):
        path = self.write("cut.pcap", capture(self.frames[:2])[:-3])
        result = self.expect(BAD_INPUT, "run", self.picky, "--pcap", path)
        self.assertEqual(result.stdout.splitlines(), self.lines[:1])
        self.assertIn("cannot read packet 2", result.stderr)
        self.assertIn("not a pcap",
                      self.expect(BAD_INPUT, "run", self.picky, "--pcap", self.frame).stderr)

    def test_another_link_type_is_pointed_out(self):
        path = self.write("cooked.pcap", capture(self.frames, link=113))
        self.assertIn("not Ethernet", self.expect(0, "run", self.picky, "--pcap", path).stderr)

    @needs_program("tshark")
    def test_a_witness_goes_through_tshark_and_comes_back_as_pcapng(self):
        written, converted = self.folder / "out.pcap", self.folder / "out.pcapng"
        self.expect(REFUTED, "check", self.frame, self.picky, "--pcap", written)
        fields = tool("tshark", "-n", "-r", written, "-w", converted, "-F", "pcapng", "-P",
                      "-T", "fields", "-e", "frame.len", "-e", "eth.type", "-e", "data.data")
        self.assertEqual(fields.split(), ["16", "0x88b5", "fe00"])
        self.assertEqual(converted.read_bytes()[:4], b"\n\r\r\n")
        run = self.expect(0, "run", self.picky, "--pcap", converted, "--json").json
        self.assertEqual((run["outcome"], run["store"]["body"]), ("reject", "0xfe00"))

    def test_a_proof_writes_no_capture(self):
        self.expect(PROVED, "check", self.frame, self.frame, "--pcap", self.folder / "none.pcap")
        self.assertFalse((self.folder / "none.pcap").exists())

    def test_a_witness_that_ends_inside_a_byte_is_pointed_out(self):
        short = self.write("short.p4a", "a { extract(h, 3); goto accept }")
        never = self.write("never.p4a", "a { extract(h, 3); goto reject }")
        result = self.expect(REFUTED, "check", short, never, "--pcap", self.folder / "w.pcap")
        self.assertIn("fills its last byte", result.stderr)


class Show(FrameTest):
    def test_lists_states_and_size(self):
        text = self.expect(0, "show", self.picky).stdout
        self.assertIn("2 states, 4 transitions, 128 header bits; starts in eth", text)
        self.assertIn("eth: 112 bits, branches on eth[96:111]  (picky.p4a:1)\n"
                      "  0x88b5 => body\n  default => accept\n", text)
        shown = self.expect(0, "show", self.picky, "--json").json
        self.assertEqual([(state["name"], state["bits"]) for state in shown["states"]],
                         [("eth", 112), ("body", 16)])

    def test_cases_are_shown_as_they_were_written(self):
        program = self.write("p.p4", parsers.p4("""state start { pkt.extract(hdr.a);
            transition select(hdr.a.x[0:0], hdr.a.y) {
                (0, 0x10 &&& 0xf0): accept; (1, _): accept; default: reject; } }"""))
        self.assertIn("(0x0, 0x10 &&& 0xf0), (0x1, _) => accept",
                      self.expect(0, "show", program).stdout)

    @needs_program("dot")
    def test_drawing(self):
        nodes, edges = laid_out(self.expect(0, "show", self.picky, "--dot").stdout)
        names = {node["_gvid"]: node["lines"][0] for node in nodes}
        self.assertEqual({(names[edge["tail"]], edge["lines"][0].strip(), names[edge["head"]])
                          for edge in edges},
                         {("eth", "0x88b5", "body"), ("eth", "default", "accept"),
                          ("body", "0xfe", "reject"), ("body", "default", "accept")})

    @needs_program("dot")
    def test_check_marks_the_paths_of_the_witness(self):
        self.expect(REFUTED, "check", self.frame, self.picky, "--dot", self.folder / "w.dot")
        nodes, edges = laid_out((self.folder / "w.dot").read_text())
        names = {node["_gvid"]: node["lines"][0] for node in nodes}
        self.assertEqual(sorted((names[edge["tail"]], names[edge["head"]])
                                for edge in edges if edge.get("penwidth")),
                         [("body", "accept"), ("body", "reject"), ("eth", "body"), ("eth", "body")])

    @needs_program("dot")
    def test_a_path_stays_text(self):
        name = 'a"]; b -> c [label="\\N &amp; <b> é.p4a'
        self.write(name, parsers.FRAME)
        nodes, edges = laid_out(self.expect(0, "show", name, "--dot", cwd=self.folder).stdout)
        self.assertEqual((nodes[0]["lines"], len(edges)), ([name], 3))


if __name__ == "__main__":
    unittest.main()
