package utf16text

import "testing"

func TestDecode(t *testing.T) {
	for text, want := range map[string]string{
		"\xff\xfe":                         "",
		"\xff\xfea\x00\xe9\x00":            "aé",
		"\xfe\xff\x00a\x00\xe9":            "aé",
		"\xfe\xff\xd8\x3d\xde\x00\xff\xfd": "😀\uFFFD",
		"\xff\xfe\x3d\xd8\x00\xde":         "😀",
	} {
		if got, ok := Decode(text); got != want || !ok {
			t.Errorf("Decode(%q) = %q, %v; want %q", text, got, ok, want)
		}
	}
	for _, text := range []string{
		"", "a", "\xff", "\uFEFFa", "a\x00b\x00", "\xff\xfe\x00\x00a\x00\x00\x00",
		"\xff\xfea", "\xfe\xff\xd8\x3d", "\xfe\xff\xd8\x3d\x00a", "\xfe\xff\xde\x00\xd8\x3d",
	} {
		if got, ok := Decode(text); got != text || ok {
			t.Errorf("Decode(%q) = %q, %v; want it left alone", text, got, ok)
		}
	}
}
