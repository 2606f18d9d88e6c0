# Builds libpariss.so and puts it, with pariss.h, into OUT.
OUT ?= ../../build/c
PROFILE := $(or $(wildcard ../../default.pgo),off)

# Always runs: the Go tool knows what is up to date. The header that it generates is not the public one.
.PHONY: library
library:
	CGO_ENABLED=1 go build -buildmode=c-shared -trimpath -buildvcs=false -pgo=$(PROFILE) \
		-ldflags='-s -w -extldflags=-Wl,-soname,libpariss.so' -o "$(OUT)/libpariss.so" .
	rm -f "$(OUT)/libpariss.h"
	cp pariss.h "$(OUT)/"
