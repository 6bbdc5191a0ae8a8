# Each target installs the system packages that it lacks.

BUILD_PACKAGES = gcc libc6-dev pkg-config libasound2-dev
# The real peers of the system tests.
PYTHON_PACKAGES = jsonschema==4.26.0 pynmeagps==1.1.8 prometheus-client==0.27.0
TEST_PACKAGES = mosquitto mosquitto-clients mbpoll socat chromium chromium-driver sox libsox-fmt-mp3 \
	iproute2 libfaketime mount util-linux openssl python3-venv gpsd gpsd-clients strace
# The emulated board, and what makes its disk.
ARM_PACKAGES = qemu-system-arm device-tree-compiler kmod cpio e2fsprogs fakeroot jq

PYTHON = $(CURDIR)/target/python
export PATH := $(PYTHON)/bin:$(PATH):/usr/sbin

.PHONY: build demo check test bench fuzz schemas lint lint-page build-packages test-packages
.PHONY: deb deb-arm64 manual arm-guest bench-relay test-arm test-install lint-layer

build: build-packages
	cargo build --release --locked

# MQTT=mqtt://localhost publishes to a broker as well.
demo: build-packages
	cargo run --locked -- demo $(if $(MQTT),--mqtt $(MQTT))

# Every integration test but `system`, which needs peers.
CRATE_TESTS = $(patsubst %,--test %,$(notdir $(patsubst %/main.rs,%,$(wildcard crates/*/tests/*/main.rs))))
# Those over the corpus, and those on long or random input. `make test` runs them.
SLOW_TESTS = corpus real_traffic the_outlines_agree limits:: properties:: sensitivity:: silence:: \
	after_a_flood an_endless_broadcast three_weak_broadcasts

# It needs no peer and no root, so it installs nothing.
check:
	cargo test --workspace --locked --quiet --lib $(CRATE_TESTS) -- $(SLOW_TESTS:%=--skip %)

# The system tests mostly wait, so more threads than cores help.
test: test-packages
	RUST_TEST_THREADS=$${RUST_TEST_THREADS:-4} cargo test --workspace --locked

# About 45 minutes. `cargo bench --bench NAME` runs one.
bench: test-packages bench-relay
	cargo bench --workspace --locked

bench-relay: arm-guest
	tests/arm/delay target/deb/msigate_*_arm64.deb

test-arm: arm-guest
	tests/arm/run target/deb/msigate_*_arm64.deb

arm-guest: deb-arm64
	@.ci/install $(ARM_PACKAGES)
	tests/arm/make-guest

test-install: build-packages
	tests/install

# The packages for ARM64 and for this machine, in target/deb.
deb: MANUAL_PROFILE = --release
deb: build deb-arm64
	packaging/build-deb $$(dpkg --print-architecture) target/release/msigate target/share

deb-arm64: manual
	packaging/build-arm64
	packaging/build-deb arm64 target/aarch64-unknown-linux-gnu/release/msigate target/share

manual: build-packages
	rm -rf target/share
	cargo run --locked $(MANUAL_PROFILE) -- manual target/share

# Ten minutes for each target. `fuzz/run NAME` runs one.
fuzz: build-packages
	@.ci/install g++
	fuzz/run

# Writes docs/schema again, after a change to a type that MQTT carries.
schemas: build-packages
	WRITE_SCHEMAS=1 cargo test --locked -p msigate --lib schemas

lint: build-packages lint-page lint-layer
	cargo fmt --check
	cargo clippy --all-targets --locked -- -D warnings
	@.ci/install shellcheck
	shellcheck $$(git grep -lE '^#!/bin/(ba)?sh')

# The page is checked in a copy under target/, beside the tools that its package.json pins.
lint-page:
	@command -v npm >/dev/null || .ci/install nodejs npm
	@rm -rf target/page/source && mkdir -p target/page
	@cp -r crates/msigate/page target/page/source && cp crates/msigate/page/package.json target/page
	cd target/page && npm install --silent --ignore-scripts --no-audit --no-fund
	cd target/page && node_modules/.bin/prettier --check "source/**/*.{js,css}"
	cd target/page && node_modules/.bin/eslint --config source/tools/eslint.config.js source
	cd target/page && node_modules/.bin/tsc --project source/tools

lint-layer:
	@.ci/install python3-venv
	@test -x $(PYTHON)/bin/pip || python3 -m venv $(PYTHON)
	@$(PYTHON)/bin/pip install --quiet oelint-adv==9.11.2
	$(PYTHON)/bin/oelint-adv --quiet --release wrynose $$(git ls-files 'yocto/*.bb' 'yocto/*.conf')

build-packages:
	@.ci/install $(BUILD_PACKAGES)

test-packages:
	@.ci/install $(BUILD_PACKAGES) $(TEST_PACKAGES)
	@test -x $(PYTHON)/bin/pip || python3 -m venv $(PYTHON)
	@$(PYTHON)/bin/pip install --quiet $(PYTHON_PACKAGES)
