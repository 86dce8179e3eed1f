package input

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/viable-go/viable/internal/parse/source"
)

// A splice lays the files of the user's tokens end to end. The driver knows only
// offsets, and these are offsets in the splice, so they also tell the file. While
// all tokens are from one file, they are the file's own.
type splice struct {
	last    piece
	earlier []piece
	byFile  map[*source.File][]int // indexes of earlier, in order
}

// A piece is a run of tokens from one file.
type piece struct {
	file       *source.File
	start, end int // in the file
	base       int // where start is in the splice
}

func (p piece) inSplice(offset int) int { return offset - p.start + p.base }
func (p piece) inFile(offset int32) int { return int(offset) - p.base + p.start }

// hasRoom reports whether the splice can hold p up to the end of span.
func (p piece) hasRoom(span source.Span) bool { return span.End-p.start < math.MaxInt32-p.base }

// add takes in the span of the next token, and returns its bounds in the splice,
// or false if that is full. A span without a file is in the file of the last.
func (s *splice) add(span source.Span) (start, end int32, ok bool) {
	last := &s.last
	if last.file == nil {
		last.file = span.File
	}
	if span.File != last.file && span.File != nil || span.Start < last.start {
		next := piece{file: cmp.Or(span.File, last.file), start: span.Start, base: last.inSplice(last.end) + 1}
		if !next.hasRoom(span) {
			return 0, 0, false
		}
		s.closeLast()
		*last = next
	}
	if !last.hasRoom(span) {
		return 0, 0, false
	}
	last.end = max(last.end, span.End)
	return int32(last.inSplice(span.Start)), int32(last.inSplice(span.End)), true
}

func (s *splice) closeLast() {
	if s.byFile == nil {
		s.byFile = map[*source.File][]int{}
	}
	s.byFile[s.last.file] = append(s.byFile[s.last.file], len(s.earlier))
	s.earlier = append(s.earlier, s.last)
}

// undo takes back one call of add, given a copy of s from before it.
func (s *splice) undo(before splice) {
	if len(s.earlier) > len(before.earlier) {
		file := s.earlier[len(before.earlier)].file
		indexes := s.byFile[file]
		s.byFile[file] = indexes[:len(indexes)-1]
	}
	*s = before
}

// clone returns a splice that goes on independently of s.
func (s *splice) clone() splice {
	c := splice{last: s.last, earlier: slices.Clip(s.earlier), byFile: maps.Clone(s.byFile)}
	for file, indexes := range c.byFile {
		c.byFile[file] = slices.Clip(indexes)
	}
	return c
}

// find returns the piece that has an offset, and its index.
func (s *splice) find(offset int32) (piece, int) {
	if int(offset) >= s.last.base {
		return s.last, len(s.earlier)
	}
	next, _ := slices.BinarySearchFunc(s.earlier, int(offset)+1, func(p piece, base int) int { return p.base - base })
	return s.earlier[next-1], next - 1
}

// span returns the span from start up to end. It is in the file of its first
// token, and ends with its last token from that file.
func (s *splice) span(start, end int32) source.Span {
	first, _ := s.find(start)
	last, index := s.find(end)
	span := source.Span{Start: first.inFile(start), End: last.inFile(end), File: first.file}
	if last.file != first.file {
		indexes := s.byFile[first.file]
		after, _ := slices.BinarySearch(indexes, index)
		span.End = s.earlier[indexes[after-1]].end
	}
	if span.End < span.Start { // the file is being read once more
		span.End = first.end
	}
	return span
}
