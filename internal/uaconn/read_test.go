package uaconn

import (
	"slices"
	"testing"

	"github.com/gopcua/opcua/ua"
)

func TestBatchesShrinkToAnUnstatedLimit(t *testing.T) {
	items, limit := []int{1, 2, 3, 4, 5, 6, 7, 8, 9}, batchSize
	got, err := InBatches(&limit, items, func(batch []int) ([]int, error) {
		if len(batch) > 3 {
			return nil, ua.StatusBadTooManyOperations
		}
		return batch, nil
	})
	if err != nil || !slices.Equal(got, items) {
		t.Errorf("got %v, %v", got, err)
	}
	_, err = InBatches(&limit, items, func([]int) ([]int, error) { return nil, nil })
	wantError(t, err, "0 results")
}
