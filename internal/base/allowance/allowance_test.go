package allowance

import (
	"math"
	"testing"
)

func TestSlurmMemory(t *testing.T) {
	type env = map[string]string
	for _, c := range []struct {
		env  env
		want int64
	}{
		{env{}, math.MaxInt64},
		{env{"SLURM_MEM_PER_NODE": "0"}, math.MaxInt64}, // --mem=0 is the whole node
		{env{"SLURM_MEM_PER_NODE": "1"}, math.MaxInt64},
		{env{"SLURM_MEM_PER_NODE": "lots"}, math.MaxInt64},
		{env{"SLURM_MEM_PER_NODE": "2048", "SLURM_CPUS_ON_NODE": "4"}, 2 << 30},
		{env{"SLURM_MEM_PER_CPU": "512"}, 512 << 20},
		{env{"SLURM_MEM_PER_CPU": "512", "SLURM_CPUS_ON_NODE": "4", "SLURM_CPUS_PER_TASK": "3"}, 2 << 30},
	} {
		if got := slurmMemory(func(name string) string { return c.env[name] }); got != c.want {
			t.Errorf("%v allows %d bytes, want %d", c.env, got, c.want)
		}
	}
}
