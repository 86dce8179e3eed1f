package cfg_test

import (
	"strings"
	"testing"

	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/testkit"
)

func TestCloserOf(t *testing.T) {
	for rules, want := range map[string]string{
		"S: 'f(' X ']' ')' ');'":                    "S → 'f(' • X ']' ')' ');' by ')'",
		"S: '[' X ')'":                              "",
		"S: 'if' X 'then' X 'end'":                  "S → 'if' • X 'then' X 'end' by 'end'",
		"S: 'go' 'to'":                              "",
		"S: 'mark' X 'mark'":                        "",
		"S: 'do' X ';'":                             "",
		"S: 'do' T; T: X 'end' | 'end'":             "S → 'do' • T by 'end'",
		"S: 'do' T; T: X 'end' | 'done'":            "",
		"S: 'do' T; T: X 'end' | ε":                 "",
		"%token N [0-9]; S: N X 'end' | 'end' N X ": "",
	} {
		g := hidden.Open(testkit.Grammar(t, rules+"; X: '.'"))
		var found []string
		for item := range cfg.Item(len(g.After)) {
			if closer := g.CloserOf(item); closer != cfg.None {
				found = append(found, g.ItemString(item)+" by "+g.Name(closer))
			}
		}
		if got := strings.Join(found, "; "); got != want {
			t.Errorf("%s: got %q, want %q", rules, got, want)
		}
	}
}
