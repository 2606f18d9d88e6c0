//go:build !linux

package threads

import (
	"runtime"
	"time"
)

// Without affinity or a thread clock, workers run unpinned and never think their CPU crowded.

func allowedCPUs() []int        { return everyCPU() }
func threadID() int             { return 0 }
func confine(int, []int)        {}
func currentCPU() int           { return -1 }
func threadTime() time.Duration { return time.Duration(time.Now().UnixNano()) }
func yieldCPU()                 { runtime.Gosched() }
func switches() (int64, int64)  { return 0, 0 }
