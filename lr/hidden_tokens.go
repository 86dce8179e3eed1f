package lr

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/prose"
	"github.com/viable-go/viable/internal/model/automaton"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/scan/shadow"
)

// HiddenNames lists where a soft keyword hides a name: both can come next, the
// keyword is read, and so a sentence that has the word as a name is rejected.
// Each entry is at the alternative that reads the keyword, and quotes such a
// sentence. The search is bounded, and passes over tokens that have conditions, so
// there may be more.
//
// These are not among the [Automaton.Warnings], as many languages mean it so. The
// automaton of a GLR table has none, since its parser tries both.
func (a *Automaton) HiddenNames() []grammar.Diagnostic {
	if a.data().IsGLR() {
		return nil
	}
	g := a.data().G
	finder := shadow.New(a.data())
	if finder == nil {
		return nil
	}
	type place struct {
		keyword, name cfg.Symbol
		site          cfg.Site
	}
	seen := map[place]bool{}
	var list []grammar.Diagnostic
	for _, tie := range finder.Ties() {
		if !tie.Winner.Soft {
			continue
		}
		for loss := range finder.Losses(tie) {
			at := place{keyword: tie.Winner.Symbol, name: tie.Loser.Symbol, site: loss.Site}
			if seen[at] {
				continue
			}
			seen[at] = true
			list = append(list, grammar.Diagnostic{
				Location: grammar.Location(loss.Site.Place()),
				Message: fmt.Sprintf("the soft keyword %s hides %s here, so %s",
					g.Name(at.keyword), g.Name(at.name), describeLoss(g, loss)),
			})
		}
	}
	return list
}

func describeLoss(g *cfg.Grammar, loss shadow.Loss) string {
	text := strconv.Quote(loss.Text) + " is rejected"
	if len(g.Starts) > 1 {
		text += " as " + g.Name(loss.Start)
	}
	return text
}

func describeSkip(r *cfg.LexRule) string {
	return "the pattern to skip `" + prose.Printable(r.Pattern) + "`"
}

// warnOfLexer finds the tokens that skipped text or other tokens hide.
func warnOfLexer(a *automaton.Automaton, warn warnFunc) {
	g := a.G
	finder := shadow.New(a)
	if finder == nil {
		return // which is an error once a parser is made
	}
	rivals := finder.Rivals()
	unread := map[cfg.Symbol]bool{}
	for i := range g.Lexicon.Rules {
		r := &g.Lexicon.Rules[i]
		if r.Symbol == cfg.None || !g.Symbols[r.Symbol].Reachable || unread[r.Symbol] {
			continue
		}
		if why := neverRead(a, r, rivals[r.Symbol]); why != "" {
			unread[r.Symbol] = true
			warn(r.Site, "token "+g.Name(r.Symbol)+" is never read"+why)
			continue
		}
		warnOfSkip(g, finder, r, warn)
	}
	warnOfTies(g, finder, unread, warn)
}

// neverRead says where and why r loses all its texts to its rivals. It returns ""
// if it has none, or if that does no harm.
func neverRead(a *automaton.Automaton, r *cfg.LexRule, rivals []*cfg.LexRule) string {
	var tokens []cfg.Symbol // the rivals that win only where they can come
	var others []string
	remedy := "; declare it first"
	for _, rival := range rivals {
		switch {
		case rival.Symbol == cfg.None:
			others = append(others, describeSkip(rival))
		case shadow.Excludes(rival, r):
			others = append(others, "the reserved word "+a.G.Name(rival.Symbol))
		case !slices.Contains(tokens, rival.Symbol):
			tokens = append(tokens, rival.Symbol)
		}
		if rival.Literal != "" {
			remedy = "; a literal wins in any order, so use it in the token's place"
		}
	}
	switch {
	case len(rivals) == 0:
		return ""
	case len(tokens) == 0:
		return ", because all that it matches goes to " + prose.List(others, "or") + remedy
	case shiftedWithAll(a, r.Symbol, tokens):
		return " where " + prose.List(a.G.Names(tokens), "and") +
			" can come too, which matches the same text and wins the tie" + remedy
	}
	return ""
}

// shiftedWithAll reports whether some state shifts t and all of its rivals.
func shiftedWithAll(a *automaton.Automaton, t cfg.Symbol, rivals []cfg.Symbol) bool {
	found := false
	a.EachRow(func(_ int32, shifts []automaton.State) {
		lacks := func(x cfg.Symbol) bool {
			_, ok := a.Find(shifts, x)
			return !ok
		}
		if !lacks(t) && !slices.ContainsFunc(rivals, lacks) {
			found = true
		}
	})
	return found
}

// warnOfSkip finds a pattern to skip that takes some of the texts of r.
func warnOfSkip(g *cfg.Grammar, finder *shadow.Finder, r *cfg.LexRule, warn warnFunc) {
	skips := "this pattern also skips " + g.Name(r.Symbol)
	if skip := finder.SkipAfterSpace(r); skip != nil {
		warn(skip.Site, skips+" after a space, though the rules use it; leave it out of the pattern")
	} else if c, skip := finder.SkippedBranch(r); skip != nil {
		const format = "token %s is never read if it begins with %q, because that goes to %s; declare it first"
		warn(r.Site, fmt.Sprintf(format, g.Name(r.Symbol), string(c), describeSkip(skip)))
	} else if loss, ok := finder.Swallowed(r); ok {
		warn(loss.Site, skips+" with what follows it, so "+describeLoss(g, loss)+"; leave it out of the pattern")
	}
}

// warnOfTies finds the pairs of tokens whose tie loses a sentence, but for those
// whose loser is known to be unread.
func warnOfTies(g *cfg.Grammar, finder *shadow.Finder, unread map[cfg.Symbol]bool, warn warnFunc) {
	warned := map[[2]cfg.Symbol]bool{}
	for _, tie := range finder.Ties() {
		pair := [2]cfg.Symbol{tie.Winner.Symbol, tie.Loser.Symbol}
		if tie.Winner.Soft || unread[tie.Loser.Symbol] || warned[pair] {
			continue
		}
		for loss := range finder.Losses(tie) {
			warned[pair] = true
			const format = "token %s loses the text %q to %s where both can come, so %s; " +
				"let the rules take either there"
			warn(tie.Loser.Site, fmt.Sprintf(format, g.Name(pair[1]), tie.Text, g.Name(pair[0]), describeLoss(g, loss)))
			break
		}
	}
}
