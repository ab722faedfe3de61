package motion

import "math"

// longestStair is the slowest cycle at which a controller renews a value.
const longestStair = second / 8

// dropStairs removes the repeats, in mid-motion, of a value that is read more
// often than the controller renews it. The knots from done to until stay
// within the window.
func (t *traits) dropStairs(w *window, done, until instant) {
	knots := w.knots
	kept, stairs := 1, 0
	for i := 1; i < len(knots); i++ {
		if top := &knots[kept-1]; kept > 1 && knots[i].value == top.value && knots[i].link == smooth {
			end := i
			for end < len(knots) && knots[end].value == top.value && knots[end].at-top.at <= longestStair {
				end++
			}
			if end < len(knots) && knots[end].link == smooth && knots[end].at-top.at <= longestStair {
				before, after := top.value-knots[kept-2].value, knots[end].value-top.value
				if before*after > 0 && min(math.Abs(before), math.Abs(after)) > 4*t.resolution {
					i = end
					stairs++
				}
			}
		}
		knots[kept] = knots[i]
		kept++
	}
	knots = knots[:kept]
	t.stairs = t.stairs || stairs >= 4
	if t.stairs {
		knots = trimCutStairs(knots, done, until)
	}
	w.knots = w.knots[:copy(w.knots, knots)]
}

// trimCutStairs drops the stairs that the window's edges cut through.
func trimCutStairs(knots []knot, done, until instant) []knot {
	for i := 1; i < len(knots) && knots[i].at <= done; i++ {
		if knots[i].value != knots[0].value {
			knots = knots[i:]
			break
		}
	}
	end := len(knots)
	for end > 1 && knots[end-1].at > until && knots[end-1].value == knots[end-2].value {
		end--
	}
	return knots[:end]
}
