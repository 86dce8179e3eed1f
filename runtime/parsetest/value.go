package parsetest

import (
	"fmt"
	"path"
	"regexp"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/viable-go/viable/runtime"
)

// Value asserts that input parses to want, as [cmp.Equal] compares with opts.
// Where that would panic, as it does at an unexported field, Value fails and says
// which option to pass.
func (k *Kit[V]) Value(t testing.TB, input string, want V, opts ...cmp.Option) {
	t.Helper()
	got, ok := k.accepted(t, input)
	if !ok {
		return
	}
	diff, err := diffValues(want, got, opts)
	if err != nil {
		t.Errorf("the value of %s cannot be compared: %v", quote(input), err)
	} else if diff != "" {
		t.Errorf("%s has another value (-want +got):\n%s", quote(input), diff)
	}
}

// diffValues is [cmp.Diff] with an error in place of a panic.
func diffValues[V any](want, got V, opts []cmp.Option) (diff string, err error) {
	defer func() {
		if r := recover(); r != nil {
			err = explainPanic(fmt.Sprint(r))
		}
	}()
	return cmp.Diff(want, got, opts...), nil
}

// unexported matches go-cmp's complaint, with the package and name of the type.
var unexported = regexp.MustCompile(`^cannot handle unexported field at .*:\s+"(.*?)"\.(.*)`)

// explainPanic says what to do about a panic in go-cmp.
func explainPanic(message string) error {
	m := unexported.FindStringSubmatch(message)
	if m == nil {
		return fmt.Errorf("go-cmp, or a function that it called, panics: %s", message)
	}
	name := path.Base(m[1]) + "." + m[2]
	option := fmt.Sprintf("cmp.AllowUnexported(%s{}), or a cmp.Comparer for that type", name)
	if m[1] == "math/big" {
		option = fmt.Sprintf("cmp.Comparer(func(a, b *%s) bool { return a.Cmp(b) == 0 })", name)
	}
	return fmt.Errorf("%s has unexported fields; pass the option %s", name, option)
}

// IgnoreSpans makes [Kit.Value] take all spans for equal, and all positions.
func IgnoreSpans() cmp.Option {
	return cmp.Options{
		cmp.Comparer(func(_, _ runtime.Span) bool { return true }),
		cmp.Comparer(func(_, _ runtime.Position) bool { return true }),
	}
}
