package grammarfile_test

import (
	"encoding/binary"
	"errors"
	"io"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/model/grammarfile"
	"github.com/viable-go/viable/internal/testkit"
)

// asUTF16 encodes text, and adds no byte-order mark.
func asUTF16(order binary.AppendByteOrder, text string) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func TestReadGivesOneTextHoweverItIsSaved(t *testing.T) {
	const mark = "\uFEFF"
	for _, want := range []string{"", "a", "\nS → 'é'\n\n  | '😀" + mark + "'\n"} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			text := strings.ReplaceAll(want, "\n", lineEnd)
			marked := mark + text
			files := []string{text, marked, asUTF16(binary.BigEndian, marked), asUTF16(binary.LittleEndian, marked)}
			for _, file := range files {
				got, err := grammarfile.Read("g.y", iotest.OneByteReader(strings.NewReader(file)))
				if got != want || err != nil {
					t.Errorf("%q: got %q, %v; want %q", file, got, err, want)
				}
			}
		}
	}
}

func TestReadRefusesWhatIsNotText(t *testing.T) {
	threeLines := asUTF16(binary.BigEndian, "\uFEFFa\r\nb\rc")
	for file, want := range map[string]string{
		asUTF16(binary.BigEndian, "S: a"):    "g.y:1: the file is UTF-32, unmarked UTF-16, or not text",
		asUTF16(binary.LittleEndian, "S: a"): "g.y:1: the file is UTF-32, unmarked UTF-16, or not text",
		"\xff\xfe\x00\x00S\x00\x00\x00":      "g.y:1: the file is UTF-32",
		threeLines + "\x00":                  "g.y:3: invalid UTF-16 (it ends in half a character",
		threeLines + "\xd8\x00\x00\n":        "g.y:3: invalid UTF-16 (unpaired surrogate",
	} {
		text, err := grammarfile.Read("g.y", strings.NewReader(file))
		if text != "" || err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %q, %v; want %s", file, text, err, want)
		}
	}
}

func TestReadPassesOnTheReadersError(t *testing.T) {
	_, err := grammarfile.Read("g.y", iotest.ErrReader(io.ErrClosedPipe))
	if !errors.Is(err, io.ErrClosedPipe) || !strings.Contains(err.Error(), "g.y") {
		t.Errorf("got %v", err)
	}
}

// An endless is a reader that never runs dry. It leaves the buffer as it finds it.
type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

func TestReadStopsAtItsLimit(t *testing.T) {
	if !testkit.Slow() {
		t.Skip("reading 64 MiB is slow, and VIABLE_SLOW is not set")
	}
	_, err := grammarfile.Read("g.y", endless{})
	if err == nil || !strings.Contains(err.Error(), "limit of 64 MiB") {
		t.Errorf("got %v", err)
	}
}

func TestErrorfEscapesControlCharacters(t *testing.T) {
	err := grammarfile.Errorf("g.y", 3, "unexpected %s", "\x1b[2J")
	want := grammar.Diagnostic{Location: grammar.Location{File: "g.y", Line: 3}, Message: `unexpected \x1b[2J`}
	var got grammar.Diagnostic
	if !errors.As(err, &got) || got != want {
		t.Errorf("got %q, want %q", err, want)
	}
}

// The escapes that Quote writes mean the same in C and in Go, so package strconv can read them back.
func TestQuoteAgreesWithStrconv(t *testing.T) {
	for c := range rune(0x100) {
		// A digit follows in the second text, and must not be taken for part of an escape.
		for _, want := range []string{string(c), string(c) + "7"} {
			quoted := grammarfile.Quote(want)
			if got, err := strconv.Unquote(quoted); got != want || err != nil {
				t.Errorf("Quote(%q) = %s, which reads as %q, %v", want, quoted, got, err)
			}
			if (quoted[0] == '\'') != (len(want) == 1) {
				t.Errorf("Quote(%q) = %s, with the wrong quotation marks", want, quoted)
			}
			if strings.ContainsFunc(quoted, func(c rune) bool { return c < ' ' || c == 0x7F }) {
				t.Errorf("Quote(%q) = %q, with a control character", want, quoted)
			}
		}
	}
}
