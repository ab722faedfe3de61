export AXISLIFE_TOOLS ?= $(HOME)/.cache/axislife

.PHONY: build test kill-test lint dist image

build:
	scripts/build.sh axislife

test:
	scripts/tools.sh servers
	AXISLIFE_REQUIRE_SERVERS=1 go test -race -timeout 40m ./...

kill-test:
	scripts/tools.sh servers
	AXISLIFE_REQUIRE_SERVERS=1 AXISLIFE_KILLS=$${AXISLIFE_KILLS:-500} go test -count 1 -timeout 2h -v -run TestKills ./test

lint:
	scripts/tools.sh lint
	$(AXISLIFE_TOOLS)/bin/golangci-lint run ./...
	go vet ./...

dist:
	scripts/dist.sh

image:
	scripts/image.sh
