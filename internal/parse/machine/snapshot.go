package machine

import (
	"github.com/viable-go/viable/internal/parse/driver"
	"github.com/viable-go/viable/internal/scan/lexer"
)

// A snapshot is a parse between two tokens, without its values. A machine of the same
// language can go on from it. It keeps its storage from one use to the next.
type snapshot struct {
	stack    driver.Saved
	forks    savedForks
	at       lexer.Cursor
	frontier int // of the Reader
	log      logState
	quiet    int // of the recovery
}

// save makes s a snapshot of m. It takes time in proportion to the stacks.
func (s *snapshot) save(m *Machine) {
	m.driver.Save(&s.stack)
	m.forks.save(&s.forks)
	s.at = m.at
	s.frontier = m.driver.Reader.Frontier()
	s.log = m.log.state
	s.quiet = 0
	if m.recovery != nil {
		s.quiet = m.recovery.quiet
	}
}

// restore makes m go on from s.
func (s *snapshot) restore(m *Machine) {
	m.log.state = s.log
	m.check(m.driver.Restore(&s.stack), lexer.Token{})
	m.forks.restore(&s.forks)
	m.at = s.at
	m.driver.Reader.Rewind(s.frontier)
	if m.recovery != nil {
		m.recovery.quiet = s.quiet
	}
}

// release drops every reference to the parse.
func (s *snapshot) release() { *s = snapshot{stack: s.stack} }

// appendKey appends s without its place in the text, so that it can serve in another text.
// It returns false if s refers to the text around it. The parse is not forked, and has no errors.
func (s *snapshot) appendKey(b []byte, lang *Language) ([]byte, bool) {
	b, ok := s.at.AppendState(b)
	return s.stack.AppendStates(b, lang.table), ok
}

// setKey makes s the snapshot that has a key from appendKey, at an offset of the text of m.
func (s *snapshot) setKey(key []byte, m *Machine, offset int) {
	s.at, key = m.scanner.Restore(offset, key)
	s.stack.SetStates(key, m.lang.table, int32(offset))
}
