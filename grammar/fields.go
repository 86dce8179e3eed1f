package grammar

import (
	"slices"

	"github.com/viable-go/viable/internal/model/cfg"
)

// This file carries the names of fields from the parts of an alternative to the
// symbols of its productions.

// nameAs gives a name to each symbol of s that has none yet.
func (s *spelling) nameAs(field string) {
	if field == "" {
		return
	}
	names := slices.Repeat([]string{field}, len(s.symbols))
	for i, inner := range s.fields {
		if inner != "" {
			names[i] = inner
		}
	}
	s.fields = names
}

// fieldNames returns a name or "" for each symbol, or nil if none has a name.
func (s spelling) fieldNames() []string {
	if len(s.fields) == 0 {
		return nil
	}
	names := make([]string, len(s.symbols))
	copy(names, s.fields)
	return names
}

// joinFields returns the fields of one spelling followed by another.
func joinFields(head, tail spelling) []string {
	if len(tail.fields) == 0 {
		return head.fields
	}
	names := make([]string, len(head.symbols), len(head.symbols)+len(tail.fields))
	copy(names, head.fields)
	return append(names, tail.fields...)
}

func hasFields(list []spelling) bool {
	return slices.ContainsFunc(list, func(s spelling) bool { return len(s.fields) > 0 })
}

// refuseFields reports a field among the items of a repetition in alt. Those make no
// node that could have it.
func refuseFields(alt *cfg.AltDecl, repetition *cfg.Expr, items []spelling, mistakes *mistakeList) {
	for _, item := range items {
		i := slices.IndexFunc(item.fields, func(name string) bool { return name != "" })
		if i >= 0 {
			mistakes.add(alt.Site, "rule %s has the field %s inside %s; name the whole repetition, or repeat a rule",
				alt.Rule, item.fields[i], repetition)
			return
		}
	}
}
