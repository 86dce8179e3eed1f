package bench

import (
	"encoding/json"
	"strings"
)

// What follows is the work of the actions, which is the same for all contenders.

func unquote(s string) (string, error) {
	if strings.IndexByte(s, '\\') < 0 {
		return s[1 : len(s)-1], nil
	}
	var text string
	err := json.Unmarshal([]byte(s), &text)
	return text, err
}

// digits converts a number as the hand-written lexers do, with no check for overflow.
func digits(s string) (n int, _ error) {
	for i := range len(s) {
		n = n*10 + int(s[i]-'0')
	}
	return n, nil
}

// field returns a field of the record that queries are evaluated on.
func field(name string) int { return len(name) * 10 }

func compare(a int, op string, b int) bool {
	switch op {
	case "<":
		return a < b
	case ">":
		return a > b
	case ">=":
		return a >= b
	}
	return a == b
}
