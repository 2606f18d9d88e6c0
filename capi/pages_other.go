//go:build !linux

package capi

func preferHugePages([]byte) {}

func populate(_, _ uintptr) bool { return false }
