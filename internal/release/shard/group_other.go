//go:build !unix

package shard

import "os/exec"

func stopAsGroup(*exec.Cmd) {}
