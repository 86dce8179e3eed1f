package main

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/viable-go/viable/lr"
)

// setK sets the flag -k.
func (j *job) setK(text string) error {
	k, err := strconv.Atoi(text)
	if err != nil || k < 1 {
		return errors.New("want a number, at least 1")
	}
	j.k = k
	return nil
}

// A leastK says how much lookahead one family of methods needs.
type leastK struct {
	Family string `json:"family"`
	Answer string `json:"answer"` // "yes", "no" or "not known": whether some k up to the flag's will do
	K      *int   `json:"k"`      // the least, if so
}

// leastKs answers for SLR, LALR and LR, or returns nil if there is no -k.
func (j *job) leastKs() ([]leastK, error) {
	if j.k == 0 {
		return nil, nil
	}
	list := []leastK{{Family: "SLR"}, {Family: "LALR"}, {Family: "LR"}}
	class, err := lr.Classify(j.grammar)
	if err != nil {
		return nil, err
	}
	for i, method := range []lr.Method{lr.SLR1, lr.LALR1, lr.LR1} {
		k, ok, err := class.LeastK(method, j.k)
		switch {
		case errors.Is(err, lr.ErrNotKnown):
			list[i].Answer = "not known"
		case err != nil:
			return nil, err
		case ok:
			list[i].Answer = "yes"
			list[i].K = &k
		default:
			list[i].Answer = "no"
		}
	}
	return list, nil
}

// text returns a line about l, for a search up to limit.
func (l leastK) text(limit int) string {
	switch l.Answer {
	case "yes":
		return fmt.Sprintf("%s(k): the least k is %d.", l.Family, *l.K)
	case "no":
		return fmt.Sprintf("%s(k): for no k up to %d.", l.Family, limit)
	}
	return fmt.Sprintf("%s(k): not known, as the search up to %d outgrows its limit.", l.Family, limit)
}
