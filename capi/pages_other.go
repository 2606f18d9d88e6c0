//go:build !linux

package capi

func memoryIsRationed() bool { return false }

func preferHugePages([]byte) {}

func populate(_, _ uintptr) bool { return false }
