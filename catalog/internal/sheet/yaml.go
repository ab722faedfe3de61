package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

const mostKeys = 100

// ReadYAML reads a list of mappings, which is a whole document or its one key.
// A nested key gets its parent's name before its own, as in "moments.roll", and
// a list of values becomes one cell.
func ReadYAML(text, key string) ([]Row, error) {
	var rows []Row
	decoder := yaml.NewDecoder(strings.NewReader(text))
	for {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return rows, nil
		} else if err != nil {
			return nil, fmt.Errorf("%w: indent with spaces, not tabs, and put a plain space after each colon", err)
		}
		list := document.Content[0]
		if list.Kind == yaml.MappingNode && len(list.Content) == 2 && strings.EqualFold(list.Content[0].Value, key) {
			list = list.Content[1]
		}
		if list.Kind != yaml.SequenceNode && !isNull(list) {
			return nil, fmt.Errorf("line %d: expected %q and a list beneath it, each entry beginning with a dash", list.Line, key+":")
		}
		if len(rows)+len(list.Content) > mostRows {
			return nil, errTooManyRows
		}
		for _, entry := range list.Content {
			cells, err := flatten(entry, "")
			if err != nil {
				return nil, err
			}
			rows = append(rows, Row{entry.Line, cells})
		}
	}
}

func isNull(node *yaml.Node) bool { return node.ShortTag() == "!!null" }

func resolved(node *yaml.Node) *yaml.Node { return cmp.Or(node.Alias, node) }

func flatten(mapping *yaml.Node, parent string) ([]Cell, error) {
	if resolved(mapping).Kind != yaml.MappingNode {
		return nil, fmt.Errorf("line %d: expected keys with values, such as {code: …, dynamic_rating: …}", mapping.Line)
	}
	if len(resolved(mapping).Content) > 2*mostKeys {
		return nil, fmt.Errorf("line %d: more than %d keys: begin each entry with a dash", mapping.Line, mostKeys)
	}
	var values map[string]yaml.Node // Decoding takes care of merges and repeated keys.
	if err := mapping.Decode(&values); err != nil {
		return nil, err
	}
	var cells []Cell
	for key, node := range values {
		value := resolved(&node)
		if value.Kind == yaml.MappingNode && parent == "" {
			nested, err := flatten(value, key+".")
			if err != nil {
				return nil, err
			}
			cells = append(cells, nested...)
			continue
		}
		text, ok := plainText(value)
		if !ok {
			return nil, fmt.Errorf("line %d: %q takes a plain value", value.Line, parent+key)
		}
		if text != "" {
			name, unit := splitHeader(parent + key)
			cells = append(cells, Cell{Line: value.Line, Name: name, Unit: unit, Text: text})
		}
	}
	slices.SortFunc(cells, func(a, b Cell) int { return cmp.Or(a.Line-b.Line, strings.Compare(a.Name, b.Name)) })
	return cells, nil
}

func plainText(node *yaml.Node) (string, bool) {
	if isNull(node) {
		return "", true
	}
	words := []string{node.Value}
	for _, item := range node.Content {
		if node.Kind != yaml.SequenceNode || item.Kind != yaml.ScalarNode {
			return "", false
		}
		words = append(words, strings.ReplaceAll(item.Value, " ", ""))
	}
	return tidy(strings.Join(words, " ")), true
}
