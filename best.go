package netsway

import (
	"context"
	"errors"
)

// Best is the default method.
func Best() Method { return Method{"best", greedy} }

func (p *Planner) certify(context.Context) error { return errors.New("there is no certificate yet") }
