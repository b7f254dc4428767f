# Shorthand for CMake. Each target first installs the Debian packages that it lacks, or prints the
# command for that; INSTALL_PACKAGES=no always only prints it.
#
#   make           build/leapwise
#   make demo      a proof, a refutation and a sweep of the examples
#   make test      every test, in a release build and under ASan and UBSan
#   make lint      clang-format, clang-tidy, flake8 and mypy
#   make bench     time and memory against the targets; SECTIONS="table2 p4" picks some
#   make fuzz      every fuzz target at once, for FUZZ_SECONDS; TARGETS="p4 table" picks some
#   make install   into PREFIX

PREFIX ?= /usr/local
JOBS ?= $(shell nproc)
CMAKE_FLAGS ?=
SECTIONS ?=
FUZZ_SECONDS ?= 600
TARGETS ?=

ENSURE := cmake/ensure-packages
SOURCE_FOLDERS := bench cli cluster core frontend master proto tests worker

# CMake's own build must not inherit this make's flags and job server.
BUILD := MAKEFLAGS=--no-print-directory cmake --build
# $(call configure,FOLDER,FLAGS)
configure = cmake -S . -B $(1) --log-level=WARNING $(2) $(CMAKE_FLAGS)

.PHONY: all demo test test-release test-sanitized lint bench fuzz install clean
.NOTPARALLEL:

all:
	@$(ENSURE) build
	@$(call configure,build)
	@$(BUILD) build -j $(JOBS) --target leapwise

demo: all
	build/leapwise check examples/mpls-loop.p4a examples/mpls-speculative.p4a --outputs
	build/leapwise check examples/sloppy.p4a examples/strict.p4a; test $$? -eq 10
	build/leapwise sweep examples/cases.tsv

test: test-release test-sanitized

test-release:
	@$(ENSURE) build test
	$(call configure,build,-DLEAPWISE_TESTS=ON)
	$(BUILD) build -j $(JOBS)
	cd build && ctest -j $(JOBS) --output-on-failure

test-sanitized:
	@$(ENSURE) build test
	$(call configure,build-asan,-DLEAPWISE_TESTS=ON -DLEAPWISE_SANITIZE=ON)
	$(BUILD) build-asan -j $(JOBS)
	cd build-asan && ctest -j $(JOBS) --output-on-failure

lint:
	@$(ENSURE) build test lint
	$(call configure,build,-DLEAPWISE_TESTS=ON)
	find $(SOURCE_FOLDERS) -name '*.[ch]' -exec clang-format --dry-run --Werror {} +
	flake8 bench tests
	mypy bench
	find $(SOURCE_FOLDERS) -name '*.c' -print0 | xargs -0 -n 4 -P $(JOBS) clang-tidy -p build --quiet

bench: all
	@$(ENSURE) bench
	@$(BUILD) build --target leapwise_measure
	python3 -B -m bench $(SECTIONS)

fuzz:
	@$(ENSURE) build fuzz
	$(call configure,build-fuzz,-DLEAPWISE_FUZZ=ON -DCMAKE_C_COMPILER=clang)
	$(BUILD) build-fuzz -j $(JOBS) --target leapwise_fuzz
	python3 -B tests/fuzz/run.py build-fuzz $(FUZZ_SECONDS) $(TARGETS)

install: all
	@$(BUILD) build -j $(JOBS)
	cmake --install build --prefix "$(PREFIX)"

clean:
	rm -rf build build-asan build-fuzz
