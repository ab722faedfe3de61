package footprint

import (
	"fmt"
	"os"
	"strings"
	"syscall"
)

// releaseProgram lets go of the pages of the program's code and constants. They
// stay in the kernel's cache, and those in use come back by themselves.
func releaseProgram() {
	program, err := os.Executable()
	if err != nil {
		return
	}
	maps, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		return
	}
	for _, m := range unchangedMappings(string(maps), program) {
		_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, m.start, m.end-m.start, syscall.MADV_DONTNEED) // A refusal only costs memory.
	}
}

type mapping struct{ start, end uintptr }

// unchangedMappings gives those of a file that are read-only and hold nothing
// but the file. A loader's relocations or a debugger's breakpoints would be lost.
func unchangedMappings(smaps, file string) (found []mapping) {
	var m mapping
	var readOnly bool
	for line := range strings.Lines(smaps) {
		var permissions string
		if fields := strings.Fields(line); len(fields) > 1 && fields[0] == "Anonymous:" {
			if readOnly && fields[1] == "0" {
				found = append(found, m)
			}
			readOnly = false
		} else if strings.HasSuffix(line, " "+file+"\n") {
			_, err := fmt.Sscanf(line, "%x-%x %s", &m.start, &m.end, &permissions)
			readOnly = err == nil && !strings.Contains(permissions, "w")
		}
	}
	return found
}
