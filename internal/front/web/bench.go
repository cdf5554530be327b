package web

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	lru "github.com/hashicorp/golang-lru/v2"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/page"
)

// bench is where the questions on one set of files are answered.
type bench struct {
	session  request.Session
	drawings page.Drawings

	lock     sync.Mutex
	jobs     map[string]*job          // under way
	finished *lru.Cache[string, *job] // so that undo, a reload and a download need no second search

}

// job is a search, which all who ask for it share. It outlives a call that hangs up, so that a
// reload does not start it again.
type job struct {
	watchers map[*stream]bool // under the bench's lock
	stop     context.CancelFunc
	done     chan struct{}

	response *request.Response // these two are set once it is done
	err      error
}

// unwatchedLife is how long a job goes on with nobody waiting for it, unless another starts.
var unwatchedLife = 10 * time.Second

// search is the work of a job. A response may come with an error, as from [request.Session.Answer].
type search func(ctx context.Context, progress func(netsway.Progress)) (*request.Response, error)

// share returns what the search with a key gives, and starts it only if it is neither under way
// nor lately finished. If the user stops it, the best so far is its result from then on.
func (b *bench) share(ctx context.Context, key string, out *stream, work search) (*request.Response, error) {
	j := b.watch(ctx, key, out, work)
	defer b.unwatch(key, j, out)
	select {
	case <-j.done:
	case <-ctx.Done():
		if !wasStopped(ctx) {
			return nil, ctx.Err()
		}
		j.stop()
		<-j.done
	}
	return j.response, j.err
}

func (b *bench) watch(ctx context.Context, key string, out *stream, work search) *job {
	b.lock.Lock()
	defer b.lock.Unlock()
	j, found := b.finished.Get(key)
	if found {
		return j
	}
	if j = b.jobs[key]; j == nil {
		for other := range b.jobs {
			b.abandon(other)
		}
		j = &job{watchers: map[*stream]bool{}, done: make(chan struct{})}
		ctx, j.stop = context.WithCancel(context.WithoutCancel(ctx))
		b.jobs[key] = j
		go b.run(ctx, key, j, work)
	}
	j.watchers[out] = true
	return j
}

func (b *bench) run(ctx context.Context, key string, j *job, work search) {
	defer close(j.done)
	defer j.stop()
	j.response, j.err = work(ctx, func(p netsway.Progress) {
		b.lock.Lock()
		watchers := slices.Collect(maps.Keys(j.watchers))
		b.lock.Unlock()
		for _, out := range watchers {
			out.progress(p)
		}
	})
	if j.response == nil && ctx.Err() != nil {
		j.err = errStopped
	}
	b.lock.Lock()
	defer b.lock.Unlock()
	if b.jobs[key] != j { // it was abandoned
		return
	}
	if delete(b.jobs, key); j.response != nil && (j.err == nil || j.response.Interrupted || ctx.Err() == nil) {
		b.finished.Add(key, j)
	}
}

func (b *bench) unwatch(key string, j *job, out *stream) {
	b.lock.Lock()
	defer b.lock.Unlock()
	if delete(j.watchers, out); b.jobs[key] == j {
		time.AfterFunc(unwatchedLife, func() {
			b.lock.Lock()
			defer b.lock.Unlock()
			b.abandon(key)
		})
	}
}

// abandon ends a job if nobody waits for it. The caller locks.
func (b *bench) abandon(key string) {
	if j := b.jobs[key]; j != nil && len(j.watchers) == 0 {
		j.stop()
		delete(b.jobs, key)
	}
}

// reopen forgets a search that was stopped, so that it runs to its end when next asked for.
func (b *bench) reopen(key string) {
	if j, found := b.finished.Get(key); found && j.response.Interrupted {
		b.finished.Remove(key)
	}
}
