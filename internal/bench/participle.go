package bench

import (
	"strconv"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

type (
	sum struct {
		First product `parser:"@@"`
		Rest  []struct {
			Op      string  `parser:"@('+' | '-')"`
			Operand product `parser:"@@"`
		} `parser:"@@*"`
	}
	product struct {
		Factors []factor `parser:"@@ ('*' @@)*"`
	}
	factor struct {
		Number  int     `parser:"@Int"`
		Group   *sum    `parser:"| '(' @@ ')'"`
		Negated *factor `parser:"| '-' @@"`
	}
)

func (s *sum) value() int {
	n := s.First.value()
	for i := range s.Rest {
		if s.Rest[i].Op == "+" {
			n += s.Rest[i].Operand.value()
		} else {
			n -= s.Rest[i].Operand.value()
		}
	}
	return n
}

func (p *product) value() int {
	n := 1
	for i := range p.Factors {
		n *= p.Factors[i].value()
	}
	return n
}

func (f *factor) value() int {
	switch {
	case f.Group != nil:
		return f.Group.value()
	case f.Negated != nil:
		return -f.Negated.value()
	}
	return f.Number
}

// lexerOption returns no option, for participle's lexer on text/scanner, or
// that for its lexer of regular expressions.
func lexerOption(regexps bool) []participle.Option {
	if !regexps {
		return nil
	}
	return []participle.Option{participle.Lexer(lexer.MustSimple([]lexer.SimpleRule{
		{Name: "space", Pattern: `\s+`},
		{Name: "Punct", Pattern: `[-+*(){}\[\]:,]`},
		{Name: "String", Pattern: `"(?:[^"\\]|\\.)*"`},
		{Name: "Float", Pattern: `\d+\.\d+`},
		{Name: "Int", Pattern: `\d+`},
		{Name: "Ident", Pattern: `[a-z]+`},
	}))}
}

// ParticipleCalc builds participle's parser of arithmetic.
func ParticipleCalc(regexps bool) func(string) (int, error) {
	p := participle.MustBuild[sum](lexerOption(regexps)...)
	return func(text string) (int, error) {
		s, err := p.ParseString("", text)
		if err != nil {
			return 0, err
		}
		return s.value(), nil
	}
}

type (
	jsonValue struct {
		String string       `parser:"@String"`
		Number string       `parser:"| @('-'? (Int | Float))"`
		Word   string       `parser:"| @('true' | 'false' | 'null')"`
		Object bool         `parser:"| @'{'"`
		Pairs  []jsonMember `parser:"  (@@ (',' @@)*)? '}'"`
		Items  []jsonValue  `parser:"| '[' (@@ (',' @@)*)? ']'"`
	}
	jsonMember struct {
		Key   string    `parser:"@String ':'"`
		Value jsonValue `parser:"@@"`
	}
)

func (v *jsonValue) value() any {
	switch {
	case v.String != "":
		s, _ := unquote(v.String)
		return s
	case v.Number != "":
		f, _ := strconv.ParseFloat(v.Number, 64)
		return f
	case v.Word == "null":
		return nil
	case v.Word != "":
		return v.Word == "true"
	case v.Object:
		object := make(map[string]any, len(v.Pairs))
		for i := range v.Pairs {
			key, _ := unquote(v.Pairs[i].Key)
			object[key] = v.Pairs[i].Value.value()
		}
		return object
	}
	items := make([]any, len(v.Items))
	for i := range items {
		items[i] = v.Items[i].value()
	}
	return items
}

// ParticipleJSON builds participle's parser of JSON.
func ParticipleJSON(regexps bool) func(string) (any, error) {
	p := participle.MustBuild[jsonValue](lexerOption(regexps)...)
	return func(text string) (any, error) {
		v, err := p.ParseString("", text)
		if err != nil {
			return nil, err
		}
		return v.value(), nil
	}
}
