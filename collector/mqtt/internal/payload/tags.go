package payload

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/axislife/axislife/collector"
)

// Topic holds the tags that are wanted of one topic.
type Topic struct {
	Name string
	// names has every tag's name, and every name that leads to one.
	names map[string]wanted
	tags  []int

	heard     bool // on this connection
	age       int  // calls of Explain since then
	explained string
	undated   bool // its stamps were found to be no dates
}

// wanted holds the tags that have a name, and those within it, such as
// Positions[1] and Positions.x within Positions.
type wanted struct{ exact, within []int }

// Discoverer numbers a tag that was met in a payload, or declines it.
type Discoverer func(collector.Tag) (index int, ok bool)

// Table finds tags by topic and name. With a Discoverer it wants every tag.
type Table struct {
	topics   map[string]*Topic
	discover Discoverer
}

var dottedIndex = regexp.MustCompile(`\.(\d+)\b`)

// Path gives the one spelling of a path that may be written $.a.1 or a[1].
func Path(name string) string {
	return dottedIndex.ReplaceAllString(strings.TrimPrefix(name, "$."), "[$1]")
}

func newTable(tags []collector.Tag, discover Discoverer) Table {
	table := Table{topics: map[string]*Topic{}, discover: discover}
	for index, tag := range tags {
		topic := table.topics[tag.Topic]
		if topic == nil {
			topic = table.addTopic(tag.Topic)
		}
		topic.add(index, tag.Name)
		topic.add(index, Path(tag.Name)) // A key may also be a number, so both count.
	}
	return table
}

func (t *Table) addTopic(name string) *Topic {
	t.topics[name] = &Topic{Name: name, names: map[string]wanted{}}
	return t.topics[name]
}

func (t *Topic) add(tag int, name string) {
	once := func(tags []int) []int {
		if len(tags) > 0 && tags[len(tags)-1] == tag {
			return tags
		}
		return append(tags, tag)
	}
	t.tags = once(t.tags)
	t.names[name] = wanted{once(t.names[name].exact), t.names[name].within}
	for i, c := range name {
		if c == '.' || c == '[' || c == '/' {
			outer := t.names[name[:i]]
			t.names[name[:i]] = wanted{outer.exact, once(outer.within)}
		}
	}
}

// Topics lists the topics in order.
func (t *Table) Topics() []string { return slices.Sorted(maps.Keys(t.topics)) }

// Topic notes that a topic was heard, and gives nil for one that is not wanted.
func (t *Table) Topic(name []byte) *Topic {
	topic := t.topics[string(name)]
	if topic == nil && t.discover != nil && len(t.topics) < MaxTags {
		topic = t.addTopic(string(name))
	}
	if topic != nil {
		topic.heard = true
	}
	return topic
}

// Wants says whether a tag has this name, or lies within it.
func (t *Table) Wants(topic *Topic, name []byte) bool {
	if len(name) > MaxName {
		return false
	}
	_, known := topic.names[string(name)]
	return known || t.discover != nil
}

func (t *Table) find(topic *Topic, name []byte) wanted {
	if len(name) > MaxName {
		return wanted{}
	}
	found := topic.names[string(name)]
	if t.discover != nil && found.exact == nil {
		if tag, ok := t.discover(collector.Tag{Topic: topic.Name, Name: string(name)}); ok {
			found.exact = []int{tag}
			topic.names[string(name)], topic.tags = found, append(topic.tags, tag)
		}
	}
	return found
}

// Browsing says that every tag is wanted.
func (t *Table) Browsing() bool { return t.discover != nil }
