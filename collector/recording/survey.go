package recording

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"
)

// tagFacts is what a file holds of one tag.
type tagFacts struct {
	present bool
	unit    string
	// values counts the good ones. last is the time of the latest point.
	values, points int
	last           int64
}

// order is how a file's times run.
type order struct {
	// first and last span the good values.
	first, last int64
	// rises and falls count the steps of time within each tag.
	rises, falls int
	// byTag says that tags follow one another, rather than run side by side.
	byTag bool
	// front is the latest time so far.
	front int64
}

// lag is more than tags that run side by side lie apart.
const lag = int64(time.Second / 2)

func (o *order) take(p point, facts *tagFacts) {
	if facts.points > 0 {
		switch {
		case p.at > facts.last:
			o.rises++
		case p.at < facts.last:
			o.falls++
			o.front = p.at // The clock went back, or the file runs backwards.
		}
	}
	o.byTag = o.byTag || p.at < o.front-lag && !p.bad
	o.front = max(o.front, p.at)
	facts.last = p.at
	facts.points++
	if !p.bad {
		facts.values++
		o.first, o.last = min(o.first, p.at), max(o.last, p.at)
	}
}

func (o *order) reversed() bool { return o.falls > 9*o.rises }

// survey reads the whole file once, so that what is ambiguous or missing shows
// before any sample is used.
func (f *file) survey(ctx context.Context) error {
	if err := f.detect(); err != nil {
		return err
	}
	options := &f.options
	f.notation = notation{
		marks:    slices.Repeat([]marks{{point: options.Decimal == "point", comma: options.Decimal == "comma"}}, len(f.selectors)+1),
		dayFirst: options.DateOrder == "dmy", monthFirst: options.DateOrder == "mdy",
	}
	if err := f.surveyPass(ctx); err != nil {
		return err
	}
	again, err := f.settleNotation()
	if err == nil && again {
		f.progress.total += f.size
		err = f.surveyPass(ctx)
	}
	if err != nil {
		return err
	}
	return f.checkTimes()
}

func (f *file) surveyPass(ctx context.Context) error {
	f.summary = Summary{Path: f.summary.Path, Format: string(f.dialect.format), Examples: []string{}, DateGuessed: f.summary.DateGuessed}
	f.found = make([]tagFacts, len(f.selectors))
	f.order = order{first: math.MaxInt64, last: math.MinInt64, front: math.MinInt64 / 2}
	r, err := f.read(true)
	if err != nil {
		return err
	}
	defer r.lines.Close()
	for row := 0; ; row++ {
		points, err := r.next()
		if err != nil || len(points) == 0 {
			f.summary.Dated = r.clock.dated
			return err
		}
		for _, p := range points {
			f.order.take(p, &f.found[p.tag])
		}
		if row%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
	}
}

// settleNotation decides what single cells left open, and reports whether that
// changes how the first pass read any.
func (f *file) settleNotation() (again bool, err error) {
	n := &f.notation
	point := slices.ContainsFunc(n.marks, func(m marks) bool { return m.point })
	comma := slices.ContainsFunc(n.marks, func(m marks) bool { return m.comma })
	for i := range n.marks {
		m := &n.marks[i]
		if !m.point && !m.comma && point != comma {
			m.point, m.comma = point, comma
		}
		if m.doubtful != "" && !m.point && !m.comma {
			return false, optionErrorf("the comma in %s may be a decimal mark or may group thousands; say which mark is decimal with --decimal comma or --decimal point", quote(m.doubtful))
		}
	}
	if n.doubtfulDate != "" && !n.dayFirst && !n.monthFirst {
		if n.manyDays {
			return false, optionErrorf("the date %s may begin with the day or the month; say which with --date-order dmy or --date-order mdy", quote(n.doubtfulDate))
		}
		f.summary.DateGuessed = true
	}
	return n.marks[len(n.marks)-1].comma && n.marks[len(n.marks)-1].doubtful != "" ||
		n.monthFirst && n.doubtfulDate != "" || n.qualityDA && n.qualityZero, nil
}

func (f *file) checkTimes() error {
	o, s := &f.order, &f.summary
	most := 0
	for _, facts := range f.found {
		most = max(most, facts.points)
	}
	steps := float64(o.rises+o.falls) / float64(max(1, len(f.found)))
	const fewRows, shortestStep = 10, 5e3 // ns
	switch {
	case s.Rows == 0 && s.Skipped > 0:
		return optionErrorf("no row can be read%s; check the time's column, or see --time-column and --period", examplesText(s.Examples))
	case s.Rows == 0:
		return errors.New("there is a header but no data")
	case most > fewRows && o.rises+o.falls == 0:
		return optionErrorf("every row has the same time, as when a spreadsheet has rounded it; export the file again, or give the time from row to row with --period")
	case most > fewRows && !s.Dated && f.options.TimeUnit == "" && f.options.Period == 0 && o.last > o.first && float64(o.last-o.first)/steps < shortestStep:
		return optionErrorf("read as seconds, the rows are only microseconds apart; name the time's unit with --time-unit, such as excel for a spreadsheet's days")
	}
	return nil
}
