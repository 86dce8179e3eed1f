package viable_test

import (
	"errors"
	"fmt"
	"io/fs"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/viable-go/viable"
)

func TestIncludeTyped(t *testing.T) {
	g := viable.New()
	g.Skip(`\s+`)
	g.Skip(`@\S+`, viable.Include(`[^@]+`))
	number := viable.Token(g, "number", `[0-9]+`, strconv.Atoi)
	p := viable.MustCompile(viable.SepBy(number, ","))
	files := fstest.MapFS{"a": {Data: []byte("2, 3")}, "big": {Data: []byte("\n" + strings.Repeat("9", 20))}}
	p = p.With(viable.Files(files), viable.Filename("main"))

	if got, err := p.Parse("1, @a , 4"); fmt.Sprint(got) != "[1 2 3 4]" || err != nil {
		t.Errorf("got %v, %v", got, err)
	}
	if _, err := p.Parse("@b"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
	_, err := p.Parse("1, @big")
	got := fmt.Sprint(err)
	if !strings.HasPrefix(got, "big:2:1: bad number") || !strings.HasSuffix(got, "(included from main:1:4)") {
		t.Errorf("an action's error is %s", got)
	}
}
