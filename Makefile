export AXISLIFE_TOOLS ?= $(HOME)/.cache/axislife

.PHONY: build test lint dist image

build:
	scripts/build.sh axislife

test:
	scripts/tools.sh servers
	AXISLIFE_REQUIRE_SERVERS=1 go test -race -timeout 40m ./...

lint:
	scripts/tools.sh lint
	$(AXISLIFE_TOOLS)/bin/golangci-lint run ./...
	go vet ./...

dist:
	scripts/dist.sh

image:
	scripts/image.sh
