package sheet

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// ErrNoHeader is ReadCSV's error for a text in which no row is a header.
var ErrNoHeader = errors.New("no header")

// headerWithin is the number of rows that may stand above the header.
const headerWithin = 20

// ReadCSV reads a table as spreadsheets save it: with any usual separator, a
// title above the header, a row of units beneath it, and empty rows. The header
// is the first row of several cells with one that isKey accepts. Rows and
// columns that begin with # are left out. The columns that isFigure accepts
// show which decimal mark the file has.
func ReadCSV(text string, isKey, isFigure func(name string) bool) ([]Row, error) {
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	for _, separator := range ",;\t|" {
		reader := csv.NewReader(strings.NewReader(text))
		reader.Comma, reader.FieldsPerRecord = separator, -1
		reader.TrimLeadingSpace = separator != '\t'
		header := findHeader(reader, isKey)
		if header == nil {
			continue
		}
		if !strings.HasPrefix(header[0], "#") {
			reader.Comment = '#'
		}
		rows, err := readRows(reader, header)
		if err != nil {
			return nil, err
		}
		settleMark(rows, separator, isFigure)
		return rows, nil
	}
	return nil, ErrNoHeader
}

func findHeader(reader *csv.Reader, isKey func(string) bool) []string {
	for range headerWithin {
		record, err := readTidy(reader)
		if err == nil && len(record) > 1 && !strings.HasPrefix(record[0], "# ") && slices.ContainsFunc(record, isKey) {
			return record
		}
	}
	return nil
}

func readTidy(reader *csv.Reader) ([]string, error) {
	record, err := reader.Read()
	for i := range record {
		record[i] = tidy(record[i])
	}
	return record, err
}

func readRows(reader *csv.Reader, header []string) ([]Row, error) {
	columns := make([]Cell, len(header))
	for i, text := range header {
		columns[i].Name, columns[i].Unit = splitHeader(text)
	}
	var rows []Row
	for {
		record, err := readTidy(reader)
		if errors.Is(err, io.EOF) {
			return rows, nil
		}
		if parse, ok := errors.AsType[*csv.ParseError](err); ok {
			return nil, fmt.Errorf(`line %d: %w: put the whole cell in quotes, and double each " inside it`, parse.StartLine, parse.Err)
		}
		if slices.Equal(record, header) {
			continue
		}
		if len(rows) == 0 && takeUnits(record, columns) {
			continue
		}
		line, _ := reader.FieldPos(0)
		row, err := newRow(line, record, columns)
		if err != nil {
			return nil, err
		}
		if len(row.Cells) > 0 {
			rows = append(rows, row)
		}
		if len(rows) > mostRows {
			return nil, errTooManyRows
		}
	}
}

// takeUnits reports whether a record is a row of units, and notes them.
func takeUnits(record []string, columns []Cell) bool {
	hasNumber := func(text string) bool { return text != "" && text[0] >= '0' && text[0] <= '9' }
	if len(record) > len(columns) || strings.Trim(record[0], "-[]()") != "" || slices.ContainsFunc(record, hasNumber) {
		return false
	}
	for i, text := range record {
		if unit := strings.Trim(text, "-[]() "); unit != "" {
			columns[i].Unit = unit
		}
	}
	return true
}

func newRow(line int, record []string, columns []Cell) (Row, error) {
	row := Row{Line: line, Cells: make([]Cell, 0, len(record))}
	for i, text := range record {
		if text == "" || text == "-" {
			continue
		}
		if i >= len(columns) || columns[i].Name == "" {
			return Row{}, fmt.Errorf("line %d: %q is in column %d, which has no header: name the column, or put quotes round a cell that holds the separator",
				line, text, i+1)
		}
		if cell := columns[i]; cell.Name[0] != '#' {
			cell.Line, cell.Text = line, text
			row.Cells = append(row.Cells, cell)
		}
	}
	return row, nil
}

// settleMark tells each cell which decimal mark the file's other numbers have.
func settleMark(rows []Row, separator rune, isFigure func(string) bool) {
	shown := map[decimalMark]bool{}
	for _, row := range rows {
		for _, cell := range row.Cells {
			if isFigure(cell.Name) {
				shown[markShownBy(cell.Text)] = true
			}
		}
	}
	mark := unknownMark
	switch {
	case shown[comma] && shown[point]:
	case shown[comma]:
		mark = comma
	case shown[point]:
		mark = point
	case separator == ',':
		mark = likelyPoint
	}
	for _, row := range rows {
		for i := range row.Cells {
			row.Cells[i].mark = mark
		}
	}
}
