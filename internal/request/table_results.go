package request

func resultOptions() section {
	return section{title: ResultsSection, commands: in(Target, Evaluate, Compare, Simulate), options: []*Option{
		{Name: "by", Arg: "COLUMN", Basic: true, Spec: SpecModel,
			Help: "also give the outcome for each group in this column of the node table; may be repeated",
			Value: texts(func(q *question, column string) error {
				if column != "" {
					q.by = append(q.by, column)
				}
				return nil
			})},
		{Name: "explain", Basic: true, Commands: in(Target, Evaluate, Compare),
			Help:  "say of each target whom they move, what is lost without them, and who could stand in",
			Value: on(func(q *question) { q.explain = true })},
		{Name: "baseline", Commands: in(Target, Evaluate, Compare),
			Help:  "set the simple rules beside a plan of any method, on a network of any size",
			Value: on(func(q *question) { q.baseline = true })},
		{Name: "robust", Arg: "N", Basic: true, Commands: in(Target, Evaluate, Compare),
			Help:  "plan again on N perturbations of the data, and say how the plan holds up",
			Value: whole(1, func(q *question, n int) { q.trials = n })},
		{Name: "follow", Arg: "IDS", Basic: true, Commands: in(Simulate),
			Help:  `write and draw the opinions of these nodes; "all" writes everyone's`,
			Value: nodes(func(q *question, names []Name) { q.follow = names })},
		{Name: "neutral", Arg: "X", Default: "0.1",
			Help:  "opinions within X of 0 lean neither way",
			Value: number(0, 1, "a number from 0 to 1", func(q *question, x float64) { q.neutral = x })},
	}}
}
