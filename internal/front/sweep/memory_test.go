package sweep

import (
	"sync"
	"sync/atomic"
	"testing"

	"github.com/netsway/netsway/internal/base/message"
)

func TestWorkersShareTheAllowanceAndALargeRunGoesAlone(t *testing.T) {
	const allowed, workers = 1000, 4
	shared := ShareMemory(allowed, workers)
	var inUse, done atomic.Int64
	var group sync.WaitGroup
	for worker := range workers {
		group.Go(func() {
			for run := range 200 {
				needed, asked := int64(100+600*((worker+run)%7/6)), options{}
				shared.within(asked, func() error {
					given, capped := asked["memory"].(int64)
					if !capped {
						given = allowed
					}
					if needed > given {
						return message.New("too-little-memory", "it does not fit")
					}
					if total := inUse.Add(given); total > allowed {
						t.Errorf("%d bytes are in use", total)
					}
					done.Add(1)
					inUse.Add(-given)
					return nil
				})
			}
		})
	}
	group.Wait()
	if done.Load() != 200*workers {
		t.Errorf("%d runs were done", done.Load())
	}
}
