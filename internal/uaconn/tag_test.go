package uaconn

import (
	"strings"
	"testing"
)

var namespaces = []string{"http://opcfoundation.org/UA/", "urn:a;b%", "urn:mill", "http://x/My%20PLC"}

var goodTags = []struct {
	text, node, literal string
	element             int
}{
	{"i=2258", "i=2258", "", Whole},
	{" ns=2;i=7[1] ", "ns=2;i=7", "", 1},
	{"nsu=urn:mill;s=X.ActPos", "ns=2;s=X.ActPos", "", Whole},
	{`ns=3;s="DB1"."Pos"[12]`, `ns=3;s="DB1"."Pos"`, `ns=3;s="DB1"."Pos"[12]`, 12},
	{"ns=2;s=/Channel/MachineAxis/actToolBasePos[u1,2]", "ns=2;s=/Channel/MachineAxis/actToolBasePos[u1,2]", "", Whole},
	{"nsu=urn:a%3Bb%25;s=a;b=c", "ns=1;s=a;b=c", "", Whole},
	{"nsu=http://x/My%20PLC;b=AQI=", "ns=3;b=AQI=", "", Whole},
	{"ns=1;g=5EAC051C-C313-43D7-B790-24AA2C3CFD37", "ns=1;g=5EAC051C-C313-43D7-B790-24AA2C3CFD37", "", Whole},
}

var badTags = []string{
	"", "X.ActPos", "ns=2", "ns=2;", "ns=2;s=", "ns=70000;i=1", "ns=2;i=-1", "ns=2;i=4294967296", "ns=2;x=1", "nsu=;s=a",
	"ns=1;g=nonsense", "ns=1;b=!", "ns=2;i=1[x]", "s=" + strings.Repeat("a", maxTagLength),
}

func TestTags(t *testing.T) {
	for _, want := range goodTags {
		tag, err := ParseTag(want.text)
		if err != nil {
			t.Fatal(err)
		}
		node, literal, err := tag.Resolve(namespaces)
		if err != nil || node.String() != want.node || tag.Element != want.element ||
			(literal == nil) != (want.literal == "") || literal != nil && literal.String() != want.literal {
			t.Errorf("%s gave %v, %v, element %d, %v", want.text, node, literal, tag.Element, err)
		}
	}
	for _, text := range badTags {
		if _, err := ParseTag(text); err == nil {
			t.Errorf("%q passed", text)
		}
	}
}

// A tag that browsing prints must name the node that it was made from.
func FuzzTag(f *testing.F) {
	for _, tag := range goodTags {
		f.Add(tag.text)
	}
	for _, text := range badTags {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		tag, err := ParseTag(text)
		if err != nil {
			return
		}
		node, literal, err := tag.Resolve(namespaces)
		if err != nil || len(text) > 4096 {
			return
		}
		if literal != nil {
			node = literal
		}
		again, err := ParseTag(FormatTag(node, namespaces))
		if err != nil {
			t.Fatal(err)
		}
		got, gotLiteral, err := again.Resolve(namespaces)
		if gotLiteral != nil {
			got = gotLiteral
		}
		if err != nil || got.String() != node.String() {
			t.Errorf("%v became %v, %v", node, got, err)
		}
	})
}
