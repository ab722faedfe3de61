package footprint

import (
	"slices"
	"testing"
)

func TestOnlyPagesThatTheFileCanGiveAgainAreReleased(t *testing.T) {
	const smaps = `00400000-00b74000 r-xp 00000000 fe:00 12   /opt/my tools/axislife
Rss:                6736 kB
Anonymous:             0 kB
00b74000-00c00000 r--p 00774000 fe:00 12   /opt/my tools/axislife
Anonymous:            16 kB
00c00000-00d00000 rw-p 00800000 fe:00 12   /opt/my tools/axislife
Anonymous:             0 kB
00d00000-00e00000 r--p 00900000 fe:00 12   /opt/my tools/axislife
Anonymous:             0 kB
00e00000-00f00000 ---p 00000000 00:00 0
Anonymous:             0 kB
7f000000-7f100000 r--s 00000000 fe:00 13   /var/lib/axislife/axislife.db
Anonymous:             0 kB
`
	want := []mapping{{0x400000, 0xb74000}, {0xd00000, 0xe00000}}
	if got := unchangedMappings(smaps, "/opt/my tools/axislife"); !slices.Equal(got, want) {
		t.Errorf("got %x, want %x", got, want)
	}
}
