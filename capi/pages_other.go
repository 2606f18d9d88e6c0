//go:build !linux

package capi

func preferHugePages([]byte) {}
