//go:build !linux

package store

func prepare([]byte) {}
