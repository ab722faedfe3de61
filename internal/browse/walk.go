package browse

import (
	"context"
	"fmt"
	"strings"

	"github.com/gopcua/opcua/id"
	"github.com/gopcua/opcua/ua"

	"github.com/axislife/axislife/internal/uaconn"
)

const (
	// maxNodes and maxDepth end the walk of a huge or an endless address space.
	maxNodes = 200_000
	maxDepth = 40
	// pageSize is how many children of a node the server gives at once.
	pageSize = 250
	// stride is how many nodes are asked about together.
	stride = 50
)

// variable is an entry that still lacks its value.
type variable struct {
	Entry
	node *ua.NodeID
	// unit is the variable's EngineeringUnits property, if it has one.
	unit *ua.NodeID
}

type place struct {
	node       *ua.NodeID
	path       string
	depth      int
	isVariable bool
}

// findVariables walks breadth first, so that a limit cuts off the deepest nodes.
func findVariables(ctx context.Context, session *uaconn.Session, query Query) (found []variable, truncated bool, err error) {
	start, err := startingPlace(ctx, session, query.Under)
	if err != nil {
		return nil, false, err
	}
	// The server's own diagnostics would bury the machine's tags.
	seen := map[string]bool{start.node.String(): true, ua.NewNumericNodeID(0, id.Server).String(): true}
	for queue := []place{start}; len(queue) > 0; {
		places := queue[:min(len(queue), stride)]
		queue = queue[len(places):]
		children, err := childrenOf(ctx, session, places)
		if err != nil {
			return nil, false, fmt.Errorf("browse: %w", err)
		}
		for i, here := range places {
			v := variable{Entry: Entry{Tag: uaconn.FormatTag(here.node, session.Namespaces), Path: here.path}, node: here.node}
			for _, child := range children[i] {
				node, name := child.NodeID.NodeID, child.BrowseName
				switch key := node.String(); {
				case child.NodeID.ServerIndex != 0 || child.NodeID.NamespaceURI != "": // It is on another server.
				case name.Name == "EngineeringUnits":
					v.unit = node
				case seen[key] || name.NamespaceIndex == 0 && child.ReferenceTypeID.IntID() == id.HasProperty:
				case len(seen) >= maxNodes || here.depth >= maxDepth:
					truncated = true
				default:
					seen[key] = true
					path := strings.TrimPrefix(here.path+"/"+name.Name, "/")
					queue = append(queue, place{node, path, here.depth + 1, child.NodeClass == ua.NodeClassVariable})
				}
			}
			if here.isVariable && query.matches(v.Entry) {
				if len(found) == query.Limit {
					return found, true, nil
				}
				found = append(found, v)
			}
		}
	}
	return found, truncated, nil
}

func startingPlace(ctx context.Context, session *uaconn.Session, under string) (place, error) {
	if under == "" {
		return place{node: ua.NewNumericNodeID(0, id.ObjectsFolder)}, nil
	}
	tag, err := uaconn.ParseTag(under)
	if err != nil {
		return place{}, err
	}
	node, literal, err := tag.Resolve(session.Namespaces)
	if err != nil {
		return place{}, err
	}
	if literal != nil {
		node = literal
	}
	classes, err := session.Read(ctx, ua.AttributeIDNodeClass, []*ua.NodeID{node})
	if err != nil {
		return place{}, err
	}
	class, err := uaconn.Number(classes[0].Value, uaconn.Whole)
	if err != nil {
		return place{}, fmt.Errorf("the server cannot start from %q (%s); browse from the top to find the node", under, uaconn.StatusText(classes[0].Status))
	}
	return place{node: node, isVariable: ua.NodeClass(class) == ua.NodeClassVariable}, nil
}

// childrenOf gives every child of each place. A node that may not be browsed has none.
func childrenOf(ctx context.Context, session *uaconn.Session, places []place) ([][]*ua.ReferenceDescription, error) {
	return uaconn.InBatches(&session.Limits.Browse, places, func(batch []place) ([][]*ua.ReferenceDescription, error) {
		request := &ua.BrowseRequest{View: &ua.ViewDescription{ViewID: ua.NewTwoByteNodeID(0)}, RequestedMaxReferencesPerNode: pageSize}
		for _, place := range batch {
			request.NodesToBrowse = append(request.NodesToBrowse, &ua.BrowseDescription{
				NodeID:          place.node,
				BrowseDirection: ua.BrowseDirectionForward,
				ReferenceTypeID: ua.NewNumericNodeID(0, id.HierarchicalReferences),
				IncludeSubtypes: true,
				NodeClassMask:   uint32(ua.NodeClassObject | ua.NodeClassVariable),
				ResultMask:      uint32(ua.BrowseResultMaskAll),
			})
		}
		response, err := uaconn.Call[*ua.BrowseResponse](ctx, session, request)
		if err != nil {
			return nil, err
		}
		children, short := make([][]*ua.ReferenceDescription, len(response.Results)), false
		for i, result := range response.Results {
			short = short || result.StatusCode == ua.StatusBadNoContinuationPoints
			if children[i], err = allPages(ctx, session, result); err != nil {
				return nil, err
			}
		}
		if short {
			return nil, ua.StatusBadTooManyOperations // Fewer nodes at once need fewer points.
		}
		return children, nil
	})
}

// allPages follows a result's continuation points.
func allPages(ctx context.Context, session *uaconn.Session, page *ua.BrowseResult) ([]*ua.ReferenceDescription, error) {
	references := page.References
	for pages := 1; len(page.ContinuationPoint) > 0; pages++ {
		enough := max(len(references), pages) > maxNodes
		response, err := uaconn.Call[*ua.BrowseNextResponse](ctx, session, &ua.BrowseNextRequest{
			ContinuationPoints: [][]byte{page.ContinuationPoint}, ReleaseContinuationPoints: enough,
		})
		if err != nil || enough {
			return references, err
		}
		if len(response.Results) != 1 || !uaconn.Good(response.Results[0].StatusCode) {
			return nil, ua.StatusBadContinuationPointInvalid
		}
		page = response.Results[0]
		references = append(references, page.References...)
	}
	return references, nil
}
