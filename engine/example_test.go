package engine_test

import (
	"fmt"
	"log"

	"github.com/axislife/axislife/engine"
)

func Example() {
	model, err := engine.NewModel(engine.Axis{
		Masses: []engine.Mass{{Mass: 400, At: engine.Vector{Z: 0.1}}},
		Guide: &engine.Guide{
			Layout:        engine.Layout{Rails: 2, BlocksPerRail: 2, RailSpacing: 0.5, BlockSpacing: 0.3},
			DynamicRating: 1500 * engine.StandardGravity,
			LoadFactor:    engine.LoadFactor{Fixed: 1.5},
		},
		Duty: &engine.Duty{Phases: []engine.Phase{{Distance: 0.4, Speed: 0.5}, {Distance: -0.4, Speed: 0.5}}},
	})
	if err != nil {
		log.Fatal(err)
	}
	block := model.Rate().Components[0]
	fmt.Printf("%s: %.0f N, %.0f km\n", model.Components()[0].Name, block.MeanLoad, block.Life/1000)
	// Output: guide/r1b1: 981 N, 50000 km
}
