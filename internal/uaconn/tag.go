package uaconn

import (
	"encoding/base64"
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/gopcua/opcua/ua"
)

// Whole is the Element of a tag that picks none.
const Whole = -1

// maxTagLength is the standard's limit on an identifier, plus a namespace.
const maxTagLength = 4096 + 1024

var (
	errTagForm = errors.New(`write it as nsu=URI;s=Name or ns=2;i=1234, as "axislife browse" prints it`)
	guidForm   = regexp.MustCompile(`^[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$`)
	indexForm  = regexp.MustCompile(`\[([0-9]{1,6})\]$`)
	uriEscaper = strings.NewReplacer("%", "%25", ";", "%3B")
)

// Tag is a node id whose namespace may be a URI, with an optional [index].
type Tag struct {
	// Element is the index in brackets at the end, or Whole.
	Element int

	uri       string
	namespace uint16
	kind      byte
	// identifier leaves out the brackets, and literal keeps them.
	identifier, literal string
}

// ParseTag reads such as nsu=urn:mill;s=X.ActPos or ns=2;i=7[1].
func ParseTag(text string) (Tag, error) {
	if len(text) > maxTagLength {
		return Tag{}, fmt.Errorf("a node id is at most %d bytes long", maxTagLength)
	}
	tag, ok := parseTag(strings.TrimSpace(text))
	if !ok {
		return Tag{}, fmt.Errorf("%q is not a node id; %w", text, errTagForm)
	}
	return tag, nil
}

func parseTag(text string) (Tag, bool) {
	tag := Tag{Element: Whole}
	head, rest, _ := strings.Cut(text, ";")
	if uri, ok := strings.CutPrefix(head, "nsu="); ok {
		if uri == "" {
			return tag, false
		}
		tag.uri, text = uri, rest
	} else if number, ok := strings.CutPrefix(head, "ns="); ok {
		index, err := strconv.ParseUint(number, 10, 16)
		if err != nil {
			return tag, false
		}
		tag.namespace, text = uint16(index), rest
	}
	if len(text) < 3 || text[1] != '=' {
		return tag, false
	}
	tag.kind, tag.identifier, tag.literal = text[0], text[2:], text[2:]
	if match := indexForm.FindStringSubmatch(tag.literal); match != nil {
		tag.Element, _ = strconv.Atoi(match[1]) // The pattern admits only digits.
		tag.identifier = strings.TrimSuffix(tag.literal, match[0])
	}
	return tag, nodeID(0, tag.kind, tag.identifier) != nil
}

func nodeID(namespace uint16, kind byte, identifier string) *ua.NodeID {
	if identifier == "" {
		return nil
	}
	switch kind {
	case 's':
		return ua.NewStringNodeID(namespace, identifier)
	case 'i':
		if number, err := strconv.ParseUint(identifier, 10, 32); err == nil {
			return ua.NewNumericNodeID(namespace, uint32(number))
		}
	case 'g':
		if guidForm.MatchString(identifier) {
			return ua.NewGUIDNodeID(namespace, identifier)
		}
	case 'b':
		if bytes, err := base64.StdEncoding.DecodeString(identifier); err == nil && len(bytes) > 0 {
			return ua.NewByteStringNodeID(namespace, bytes)
		}
	}
	return nil
}

// Resolve gives the tag's node under a server's present namespaces. Controls
// put brackets in string ids too, so Pos[1] may be a node by itself: literal is
// that node, and nil where the tag cannot be read so.
func (t Tag) Resolve(namespaces []string) (node, literal *ua.NodeID, err error) {
	namespace := t.namespace
	if t.uri != "" {
		index := slices.Index(namespaces, t.uri)
		if plain, err := url.PathUnescape(t.uri); index < 0 && err == nil {
			index = slices.Index(namespaces, plain)
		}
		if index < 0 {
			return nil, nil, fmt.Errorf("the server has no namespace %q; it has %q", t.uri, namespaces)
		}
		namespace = uint16(index)
	}
	if t.kind == 's' && t.Element != Whole {
		literal = nodeID(namespace, t.kind, t.literal)
	}
	return nodeID(namespace, t.kind, t.identifier), literal, nil
}

// FormatTag writes a node as a tag that outlives a change of namespace indexes.
func FormatTag(node *ua.NodeID, namespaces []string) string {
	text, index := node.String(), int(node.Namespace())
	if index == 0 || index >= len(namespaces) || namespaces[index] == "" {
		return text
	}
	_, identifier, _ := strings.Cut(text, ";")
	return "nsu=" + uriEscaper.Replace(namespaces[index]) + ";" + identifier
}
