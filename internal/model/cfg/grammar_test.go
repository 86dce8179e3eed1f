package cfg_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/testkit"
)

func TestWhatIsSaidOfProductions(t *testing.T) {
	g := hidden.Open(testkit.Grammar(t, "S: 'a' 'b' 'c'+ %as list | ε"))
	var got []string
	for p := range cfg.Prod(len(g.Prods)) {
		got = append(got, fmt.Sprintf("%s, %s, %q", g.ProdString(p), g.Name(g.LastTerminal(p)), g.Label(p)))
	}
	want := []string{
		`S' → S, $end, ""`,
		`S → 'a' 'b' 'c'+, 'b', "list"`,
		`S → ε, $end, ""`,
		`'c'+ → 'c', 'c', ""`,
		`'c'+ → 'c'+ 'c', 'c', ""`,
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%q, want\n%q", got, want)
	}
}
