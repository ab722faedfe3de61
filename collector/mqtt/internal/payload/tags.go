package payload

import (
	"maps"
	"slices"

	"github.com/axislife/axislife/collector"
)

// Topic holds the tags that are wanted of one topic.
type Topic struct {
	Name string
	// names has every tag's name, and every name that leads to one.
	names map[string]*Named
	tags  []int

	heard     bool // on this connection
	age       int  // calls of Explain since then
	explained string
	undated   bool // its stamps were found to be no dates
}

// Named holds the tags that have a name, and those within it, such as
// Positions[1] and Positions.x within Positions.
type Named struct {
	name  string
	Exact []int
	// Selectors are the members by which tags pick a record here.
	Selectors []string
	// own are those within that no further selector picks.
	within, own []int
}

// Discoverer numbers a tag that was met in a payload, or declines it.
type Discoverer func(collector.Tag) (index int, ok bool)

// Table finds tags by topic and name. With a Discoverer it wants every tag.
type Table struct {
	topics   map[string]*Topic
	discover Discoverer
	// last is what the last look-up found, in lastTopic. A value's name is asked for several times in a row.
	last      *Named
	lastTopic *Topic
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
	t.topics[name] = &Topic{Name: name, names: map[string]*Named{}}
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
	named := t.entry(name)
	named.Exact = once(named.Exact)
	picked := false
	for i := len(name) - 1; i >= 0; i-- {
		if c := name[i]; i > 0 && c != '.' && c != '[' && c != '/' {
			continue
		}
		outer := t.entry(name[:i])
		if member, _, selects := CutSelector(name[i:]); selects {
			if picked = true; !slices.Contains(outer.Selectors, member) {
				outer.Selectors = append(outer.Selectors, member)
			}
		}
		if outer.within = once(outer.within); !picked {
			outer.own = once(outer.own)
		}
	}
}

func (t *Topic) entry(name string) *Named {
	if t.names[name] == nil {
		t.names[name] = &Named{name: name}
	}
	return t.names[name]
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
	return len(name) <= MaxName && (t.Named(topic, name) != unnamed || t.discover != nil)
}

// unnamed has no tags, and is never changed.
var unnamed = new(Named)

// Named gives the tags of a name, and discovers none. The result must not be changed.
func (t *Table) Named(topic *Topic, name []byte) *Named {
	if t.lastTopic != topic || t.last.name != string(name) {
		found := topic.names[string(name)]
		if found == nil {
			return unnamed
		}
		t.last, t.lastTopic = found, topic
	}
	return t.last
}

func (t *Table) find(topic *Topic, name []byte) *Named {
	if len(name) > MaxName {
		return unnamed
	}
	found := t.Named(topic, name)
	if t.discover != nil && found.Exact == nil {
		if tag, ok := t.discover(collector.Tag{Topic: topic.Name, Name: string(name)}); ok {
			found = topic.entry(string(name))
			found.Exact, topic.tags = []int{tag}, append(topic.tags, tag)
		}
	}
	return found
}

// Browsing says that every tag is wanted.
func (t *Table) Browsing() bool { return t.discover != nil }
