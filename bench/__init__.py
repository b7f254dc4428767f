"""Leapwise's benchmarks. Run them with `make bench`, or `python3 -m bench --help`."""
