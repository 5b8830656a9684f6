# `make help` lists the targets.
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
BUILD ?= build
CFLAGS ?= -O3 -g
PYTHON ?= /usr/bin/python3
ifeq ($(origin CC),default)
CC := mpicc
endif
ifeq ($(MAKELEVEL)$(filter -j%,$(MAKEFLAGS)),0)
MAKEFLAGS += -j$(shell nproc)
endif

VERSION := $(shell sed -n 's/.*IBS_VERSION "\(.*\)"/\1/p' include/ibspec/base.h)
LEAST_PETSC := 3.18
SONAME := libibspec.so.0
PACKAGES := SLEPc PETSc fftw3 openblas lapacke gsl muparser jansson hdf5-mpi matio libarchive zlib libpng

# These are expanded late, so that `make deps test` works on a machine without the packages.
# Their headers count as system headers, and GSL's own BLAS must not shadow OpenBLAS.
# ScaLAPACK is the one that PETSc was built with, if any.
SCALAPACK = $(sort $(filter -lscalapack% -lmkl_scalapack%,$(shell pkg-config --static --libs PETSc)))
DEP_CFLAGS = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags-only-I $(PACKAGES)))
DEP_LIBS = -Wl,--as-needed $(filter-out -lgslcblas,$(shell pkg-config --libs $(PACKAGES))) $(SCALAPACK) -lm
WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
LANGUAGE = -std=c11 -D_GNU_SOURCE -fopenmp -Iinclude $(DEP_CFLAGS) $(CPPFLAGS)
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) -ffp-contract=fast -fno-math-errno -fno-trapping-math \
          -fPIC -fvisibility=hidden -MMD -MP $(CFLAGS)
LINK = $(CC) -fopenmp $(CFLAGS) $(LDFLAGS)

objects = $(patsubst %.c,$(BUILD)/%.o,$(sort $(wildcard $(1))))
LIBRARY := $(call objects,src/*/*.c src/*/*/*.c)
PROGRAM := $(call objects,studies/*.c studies/*/*.c) $(BUILD)/embedded.o
EMBEDDED := $(sort $(wildcard plots/*.css plots/*/*)) studies/cli/completion.bash
UNITS := $(patsubst %.c,$(BUILD)/%,$(sort $(wildcard tests/test_*.c)))

.PHONY: all help deps check-deps units test longtest sanitize figures gallery lint format install uninstall clean \
        bench validate fuzz dist deb debian13
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/ibspec $(BUILD)/libibspec.a $(BUILD)/libibspec.so ## build the program and the library

help: ## list these targets
	@sed -n 's/^\([a-z0-9]*\):.*## \(.*\)/\1|\2/p' Makefile | awk -F'|' '{printf "  %-10s %s\n", $$1, $$2}'
	@echo "Variables: PREFIX ($(PREFIX)), DESTDIR, CC ($(CC)), CFLAGS ($(CFLAGS))"

deps: ## install the missing Debian or Ubuntu packages, through sudo if need be
	@tools/deps build $(if $(filter test,$(MAKECMDGOALS)),test) $(filter lint fuzz gallery,$(MAKECMDGOALS))

check-deps: $(filter deps,$(MAKECMDGOALS))
	@pkg-config --exists $(PACKAGES) || { echo "Libraries are missing: run 'make deps'." >&2; exit 1; }
	@for name in PETSc SLEPc; do pkg-config --atleast-version=$(LEAST_PETSC) $$name || { \
	    echo "$$name is $$(pkg-config --modversion $$name); $(LEAST_PETSC) or later is needed." >&2; \
	    exit 1; }; done

$(BUILD)/src/%.o $(BUILD)/tests/%.o: INCLUDES := -Isrc
$(BUILD)/studies/%.o: INCLUDES := -Istudies
$(BUILD)/%.o: %.c Makefile | check-deps
	@mkdir -p $(@D) && echo "CC $<"
	@$(COMPILE) $(INCLUDES) -c $< -o $@

$(BUILD)/embedded.o: tools/embed $(EMBEDDED) | check-deps
	@mkdir -p $(@D) && tools/embed $(EMBEDDED) > $(BUILD)/embedded.c
	@$(CC) -fPIC -c $(BUILD)/embedded.c -o $@

$(BUILD)/libibspec.a: $(LIBRARY)
	@rm -f $@ && $(AR) rcs $@ $^

$(BUILD)/libibspec.so: $(LIBRARY)
	@$(LINK) -shared -Wl,-soname,$(SONAME),--no-undefined,--version-script=tools/exports.map $^ $(DEP_LIBS) -o $@.$(VERSION)
	@ln -sf libibspec.so.$(VERSION) $(BUILD)/$(SONAME) && ln -sf $(SONAME) $@

$(BUILD)/ibspec: $(PROGRAM) $(BUILD)/libibspec.a
	@echo "LINK $@" && $(LINK) $^ $(DEP_LIBS) -o $@

$(BUILD)/tests/test_%: $(BUILD)/tests/test_%.o $(BUILD)/tests/check.o $(BUILD)/libibspec.a
	@$(LINK) $^ $(DEP_LIBS) -lcmocka -o $@

