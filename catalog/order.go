package catalog

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// order is what an ordering key says: the part, and how it is supplied.
type order struct {
	key                  string
	preload, sealing     string
	blocksPerRail, rails int
}

// orderForm is one kind of ordering key, as it reads after keyOf. code is a
// template for the part's own code.
type orderForm struct {
	pattern *regexp.Regexp
	code    string
}

var orderForms = sync.OnceValue(func() []orderForm {
	const (
		size    = `(?P<size>\d\d?)`
		block   = `(?P<block>A0|LA|SU|U0|R0|LR|LU)`
		blocks  = `(?P<blocks>[1-9A-W])`
		preload = `(?P<preload>Z[F0-3])`
		sealing = `(?P<sealing>[S10VWU])`
		// Length, accuracy, holes, joint and treatment come before the sealing.
		system = `(?:\d{3,5}(?:[NHP](?:[DF][04X][A0][0BHT]` + sealing + `(?:(?P<single>00)|W(?P<rails>[2-9])))?)?)?`
	)
	form := func(pattern, code string) orderForm { return orderForm{regexp.MustCompile("^" + pattern + "$"), code} }
	return []orderForm{
		// Sizes 35 and 45 have only the short end cap, whatever the key says.
		form(`BRS(?P<size>35|45)`+block+`[CD]`+blocks+preload+system, "BRD${size}${block}"),
		// BRS25-A0C2Z1-01000ND0-00SW2
		form(`(?P<series>BR|BC|BMH|BMW)S`+size+block+`(?P<cap>[CD])`+blocks+preload+system, "${series}${cap}${size}${block}"),
		// BRC15-A0Z1-N0S
		form(`(?P<code>(?:BR[CD]|BCC|BM[HW]C)`+size+block+`)`+preload+`?(?:[NHP](?:[0BHT]`+sealing+`)?)?`, "${code}"),
		// BMHC12-U0-S
		form(`(?P<code>BM[HW]C`+size+block+`)(?P<sealing>[S0])`, "${code}"),
		// BRH20A 2 L4000 NZ0
		form(`(?P<code>BR[HS]\d\d[AB][LS]?(?:/?S)?)(?P<blocks>\d)?(?:L\d{2,5})?(?:[NHP]|[SU]P)?`+preload+`?`, "${code}"),
		// CRC25 X 0870 - B2 (20,10)
		form(`(?P<code>(?:CR[CDE]|RL[GR])L?\d\dL?)X\d{3,4}(?:B(?P<blocks>[1-9]))?(?:\([\d.]*\))?`, "${code}"),
		// 2R25-25A2-2-FSED-2000-2500-0.05-R-P0
		form(`\d?[RL](?P<thread>[\d.]+[TABC]\d)\d?(?P<series>[FR][SDP][A-Z])[A-Z]?[\d.]*(?:C\d\d?)?[A-Z]?(?:P\d)?`, "${thread}${series}"),
	}
})

var railKey = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^B(R|C|MH|MW)R\d`) })

func readOrder(key string) (order, bool) {
	for _, form := range orderForms() {
		match := form.pattern.FindStringSubmatchIndex(key)
		if match == nil {
			continue
		}
		expand := func(template string) string { return string(form.pattern.ExpandString(nil, template, key, match)) }
		// Counts above 9 are letters, from A for 10. A count that is absent is zero.
		count := func(template string) int {
			n, _ := strconv.ParseInt(expand(template), 36, 0)
			return int(n)
		}
		o := order{
			key: expand(form.code), preload: expand("${preload}"), sealing: expand("${sealing}"),
			blocksPerRail: count("${blocks}"), rails: count("${rails}"),
		}
		if expand("${single}") != "" {
			o.rails = 1
		}
		return o, true
	}
	return order{}, false
}

func (o order) applyTo(p *Part) error {
	p.Guide.BlocksPerRail, p.Guide.Rails = o.blocksPerRail, o.rails
	switch o.sealing {
	case "V", "W":
		if _, err := p.Lubrication("reservoir"); err != nil {
			return fmt.Errorf("sealing %s is the reservoir kit, which ABBA makes only for BR 15 to 30: check the key", o.sealing)
		}
		p.reservoir = true
		p.Guide.Range.MinTemperature, p.Guide.Range.MaxTemperature = new(-10.0), new(50.0) // ABBA 1.24.1
	case "0":
		p.shield = true
		p.Guide.SealDrag = 0 // The shield does not touch the rail.
		if strings.HasPrefix(p.Series, "BM") {
			p.Guide.Range.MaxTemperature = new(100.0) // ABBA 3.2
		}
		p.setUnloadedDrag()
	}
	if o.preload == "" {
		return nil
	}
	return p.SetPreload(o.preload)
}
