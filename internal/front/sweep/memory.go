package sweep

import (
	"math"
	"sync"

	"github.com/netsway/netsway/internal/base/message"
)

// SharedMemory divides what a cgroup or Slurm allows among the workers of one process.
type SharedMemory struct {
	share int64
	alone sync.RWMutex // held for writing by a run that needs more than a share
}

// ShareMemory returns nil if there is no limit, or nobody to share with.
func ShareMemory(allowed int64, workers int) *SharedMemory {
	if allowed == math.MaxInt64 || workers < 2 {
		return nil
	}
	return &SharedMemory{share: allowed / 10 * 8 / int64(workers)}
}

// within performs a run in a worker's share, or else alone, with the cap that it had.
func (m *SharedMemory) within(asked options, perform func() error) {
	if m == nil {
		_ = perform() // the caller keeps the error
		return
	}
	stated := asked["memory"]
	if bytes, _ := stated.(int64); bytes == 0 || bytes > m.share {
		asked["memory"] = m.share
	}
	m.alone.RLock()
	refusal := message.Of(perform())
	m.alone.RUnlock()
	if refusal != nil && refusal.Code == "too-little-memory" && asked["memory"] != stated {
		m.alone.Lock()
		defer m.alone.Unlock()
		asked["memory"] = stated
		_ = perform()
	}
}
