package lifetracker

// State is what a Tracker needs to carry on after a restart. Its JSON is the
// stored format, and only its exported fields are meant for other readers. It
// holds no name of the axis, so that it can follow a rename.
type State struct {
	// Version is that of the format.
	Version int `json:"version"`
	// Detail is stored apart, and less often. It may be older than the rest, or
	// missing: no total depends on it.
	Detail *Detail `json:"detail,omitempty"`
}

// Detail is the bulky part of a State, which changes slowly: wear maps, the load
// spectrum, the days' travel, friction, and what is needed to undo a record.
type Detail struct{}
