package recording

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"math"
	"os"
)

// A point on disk is its time and its value, with NaN for a bad one.
const pointSize = 16

// reverse makes the cursor of one tag run backwards, for a file that has the
// newest row first. The points wait on disk.
func (c *cursor) reverse(ctx context.Context) error {
	spool, err := c.file.createTemporary()
	if err != nil {
		return err
	}
	size, err := c.spill(ctx, spool)
	err = errors.Join(err, c.close())
	c.close = spool.Close

	block := make([]byte, 4096*pointSize)
	var points []point
	c.next = func() ([]point, error) {
		data := block[:min(int64(len(block)), size)]
		size -= int64(len(data))
		if _, err := spool.ReadAt(data, size); err != nil {
			return nil, err
		}
		points = points[:0]
		for end := len(data); end > 0; end -= pointSize {
			p := point{tag: c.only, at: int64(binary.LittleEndian.Uint64(data[end-pointSize:]))}
			if value := math.Float64frombits(binary.LittleEndian.Uint64(data[end-8:])); math.IsNaN(value) {
				p.bad = true
			} else {
				p.value = value
			}
			points = append(points, p)
		}
		return points, nil
	}
	return err
}

func (c *cursor) spill(ctx context.Context, spool *os.File) (size int64, err error) {
	writer := bufio.NewWriter(spool)
	for ; ctx.Err() == nil; c.points = c.points[1:] {
		if err := c.fill(); err != nil || len(c.points) == 0 {
			return size, errors.Join(err, writer.Flush())
		}
		p := c.points[0]
		if p.bad {
			p.value = math.NaN()
		}
		record := binary.LittleEndian.AppendUint64(writer.AvailableBuffer(), uint64(p.at))
		if _, err := writer.Write(binary.LittleEndian.AppendUint64(record, math.Float64bits(p.value))); err != nil {
			return size, err
		}
		size += pointSize
	}
	return size, ctx.Err()
}
