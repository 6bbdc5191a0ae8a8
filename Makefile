# Each target installs the system packages that it lacks.

BUILD_PACKAGES = gcc libc6-dev pkg-config libasound2-dev
# The real peers of the system tests.
PYTHON_PACKAGES = jsonschema==4.26.0 pynmeagps==1.1.8 prometheus-client==0.27.0
TEST_PACKAGES = mosquitto mosquitto-clients mbpoll socat chromium chromium-driver sox libsox-fmt-mp3 \
	iproute2 libfaketime mount util-linux openssl python3-venv

PYTHON = $(CURDIR)/target/python
export PATH := $(PYTHON)/bin:$(PATH):/usr/sbin

.PHONY: build demo test bench schemas lint lint-page build-packages test-packages

build: build-packages
	cargo build --release --locked

# MQTT=mqtt://localhost publishes to a broker as well.
demo: build-packages
	cargo run --locked -- demo $(if $(MQTT),--mqtt $(MQTT))

test: test-packages
	cargo test --workspace --locked

# About half an hour. `cargo bench --bench NAME` runs one.
bench: test-packages
	cargo bench --workspace --locked

# Writes docs/schema again, after a change to a type that MQTT carries.
schemas: build-packages
	WRITE_SCHEMAS=1 cargo test --locked -p msigate --bin msigate schemas

lint: build-packages lint-page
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

build-packages:
	@.ci/install $(BUILD_PACKAGES)

test-packages:
	@.ci/install $(BUILD_PACKAGES) $(TEST_PACKAGES)
	@test -x $(PYTHON)/bin/pip || python3 -m venv $(PYTHON)
	@$(PYTHON)/bin/pip install --quiet $(PYTHON_PACKAGES)
