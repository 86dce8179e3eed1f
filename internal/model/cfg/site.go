package cfg

import "runtime"

// A Site is the place of a declaration. For Go code it is a program counter,
// which costs a tenth of a file and line and is seldom asked about.
type Site struct {
	pc    uintptr
	place *Place // if the file is not Go
}

// A Place converts to a grammar.Location.
type Place struct {
	File string
	Line int
}

// Caller returns the site of the call to the function that calls it.
func Caller() Site {
	var pc [1]uintptr
	runtime.Callers(3, pc[:])
	return Site{pc: pc[0]}
}

// SiteAt returns a site in a file that is not Go.
func SiteAt(file string, line int) Site { return Site{place: &Place{file, line}} }

// InGo reports whether s is in Go code.
func (s Site) InGo() bool { return s.place == nil }

// Function returns the name of the Go function that s is in, or "".
func (s Site) Function() string {
	frame, _ := runtime.CallersFrames([]uintptr{s.pc}).Next()
	return frame.Function
}

// Place returns the file and line of s, or nothing for the zero Site.
func (s Site) Place() Place {
	if s.place != nil {
		return *s.place
	}
	frame, _ := runtime.CallersFrames([]uintptr{s.pc}).Next()
	return Place{frame.File, frame.Line}
}
