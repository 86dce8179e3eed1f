package bench

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/viable-go/viable"
	"github.com/viable-go/viable/internal/testkit"
)

// jsonLines returns the elements of an array from records, each on a line.
func jsonLines(t testing.TB, array string) string {
	var elements []json.RawMessage
	if err := json.Unmarshal([]byte(array), &elements); err != nil {
		t.Fatal(err)
	}
	var b bytes.Buffer
	for _, element := range elements {
		b.Write(element)
		b.WriteByte('\n')
	}
	return b.String()
}

// A repeater reads a text so many times.
type repeater struct {
	text   string
	times  int64
	offset int
}

func (r *repeater) Read(p []byte) (int, error) {
	if r.times == 0 {
		return 0, io.EOF
	}
	n := copy(p, r.text[r.offset:])
	r.offset += n
	if r.offset == len(r.text) {
		r.offset = 0
		r.times--
	}
	return n, nil
}

func BenchmarkStream(b *testing.B) {
	array := records(500_000)
	lines := jsonLines(b, array)
	p := viable.MustCompile(JSON())
	stream := func() {
		for _, err := range p.ParseEach(strings.NewReader(lines)) {
			if err != nil {
				b.Fatal(err)
			}
		}
	}
	eachLine := func() {
		for line := range strings.Lines(lines) {
			testkit.Must(p.Parse(line))(b)
		}
	}
	decode := func() {
		for decoder := json.NewDecoder(strings.NewReader(lines)); decoder.More(); {
			var v any
			if err := decoder.Decode(&v); err != nil {
				b.Fatal(err)
			}
		}
	}
	race("500 KB of JSON Lines", 15,
		timed("ParseEach", stream),
		timed("Parse, as one array", func() { testkit.Must(p.Parse(array))(b) }),
		timed("Parse, line by line", eachLine),
		timed("json.Decoder", decode))
}

func BenchmarkLongStream(b *testing.B) {
	start := time.Now()
	taken := fresh(b, "TestChildReadsLongStream")
	fmt.Printf("5 GiB of JSON Lines\n    %v, in a process that has had %d MB from the system\n",
		short(time.Since(start)), taken/1e6)
}

func TestChildReadsLongStream(t *testing.T) {
	inChild(t)
	lines := jsonLines(t, records(500_000))
	const size = 5 << 30
	times := size/int64(len(lines)) + 1
	stream := io.MultiReader(&repeater{text: lines, times: times}, strings.NewReader("?"))
	var last error
	for _, err := range viable.MustCompile(JSON()).ParseEach(stream) {
		last = err
	}
	line := times*int64(strings.Count(lines, "\n")) + 1
	var e *viable.SyntaxError
	if !errors.As(last, &e) || int64(e.Pos.Line) != line || int64(e.Pos.Offset) != times*int64(len(lines)) {
		t.Fatalf("the end is reported as %v", last)
	}
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	fmt.Println(stats.Sys)
}
