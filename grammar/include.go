package grammar

import (
	"regexp"

	"github.com/viable-go/viable/internal/model/cfg"
)

// Include makes the token, or the skipped text, a directive after which the text of
// another file is read. The file's path is the first match of pattern in the
// directive or, if pattern has a group, what the first group matches.
//
// A parse gets the files from the option Files of package runtime.
func Include(pattern string) TokenOption {
	return func(d *cfg.TokenDecl) { d.Include = &pattern }
}

// compileInclude gives r the pattern for its path, if d is a directive. Messages
// call the token what.
func compileInclude(r *cfg.LexRule, d cfg.TokenDecl, what string, mistakes *mistakeList) {
	switch {
	case d.Include == nil:
	case *d.Include == "":
		mistakes.add(d.Site, "%s has the option Include with no pattern for the path", what)
	case d.BodyBelow:
		mistakes.add(d.Site, "%s cannot have both Include and BodyBelow", what)
	default:
		var err error
		r.Include, err = regexp.Compile(*d.Include)
		if err != nil {
			mistakes.add(d.Site, "%s has a bad pattern for the path to include: %v", what, err)
		}
	}
}
