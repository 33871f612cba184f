# Every target does its own set-up. Downloads and compiled objects stay under build/.
BIN := node_modules/.bin
RUN := $(BIN)/tsx
PACKAGES := node_modules/.package-lock.json
SHARED ?= ../shared

.PHONY: all wasm dist pack installed example lint format typecheck test test-real test-peers \
	test-browser test-runtimes conformance checker checker-static bench fuzz api clean

all: dist

$(PACKAGES): package-lock.json
	npm ci --ignore-scripts
	@touch $@

wasm: $(PACKAGES)
	@$(RUN) scripts/build/wasm.ts

dist: wasm
	@$(RUN) scripts/build/dist.ts

pack: dist
	@$(RUN) scripts/build/pack.ts

# The tarball, installed in build/installed/, for the tests that must see what users get.
installed: pack
	@$(RUN) scripts/build/install.ts

example: dist
	@$(RUN) scripts/example.ts

lint: wasm
	$(BIN)/prettier --check --cache --log-level warn .
	$(BIN)/eslint --max-warnings 0 .

format: $(PACKAGES)
	$(BIN)/prettier --write --cache --log-level warn .

typecheck: wasm
	$(BIN)/tsc

test: lint typecheck installed
	@$(RUN) scripts/api-report.ts
	@$(RUN) scripts/build/wasm.ts debug plain
	$(BIN)/vitest run --project unit --project package

# Real documents and schemas, downloaded from Debian and compared with xmllint.
test-real: dist
	$(BIN)/vitest run --project real

# Comparisons with the native bindings, which need a C++ compiler.
test-peers: installed
	@$(RUN) scripts/peers/install.ts
	$(BIN)/vitest run --project peers

test-browser: installed
	$(BIN)/vitest run --project browser --project firefox

# The tarballs in other runtimes, server bundlers, Jest and old TypeScript. One job runs at a time.
test-runtimes: pack
	@$(RUN) scripts/runtimes/install.ts
	$(BIN)/vitest run --project runtimes --maxWorkers 1

conformance: wasm
	@$(RUN) scripts/conformance/main.ts $(SHARED) $(ONLY)

checker: wasm
	@$(RUN) scripts/checker.ts

checker-static: wasm
	@$(RUN) scripts/checker.ts build

bench: dist
	@$(RUN) scripts/bench/main.ts $(ONLY)

fuzz: $(PACKAGES)
	@$(RUN) scripts/fuzz.ts $(ONLY)

# Accepts a change to the public API.
api: dist
	@$(RUN) scripts/api-report.ts --update

clean:
	rm -rf build dist src/engine/generated src/binary/*.wasm
