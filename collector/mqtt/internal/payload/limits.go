// Package payload is what the payload formats share: the tags that are wanted,
// the way to the sink, and the limits.
package payload

// The limits on input. The manual states them.
const (
	MaxSize  = 4 << 20 // bytes in a payload, also once it is decompressed
	MaxDepth = 32      // levels of JSON objects and arrays, or of Sparkplug templates
	MaxName  = 512     // bytes in the name or path of a tag
	MaxTags  = 50_000  // tags of one source
)
