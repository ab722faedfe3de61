package units

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode"
)

var (
	leadingNumber = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^([+-]?) ?((?:\d|[.,]\d)(?:[\d.,]|[ '_]\d\d)*)([eE][+-]?\d+)?`)
	})
	groupedDigits = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(?:\d*|[1-9]\d{0,2}(?:[ '_,.]\d{3})+)$`)
	})
)

// Number reads a number without a unit. It takes a decimal comma and digits
// grouped in threes, and refuses "1,234", which could be either.
func Number(text string) (float64, error) {
	value, rest, err := cutNumber(text)
	if err == nil && rest != "" {
		return 0, fmt.Errorf("%q is not a plain number: remove %q", text, rest)
	}
	return value, err
}

// cutNumber reads the number that text begins with, and returns what follows.
func cutNumber(text string) (value float64, rest string, err error) {
	plain := strings.TrimSpace(strings.Map(plainRune, text))
	match := leadingNumber().FindStringSubmatch(plain)
	if match == nil {
		return 0, "", fmt.Errorf("%q does not begin with a number", text)
	}
	sign, digits, exponent := match[1], match[2], match[3]

	whole, fraction := digits, ""
	if i := strings.LastIndexAny(digits, ".,"); i >= 0 && strings.Count(digits, digits[i:i+1]) == 1 {
		whole, fraction = digits[:i], digits[i+1:]
		if digits[i] == ',' && len(fraction) == 3 && len(whole) >= 1 && len(whole) <= 3 && whole[0] != '0' {
			return 0, "", fmt.Errorf("the comma in %q could be a decimal mark or group thousands: write %s.%s or %[2]s%[3]s", text, whole, fraction)
		}
	}
	if !groupedDigits().MatchString(whole) || strings.ContainsFunc(fraction, notDigit) {
		return 0, "", fmt.Errorf("cannot read the number in %q: write it like 1234.5", text)
	}
	whole = strings.Join(strings.FieldsFunc(whole, notDigit), "")
	value, err = strconv.ParseFloat(sign+"0"+whole+"."+fraction+exponent, 64)
	if err != nil {
		return 0, "", fmt.Errorf("the number in %q is too large", text)
	}
	return value, strings.TrimSpace(plain[len(match[0]):]), nil
}

func notDigit(r rune) bool { return r < '0' || r > '9' }

// plainRune undoes what word processors and catalogues do to spaces and signs.
func plainRune(r rune) rune {
	switch {
	case unicode.IsSpace(r):
		return ' '
	case r == '−' || r == '–':
		return '-'
	case r == '’':
		return '\''
	case unicode.Is(unicode.Cf, r):
		return -1
	}
	return r
}
