package browse

import (
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
)

func TestSignalsPasteIntoYAMLAndStayText(t *testing.T) {
	for _, tag := range []string{"nsu=urn:mill;s=X.Pos[1]", `ns=3;s="DB1"."it's"`, "s=a\\b", "s=\x1b[2J\t\"Größe\"\n"} {
		entry := Entry{Tag: tag, Topic: "plant/mill #1", Format: tag, Value: tag}
		var pasted struct{ Topic, Tag string }
		if err := yaml.Unmarshal([]byte("{"+entry.signal()+"}"), &pasted); err != nil || pasted.Tag != tag || pasted.Topic != entry.Topic {
			t.Errorf("%q became %+v, %v", tag, pasted, err)
		}
		var out strings.Builder
		if err := (Listing{Entries: []Entry{entry}}).Write(&out); err != nil || strings.Contains(out.String(), "\x1b") || strings.Count(out.String(), "\n") != 2 {
			t.Errorf("%q printed %q, %v", tag, out.String(), err)
		}
	}
}
