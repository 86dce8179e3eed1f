package cfg

import "slices"

// HasIncludes reports whether some token or skipped text is an include directive.
func (l *Lexicon) HasIncludes() bool {
	return slices.ContainsFunc(l.Rules, func(r LexRule) bool { return r.Include != nil })
}