$(BUILD)/tests/bench/floor: $(BUILD)/tests/bench/floor.o $(BUILD)/libibspec.a
	@$(LINK) $^ $(DEP_LIBS) -o $@

bench: all $(BUILD)/tests/bench/floor ## time ibspec beside the oracle, and beside ibpm if IBPM names it
	@IBSPEC_BUILD=$(BUILD) $(PYTHON) -B tests/bench/bench.py $(JOBS)

validate: all ## run the long flows, and check them against published numbers
	@IBSPEC_BUILD=$(BUILD) $(PYTHON) -B tests/validate/flows.py $(JOBS)

units: $(UNITS)

test: all units ## run the tests
	@$(PYTHON) tests/run.py $(BUILD)

longtest: all ## run the tests that take minutes each: the paper's report, the manual, the tarball and the package
	@$(PYTHON) tests/run.py $(BUILD) --long

# MPI is built without frame pointers, so only the slow unwinder can tell its leaks from ours.
sanitize: ## run the unit tests and each study under AddressSanitizer, LeakSanitizer and UBSan
	@$(MAKE) -s BUILD=$(BUILD)/sanitize units $(BUILD)/sanitize/ibspec \
	    CFLAGS='-O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all'
	@ASAN_OPTIONS=detect_leaks=1:fast_unwind_on_malloc=0 \
	    LSAN_OPTIONS=suppressions=$(CURDIR)/tests/leaks.supp:print_suppressions=0 \
	    $(PYTHON) tests/run.py $(BUILD)/sanitize --sanitized

debian13: ## run the README's two commands in a new Debian 13 root (needs root)
	@tools/deps root
	@tools/fresh-debian trixie $(BUILD)/debian13

fuzz: check-deps ## fuzz each parser for ten minutes under the sanitizers (needs clang)
	@tools/fuzz $(BUILD)/fuzz

figures: $(BUILD)/ibspec ## draw the paper's section 2 and the regularizers, in ibspec-out/figures
	@tools/figures $< ibspec-out/figures

gallery: $(BUILD)/ibspec ## redraw the manual's pictures from the commands on their pages
	@$(PYTHON) -B tools/gallery $(BUILD) $(PAGES)

lint: check-deps ## check the format, and run clang-tidy, shellcheck, flake8, eslint and tsc
	@tools/lint $(LANGUAGE) $(patsubst -I%,-isystem %,$(shell pkg-config --cflags-only-I mpi-c))

format: ## reformat the C files
	@find docs include src studies tests -name '*.[ch]' | xargs clang-format -i

install: all ## install under PREFIX, staged in DESTDIR
	install -D -m 755 -t "$(DESTDIR)$(PREFIX)/bin" $(BUILD)/ibspec
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/include" include/ibspec.h
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/include/ibspec" include/ibspec/*.h
	install -D -m 644 -t "$(DESTDIR)$(LIBDIR)" $(BUILD)/libibspec.a $(BUILD)/libibspec.so.$(VERSION)
	cp -P $(BUILD)/$(SONAME) $(BUILD)/libibspec.so "$(DESTDIR)$(LIBDIR)"
	install -d "$(DESTDIR)$(LIBDIR)/pkgconfig"
	sed -e 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@VERSION@|$(VERSION)|; s|@SCALAPACK@|$(SCALAPACK)|' \
	    tools/ibspec.pc.in > "$(DESTDIR)$(LIBDIR)/pkgconfig/ibspec.pc"
	cd "$(DESTDIR)$(PREFIX)" && install -d share/man/man1 share/bash-completion/completions && \
	    umask 022 && bin/ibspec --man > share/man/man1/ibspec.1 && \
	    bin/ibspec --completion > share/bash-completion/completions/ibspec

uninstall: ## remove what install put there
	rm -f "$(DESTDIR)$(PREFIX)/bin/ibspec" "$(DESTDIR)$(PREFIX)/include/ibspec.h"
	rm -f "$(DESTDIR)$(LIBDIR)"/libibspec.* "$(DESTDIR)$(LIBDIR)/pkgconfig/ibspec.pc"
	rm -f "$(DESTDIR)$(PREFIX)/share/man/man1/ibspec.1"
	rm -f "$(DESTDIR)$(PREFIX)/share/bash-completion/completions/ibspec"
	rm -rf "$(DESTDIR)$(PREFIX)/include/ibspec"

dist: ## make the source tarball, in the build folder
	@tools/dist $(VERSION) $(BUILD)

deb: all ## make the Debian package, in the build folder
	@rm -rf $(BUILD)/deb
	@$(MAKE) -s install DESTDIR=$(BUILD)/deb/debian/ibspec PREFIX=/usr \
	    LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH)
	@tools/deb $(VERSION) $(BUILD)

clean: ## remove the build
	rm -rf $(BUILD)

-include $(wildcard $(patsubst %.o,%.d,$(LIBRARY) $(PROGRAM)) $(BUILD)/tests/*.d $(BUILD)/tests/*/*.d)
