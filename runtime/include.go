package runtime

import (
	"io"
	"io/fs"
	"strings"
)

// Files gives the parse the files that [grammar.Include] directives name. A path is
// relative to the including file, whose own is the [Filename] if it is the input. One
// that starts with a slash is relative to the root of files.
func Files(files fs.FS) Option {
	return func(s *settings) {
		s.engine().Open = nil
		if files != nil {
			s.engine().Open = func(name string) (io.ReadCloser, error) {
				return files.Open(strings.TrimPrefix(name, "/"))
			}
		}
	}
}

// FilesFunc is like [Files] for a function that returns the contents of a file, such as
// [os.ReadFile]. The path has been resolved and cleaned, and may lead anywhere.
func FilesFunc(read func(path string) ([]byte, error)) Option {
	return func(s *settings) {
		s.engine().Open = nil
		if read != nil {
			s.engine().Open = func(name string) (io.ReadCloser, error) {
				data, err := read(name)
				return io.NopCloser(strings.NewReader(string(data))), err
			}
		}
	}
}
