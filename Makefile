export AXISLIFE_TOOLS ?= $(HOME)/.cache/axislife

.PHONY: build test lint

build:
	CGO_ENABLED=0 go build -trimpath -o axislife ./cmd/axislife

test:
	scripts/test-tools.sh servers
	AXISLIFE_REQUIRE_SERVERS=1 go test -race -timeout 40m ./...

lint:
	scripts/test-tools.sh lint
	$(AXISLIFE_TOOLS)/bin/golangci-lint run ./...
	go vet ./...
