"""The installed program runs its examples from another directory."""

import subprocess
import unittest

import parsers
from harness import BUILD, PROVED, SANITIZED, SystemTest, needs_program


def tool(*words):
    return subprocess.run(words, check=True, capture_output=True, text=True).stdout


class Installed(SystemTest):
    def try_out(self, prefix):
        examples = prefix / "share" / "leapwise" / "examples"
        elsewhere = {"program": prefix / "bin" / "leapwise", "cwd": self.folder}
        self.expect(0, "sweep", examples / "cases.tsv", **elsewhere)
        program = self.write("built-in.p4", "#include <v1model.p4>\n" + parsers.p4(
            "state start { pkt.extract(hdr.a); transition accept; }"))
        self.expect(PROVED, "check", program, program, ranks=2, **elsewhere)
        self.assertIn(".TH LEAPWISE 1", (prefix / "share/man/man1/leapwise.1").read_text())
        self.assertIn("complete ",
                      (prefix / "share/bash-completion/completions/leapwise").read_text())
        self.assertTrue((prefix / "share/doc/leapwise/docs/usage.md").is_file())

    def test_into_a_prefix(self):
        prefix = self.folder / "a préfix"
        tool("cmake", "--install", BUILD, "--prefix", prefix)
        self.try_out(prefix)

    @needs_program("dpkg-shlibdeps")
    @unittest.skipIf(SANITIZED, "sanitized builds are not packaged")
    def test_from_the_debian_package(self):
        tool("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        (package,) = self.folder.glob("leapwise_*.deb")
        dependencies = tool("dpkg-deb", "--field", package, "Depends")
        for name in "cpp", "openmpi-bin", "libz3":
            self.assertIn(name, dependencies)
        tool("dpkg-deb", "--extract", package, self.folder / "root")
        self.try_out(self.folder / "root" / "usr")


if __name__ == "__main__":
    unittest.main()
