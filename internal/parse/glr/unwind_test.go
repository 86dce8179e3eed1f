package glr_test

import (
	"fmt"
	"testing"

	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/stack"
	"github.com/viable-go/viable/internal/testkit"
)

// Each of a, b and c begins a stack that lasts through the input 'n' 'x' 'y' 'z'.
const threeStacks = "s: a 'x' 'y' 'z' '1' | b 'x' 'y' 'z' '2' | c 'x' 'y' 'z' '3'; a: 'n'; b: 'n'; c: 'n'; "

func TestUnwindKeepsTheStacksThatLoseLeast(t *testing.T) {
	for _, c := range []struct {
		rules  string
		closed int32
		want   string
	}{
		{"s: a 'x' error '1' | b 'x' error '2' | c error '3'", 0, "['z' 'y'] from 2, then ['1' '2']"},
		{"s: a 'x' error '1' | b 'x' error '2' | c 'x' 'y' 'z' error '3'", 0, ""},
		{"s: a 'x' error '1' | a error '1' | b error '2' | c error '3'", 3, "['z' 'y' 'x'] from 1, then ['1' '2' '3']"},
		{"s: a 'x' 'y' 'z' error '1' | b 'x' 'y' 'z' error '2'", 3, "[] from 4, then ['1' '2']"},
		{"s: error '1'", 0, ""},
	} {
		l := compile(t, testkit.Builder(threeStacks+c.rules))
		p := l.begin()
		p.feed(l.symbols(t, "'n' 'x' 'y' 'z'")...)
		got := ""
		if u, several := p.fork.UnwindForError(4, func(automaton.State) int32 { return c.closed }); several {
			p.fork.KeepOnly(u.Keep)
			p.feed(cfg.Error)
			expected := stack.Expected(p.fork.View(), l.g)
			got = fmt.Sprint(l.g.Names(u.Popped), " from ", u.Start, ", then ", l.g.Names(expected))
		}
		if got != c.want {
			t.Errorf("%s: %q, want %q", c.rules, got, c.want)
		}
	}
}

func TestAppendStackForPopsFewest(t *testing.T) {
	l := compile(t, testkit.Builder(threeStacks+"s: a error '1' | b 'x' error '2' | c error '3'"))
	p := l.begin()
	p.feed(l.symbols(t, "'n' 'x' 'y' 'z'")...)
	for name, rule := range map[string]string{"'1'": "a", "'3'": "c", "error": "b"} {
		if got := p.spell(p.fork.AppendStackFor(nil, l.g.ByName[name])); got != "'z' 3, 'y' 2, 'x' 1, "+rule+" 0" {
			t.Errorf("the stack for %s has %s", name, got)
		}
	}
}
