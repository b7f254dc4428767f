"""The benchmark's sections. To add one, write a module with a docstring and a function
`run(runner, report)`, and list it in SECTIONS."""

from bench.sections import cluster, generated, growth, p4, parser_gen, simulation, table2, verify

SECTIONS = {
    "table2": table2,
    "generated": generated,
    "p4": p4,
    "growth": growth,
    "verify": verify,
    "parser-gen": parser_gen,
    "cluster": cluster,
    "simulation": simulation,
}
