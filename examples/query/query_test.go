package main

import (
	"strings"
	"testing"

	"github.com/viable-go/viable/runtime/parsetest"
)

const records = `
	{"select": "a", "limit": 1, "ok": true, "tags": []}
	{"select": "b'", "limit": 2, "ok": false}
	{"select": "c", "limit": 3}`

func TestQueries(t *testing.T) {
	k := parsetest.New(parser)
	for query, want := range map[string]string{
		"SELECT select, limit LIMIT 1":                                     `{"limit":1,"select":"a"}`,
		"select * where ok is null":                                        `{"limit":3,"select":"c"}`,
		"select limit where limit > 1 and limit <= 2 or select = 'c'":      `{"limit":2} {"limit":3}`,
		"select limit where not (limit >= 3 or limit < 2) and ok != true":  `{"limit":2}`,
		"select limit where select in ('b''', 3) and ok = false":           `{"limit":2}`,
		"select limit Where limit Not In (2) And ok Is Not Null":           `{"limit":1}`,
		"select limit where tags = tags or select < 1 or missing != limit": ``,
	} {
		k.Accepts(t, query)
		var out strings.Builder
		err := filter(&out, strings.NewReader(records), query)
		got := strings.Join(strings.Fields(out.String()), " ")
		if err != nil || got != want {
			t.Errorf("%s: got %s, %v", query, &out, err)
		}
	}
	k.Rejects(t, "select a were b = 1", "1:10", "','", "'where'", "'limit'", "$end")
	k.NoWarnings(t)
	k.Covered(t)
}

func TestCompletion(t *testing.T) {
	for text, want := range map[string]string{
		"select a WH":          "select a where\n",
		"select * where a i":   "select * where a in\nselect * where a is\n",
		"select * where a = t": "select * where a = true\nselect * where a = <column>\n",
	} {
		var out strings.Builder
		if err := suggest(&out, text); err != nil || out.String() != want {
			t.Errorf("%s: got %s, %v", text, &out, err)
		}
	}
}
