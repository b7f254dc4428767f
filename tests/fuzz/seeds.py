"""Seeds for the fuzz targets that read text, from the examples and from the tests' own inputs."""

import ast
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests" / "system"))

import p4_programs  # noqa: E402

LARGEST_SEED = 8000
ARCHITECTURES = ["core", "v1model", "psa", "pna"]  # In the order of the bench's preludes.


def files(*patterns):
    return [path.read_text() for pattern in patterns for path in sorted(ROOT.glob(pattern))]


def c_strings(*patterns):
    """The string literals of C tests, with adjacent ones joined."""
    literal = r'"(?:[^"\\\n]|\\.)*"'
    runs = [run for text in files(*patterns) for run in re.findall(rf"(?:{literal}\s*)+", text)]
    return ["".join(piece[1:-1] for piece in re.findall(literal, run))
            .encode().decode("unicode_escape") for run in runs]


def programs_in_tests():
    """What each call of program() in the system tests gives, if its arguments are constants."""
    for text in files("tests/system/test_p4_*.py"):
        tree = ast.parse(text)
        names = {**vars(p4_programs)}
        names.update({node.targets[0].id: node.value.value for node in tree.body
                      if isinstance(node, ast.Assign) and isinstance(node.value, ast.Constant)})
        for node in ast.walk(tree):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "program":
                try:
                    yield eval(compile(ast.Expression(node), "test", "eval"), names)
                except NameError:
                    continue


def preprocessed(text):
    """The choice of a prelude, and then the program without its directives and comments."""
    prelude = max((i for i, name in enumerate(ARCHITECTURES) if f"<{name}.p4>" in text), default=0)
    (headers,) = files("examples/p4/headers.p4")
    text = re.sub(r"#include <.*>", "", text.replace('#include "headers.p4"', headers))
    if "#" in text or "//" in text or "/*" in text:
        text = subprocess.run(["cpp", "-P", "-undef", "-nostdinc", "-w"], input=text, text=True,
                              capture_output=True, cwd=ROOT / "examples" / "p4").stdout
    return f"{prelude}{text}"


def with_each_choice(texts):
    return [choice + text for text in texts for choice in "01"]


def text_seeds():
    """Each target's seeds, as text or bytes."""
    manifests = files("examples/**/*.tsv")
    flags = [line.split("\t")[-1] for text in manifests for line in text.splitlines()]
    programs = files("examples/p4/*.p4")
    (headers,) = files("examples/p4/headers.p4")
    return {
        "text": [text[:200].encode(encoding) for text in files("examples/sloppy.p4a")
                 for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")]
        + c_strings("tests/frontend/test_text.c"),
        "formula": with_each_choice(
            re.findall("'(.*)'", "\n".join(flags)) + c_strings("tests/frontend/test_formula.c")
            + ["right.hdr.ipv4.isValid() ==> right.hdr.ipv4.ttl[3:0] ++ 4w1 < 8w9"]),
        "manifest": manifests + c_strings("tests/frontend/test_manifest.c"),
        "words": flags + c_strings("tests/core/test_words.c", "tests/cli/test_options.c"),
        "packet": with_each_choice(c_strings("tests/cli/test_text.c")),
        "assignment": ["vlan=17", "vlan = 0x11", "vlan=0b1_0", "vlan=true"],
        "results": files("tests/fixtures/*.jsonl"),
        "solver_reply": ["((v1 #b00000001) (v1 #x0f) ; comment\n (v1 (_ bv7 8)))"],
        "p4a": files("examples/**/*.p4a") + c_strings("tests/frontend/test_p4a.c"),
        "graph": files("examples/**/*.txt") + c_strings("tests/frontend/test_parse_graph.c"),
        "table": files("examples/**/*.tcam") + c_strings("tests/frontend/test_tcam_table.c"),
        "p4": [preprocessed(text) for text in [*programs, *programs_in_tests()]],
        "preprocess": [f"{text}\0{headers}\0FAULT=1" for text in programs]
        + c_strings("tests/frontend/test_p4_preprocess.c"),
    }


def write_seeds(folder, seeds):
    for number, seed in enumerate(seeds):
        if len(seed) <= LARGEST_SEED:
            contents = seed.encode() if isinstance(seed, str) else seed
            (folder / f"seed-{number}").write_bytes(contents)
