package bench

import "errors"

// DescentCalc evaluates arithmetic by recursive descent, straight from the bytes.
func DescentCalc(text string) (int, error) {
	d := descent{text: text}
	n := d.sum()
	if d.peek() != 0 || d.failed {
		return 0, errors.New("syntax error")
	}
	return n, nil
}

type descent struct {
	text   string
	at     int
	failed bool
}

func (d *descent) peek() byte {
	for ; d.at < len(d.text); d.at++ {
		if c := d.text[d.at]; c > ' ' {
			return c
		}
	}
	return 0
}

func (d *descent) sum() int {
	n := d.product()
	for {
		switch d.peek() {
		case '+':
			d.at++
			n += d.product()
		case '-':
			d.at++
			n -= d.product()
		default:
			return n
		}
	}
}

func (d *descent) product() int {
	n := d.factor()
	for d.peek() == '*' {
		d.at++
		n *= d.factor()
	}
	return n
}

func (d *descent) factor() (n int) {
	switch c := d.peek(); {
	case c-'0' < 10:
		for ; d.at < len(d.text) && d.text[d.at]-'0' < 10; d.at++ {
			n = n*10 + int(d.text[d.at]-'0')
		}
	case c == '-':
		d.at++
		n = -d.factor()
	case c == '(':
		d.at++
		n = d.sum()
		d.failed = d.failed || d.peek() != ')'
		d.at++
	default:
		d.failed = true
	}
	return n
}
