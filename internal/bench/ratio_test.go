package bench

import (
	"fmt"
	"runtime"
	"slices"
	"time"
)

// A contender is one way of doing a piece of work.
type contender struct {
	name string
	run  func() time.Duration // does it once, and returns how long that took
}

// timed returns a contender that repeats work for long enough to be measured,
// collections included.
func timed(name string, work func()) contender {
	n := 1
	return contender{name, func() time.Duration {
		for {
			runtime.GC() // so that nobody pays for another's garbage
			work()       // so that pools are full, however few times the work is repeated
			start := time.Now()
			for range n {
				work()
			}
			if elapsed := time.Since(start); elapsed >= 50*time.Millisecond {
				return elapsed / time.Duration(n)
			}
			n *= 2
		}
	}}
}

// medians runs the contenders in turn, round after round, and returns the
// median time of each.
func medians(rounds int, contenders ...contender) []time.Duration {
	times := make([][]time.Duration, len(contenders))
	for range rounds {
		for i, c := range contenders {
			times[i] = append(times[i], c.run())
		}
	}
	result := make([]time.Duration, len(contenders))
	for i := range times {
		slices.Sort(times[i])
		result[i] = times[i][rounds/2]
	}
	return result
}

// race prints the median times, and how many times as long as the first each
// of the others takes.
func race(work string, rounds int, contenders ...contender) {
	fmt.Println(work)
	times := medians(rounds, contenders...)
	for i, c := range contenders {
		fmt.Printf("    %-34s %10s", c.name, short(times[i]))
		if i > 0 {
			fmt.Printf("  %7.2f×", float64(times[i])/float64(times[0]))
		}
		fmt.Println()
	}
}

// short keeps three digits.
func short(d time.Duration) time.Duration {
	unit := time.Duration(1)
	for d/unit >= 1000 {
		unit *= 10
	}
	return d.Round(unit)
}
