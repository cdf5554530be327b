package study

import (
	"context"
	"fmt"
	"io"
	"path/filepath"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/atomicfile"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/front/sweep"
	"github.com/netsway/netsway/internal/front/sweep/tables"
)

// Explain returns the arguments with which the netsway command checks a row of the results
// in dir, starting with "evaluate". If the run's graph was generated, it is drawn again
// and saved in dir as an edge list, run-N.txt.
func (s *Study) Explain(ctx context.Context, dir string, run int) (args []string, err error) {
	r, err := s.run(run)
	if err != nil {
		return nil, err
	}
	record, err := s.record(dir, r)
	if err != nil {
		return nil, err
	}
	if record[sweep.Failure] != "" {
		return nil, message.New("bad-argument", "run %d has no plan to check: %s", run, record[sweep.Failure]).
			Try("choose a row whose column error is empty")
	}
	instance, err := r.Instance(ctx)
	if err != nil {
		return nil, err
	}
	file := instance.Evaluation.Network
	if file == "" {
		file = filepath.Join(dir, fmt.Sprintf("run-%d.txt", run))
		err = atomicfile.Write(file, func(w io.Writer) error {
			_, err := graphio.WriteEdgeList(w, instance.Whole)
			return err
		}, s.sources...)
	}
	instance.Evaluation.Network = file
	return append(instance.Evaluation.Arguments(), "--targets="+record[sweep.Targets]), err
}

func (s *Study) record(dir string, run sweep.Run) (sweep.Record, error) {
	f, err := s.open(dir)
	if err != nil {
		return sweep.Record{}, err
	}
	if !f.Has(run.Number) {
		return sweep.Record{}, message.New("bad-argument", "run %d has no result in %s", run.Number+1, dir).Try("finish the sweep first")
	}
	reader := f.NewReader()
	defer reader.Close()
	return tables.Read(reader, run)
}
