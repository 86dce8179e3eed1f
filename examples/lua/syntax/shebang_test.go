package syntax

import "testing"

func TestShebangHidesOnlyItsLine(t *testing.T) {
	for _, text := range []string{"#!lua\nf()\n", "#!lua\rf()\r", "\xff\xfe#\x00\n\x00f\x00(\x00)\x00"} {
		if block, err := Parse(text); len(block) != 1 || err != nil {
			t.Errorf("%q: got %v, %v", text, block, err)
		}
	}
}
