package recording

import (
	"strings"
	"unicode"
)

// blanks stands for a separator of one or more spaces.
const blanks = ' '

// splitCells appends a line's trimmed cells. open says that the line ends
// within quotes.
func splitCells(cells []string, line string, separator byte) (all []string, open bool) {
	if separator == blanks {
		line = strings.TrimSpace(line)
		if header, commented := strings.CutPrefix(line, "# "); commented {
			line = "#" + strings.TrimSpace(header)
		}
	}
	for {
		cell, rest := "", line
		if quoted := strings.TrimLeft(line, " ="); quoted != "" && quoted[0] == '"' {
			if cell, rest, open = unquote(quoted[1:]); open {
				return append(cells, trim(cell)), true
			}
		}
		end := strings.IndexByte(rest, separator)
		if end < 0 {
			return append(cells, trim(cell+rest)), false
		}
		cells, line = append(cells, trim(cell+rest[:end])), rest[end+1:]
		if separator == blanks {
			line = strings.TrimLeft(line, " ")
		}
	}
}

// unquote reads up to the closing quote. Two quotes stand for one.
func unquote(text string) (cell, rest string, open bool) {
	for {
		end := strings.IndexByte(text, '"')
		if end < 0 {
			return cell + text, "", true
		}
		if !strings.HasPrefix(text[end+1:], `"`) {
			return cell + text[:end], text[end+1:], false
		}
		cell, text = cell+text[:end+1], text[end+2:]
	}
}

func trim(cell string) string {
	if n := len(cell); n == 0 || cell[0] > ' ' && cell[0] < 0x7f && cell[n-1] > ' ' && cell[n-1] < 0x7f {
		return cell
	}
	return strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsGraphic(r) })
}

func blank(cells []string) bool {
	for _, cell := range cells {
		if cell != "" {
			return false
		}
	}
	return true
}

func cellAt(cells []string, column int) string {
	if column < 0 || column >= len(cells) {
		return ""
	}
	return cells[column]
}
