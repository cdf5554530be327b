package layout

import (
	"maps"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

// Once the ends of ties are known, the other columns say which rows are ties, and of what kind.

// Neo4j is what is particular to an export from that database.
type Neo4j struct {
	NodeID int       // APOC's column _id, which fills the rows of nodes
	Spaces [2]string // "Person:" and "Film:", if each end is numbered on its own
}

func (s *sheet) completeTies(l *Layout) {
	l.Weight, l.Direction, l.Default = s.weightColumn(), s.directionColumn(), s.preamble.direction
	if l.Weight == l.Source || l.Weight == l.Target {
		l.Weight = -1
	}
	if a, b := s.title(l.Source), s.title(l.Target); s.options.Format == "" && !s.preamble.DeclaresEdges() && l.Group < 0 {
		if thingWords.In(a) != thingWords.In(b) {
			l.TwoSets = network.Yes
		} else if s.Header == nil || !wordsNameEnds(a, b) && !areSiblings(a, b) {
			l.TwoSets = network.Auto
		}
	}
	var others []*profile
	if s.Header == nil {
		s.judgeThirdColumn(l)
	} else {
		others = only(s.columns(), func(p *profile) bool {
			return !slices.Contains([]int{l.Source, l.Target, l.Weight, l.Direction}, p.column)
		})
		s.readEndHeadings(l)
	}
	for _, p := range others {
		s.askAboutSigns(l, p)
		s.askAboutSort(l, p)
		s.splitTies(l, p)
	}
	if s.Failed() { // the rest is costly on a long table
		return
	}
	others = only(others, func(p *profile) bool { return p.column != l.Group && p.column != l.Sign })
	s.findTicks(l, others)
	s.findCodesInTies(l)
	s.findLists(l)
	s.noteUnused(l, others)
}

// directionColumn finds Gephi's Type, Kumu's Direction, or a yes or no under Directed.
func (s *sheet) directionColumn() int {
	for _, name := range []string{"direction", "directed", "type"} {
		column := s.Column(name)
		stated, filled := table.Tally(s.Rows, column, func(cell string) bool { return StatedKind(name, cell) != store.Undeclared })
		if stated > 0 && (name == "type" || 10*stated >= 9*filled) && !s.settled[column] {
			return column
		}
	}
	return -1
}

// StatedKind reads a cell of the direction column, whose heading has been folded.
func StatedKind(heading, cell string) store.Kind {
	if heading == "directed" {
		if yes, ok := table.ParseAnswer(cell); ok {
			return network.KindOf(yes)
		}
	}
	return network.NamedKind(cell)
}

// readEndHeadings takes what the ends' headings say of who listens to whom.
func (s *sheet) readEndHeadings(l *Layout) {
	source, target := s.Heading(l.Source), s.Heading(l.Target)
	ends := input.Quote(source) + " and " + input.Quote(target)
	start, end := neo4jEnds[0].FindStringSubmatch(source), neo4jEnds[1].FindStringSubmatch(target)
	if start != nil && end != nil {
		if l.NodeID = slices.Index(s.Header, "_id"); start[1] != end[1] && start[1] != "" && end[1] != "" {
			l.Spaces = [2]string{start[1] + ":", end[1] + ":"}
		}
	}
	l.Answers = askers.In(source) && !areSiblings(source, target)
	// The sender of a nomination listens, and that of a message speaks. A log of messages has more than its ends.
	nominations := len(s.Header) == 2
	backwards := listeners.In(target) && !listeners.In(source) || nominations && receivers.In(source) && senders.In(target)
	forwards := (l.Answers || listeners.In(source)) && !listeners.In(target) || followed.In(target) && !followed.In(source) || nominations && senders.In(source) && receivers.In(target)
	switch backwards = backwards && s.source < 0; {
	case s.options.SetsDirection() || l.Default != store.Undeclared || l.Direction >= 0 || areSiblings(source, target) || l.Spaces[0] != "":
	case forwards || backwards:
		if l.Default = store.Arc; backwards {
			l.Source, l.Target = l.Target, l.Source
		}
		s.Note(message.New("directed-by-headings", "read as directed, going by the headings: %s listens to %s", input.Quote(s.Heading(l.Source)), input.Quote(s.Heading(l.Target))).
			Try("to confirm that, pass {directed} {source-column=%s}; for the reverse, {arcs=influences}; if the ties are mutual, {undirected}", s.Reference(l.Source)))
	case speakers.In(source+" "+target) || senders.In(source+" "+target) || receivers.In(source+" "+target) || followed.In(source) || listeners.In(target) || start != nil && end != nil:
		s.Note(message.New("implied-direction", "the ties were read as mutual, though the headings %s imply a direction", ends).
			Try("if the first listens to the second, pass {directed}; for the reverse, add {arcs=influences}"))
	}
	if named, other := endColumns(s.Header); (named < 0 || other < 0) && (s.source < 0 || s.target < 0) && !isStacked(s.Header, s.Rows) {
		note := message.New("assumed-ends", "read each row as a tie between %s ({source-column} and {target-column} choose others)", ends)
		if s.guessed > 0 && s.options.Header == network.Auto {
			s.Note(message.New("assumed-header", "took line %d as a header ({header=no} reads it as a tie), and %w", s.guessed, note))
		} else if s.options.Header == network.Auto || len(s.Header) > 2 {
			s.Note(note)
		}
	}
}

// IsNegative reads a cell of a column of signs.
func IsNegative(cell string) bool {
	return cell == "-" || strings.HasPrefix(cell, "-") && strings.ContainsAny(cell, "123456789") || strings.EqualFold(cell, "negative") || strings.EqualFold(cell, "neg")
}

// askAboutSigns asks about a column that tells trust from distrust, unless negative ties are to be dropped.
func (s *sheet) askAboutSigns(l *Layout, p *profile) {
	cells, drop := values(s.Rows, p.column), s.options.DropNegative
	headed := signWords.In(p.title)
	rated := l.Weight < 0 && p.isNumeric() && (ratingWords.In(p.title) || network.SoundsLikeWeight(p.title))
	negative := len(only(cells, IsNegative))
	ask := func() {
		s.ask(message.New("signs", "%s marks some ties as negative, and averaging has no place for distrust", s.ColumnName(p.column)),
			input.Answer(message.New("drop", "leave out the negative ties, and keep their people"), "negative", "drop"),
			input.Answer(message.New("keep", "every row is a tie, whatever its sign"), "other-columns", s.Reference(p.column)))
	}
	switch {
	case !headed && !rated && slices.ContainsFunc(cells, func(cell string) bool { return !signs[key(cell)] }):
	case (headed && !drop || !headed && drop && negative == 0) && !s.needWhole():
	case !s.Whole && negative == 0 && !drop:
		l.Checks = append(l.Checks, func(row table.Row) {
			if cell := row.Cell(p.column); IsNegative(cell) && (rated || signs[key(cell)]) {
				ask()
			}
		})
	case l.Sign >= 0 || !headed && (negative == 0 || negative == len(cells)) || negative == 0 && !drop:
	case !drop:
		ask()
	default:
		if l.Sign = p.column; l.Weight < 0 && p.isNumeric() {
			l.Weight = p.column
		}
	}
}

// askAboutSort asks about a column of the sorts of tie, if some are hostile.
func (s *sheet) askAboutSort(l *Layout, p *profile) {
	if p.isNumeric() || len(p.keys) > mostSorts || p.column == l.Sign {
		return
	}
	if sortWords.In(p.title) && s.short {
		s.Stop(errMoreRows)
	}
	sorts := values(s.Rows, p.column)
	s.askIfHostile(p, sorts)
	l.Checks = append(l.Checks, func(row table.Row) {
		if cell := row.Cell(p.column); cell != "" && len(sorts) < mostSorts && !slices.Contains(sorts, cell) {
			sorts = append(sorts, cell)
			s.askIfHostile(p, sorts)
		}
	})
}

// mostSorts is how many values a column of the sorts of tie is believed to have.
const mostSorts = 30

func (s *sheet) askIfHostile(p *profile, sorts []string) {
	friendly := only(sorts, func(sort string) bool {
		return !hostileWords.In(sort) || strings.Count(sort, " ") > 2*count(sortWords.In(p.title))
	})
	if len(friendly) == len(sorts) || friendly == nil {
		return
	}
	answers := s.answersByValue(p.column, friendly)
	if len(friendly) > 1 {
		all := input.Answer(message.New("friendly", "all the sorts that are not hostile"))
		for _, answer := range answers[:len(friendly)] {
			all.Options = append(all.Options, answer.Options...)
		}
		answers = slices.Insert(answers, 0, all)
	}
	s.ask(message.New("sorts", "%s has ties of several sorts, %s, and people do not listen along them all", s.ColumnName(p.column), input.List(sorts)), answers...)
}

// findTicks deals with a table that has a row for every pair, where a column says which are tied.
// Like a matrix, such a table declares its direction.
func (s *sheet) findTicks(l *Layout, others []*profile) {
	ticks := only(others, func(p *profile) bool {
		return (p.isNumeric() || len(p.keys) <= 8 && p.dates == 0) && (len(p.keys) > 1 || p.filled < len(s.Rows)) && !p.isDistinct() && !p.isWave() && !isTimeName(p.title) &&
			!s.describesEnd(l, p)
	})
	if s.hasDicts() {
		return
	} else if l.Weight >= 0 {
		ticks = []*profile{s.profile(l.Weight)}
	}
	zeroed := only(ticks, func(p *profile) bool {
		return p.noes > 0 || (p.isBinary() || p.isNumeric()) && 2*p.filled < len(s.Rows)
	})
	if plain := only(zeroed, func(p *profile) bool { return !isAttributeHeading(p.title) && (p.isNumeric() || len(p.keys) <= 2) }); len(plain) == 1 {
		ticks, zeroed = plain, plain
	}
	people := s.pairOf(s.profile(l.Source), s.profile(l.Target)).people()
	// With a row for every pair, all start about as many rows, in whatever order those come.
	sources := s.profile(l.Source)
	even := l.Weight < 0 || zeroed != nil || !slices.ContainsFunc(slices.Collect(maps.Values(sources.keys)), func(n int) bool { return n > 5+3*sources.filled/len(sources.keys) })
	if s.short && ticks != nil && (people*people < doubtRows && even || slices.ContainsFunc(zeroed, func(p *profile) bool { return 4*p.noes > len(s.Rows) })) {
		s.Stop(errMoreRows)
	} else if ticks == nil || len(s.Rows) > doubtRows && zeroed == nil {
		return
	}
	share, ordered := 0.0, false
	fewestPairs := (len(s.profile(l.Source).cells) - 1) * (len(s.profile(l.Target).cells) - 1) / 2
	if l.Group >= 0 || fewestPairs <= 2*len(s.Rows) || ticks[0].numbers == 0 && ticks[0].yeses > 0 { // or else far too few have a row
		share, ordered = s.shareOfPairs(l)
	}
	switch all := share >= 0.9 && zeroed != nil || share == 1 && s.Whole; {
	case l.Weight >= 0:
		l.Ticks = all && (zeroed != nil || l.Codes.Any() || l.ColumnCodes[l.Weight].Any()) || ticks[0].numbers == 0 && (ticks[0].yeses > 0 && ticks[0].isBinary() || all && s.weight >= 0)
	case all && len(zeroed) == 1 && len(ticks) == 1 && (ticks[0].isNumeric() || len(ticks[0].keys) <= 2):
		l.Weight, l.Ticks = zeroed[0].column, true
		s.Note(message.New("all-pairs", "there is a row for every pair, and %s says which are tied ({weight-column} chooses another)", s.ColumnName(l.Weight)))
	case all && (zeroed != nil || len(s.Rows) >= 12 && !s.unweighted()):
		s.askAboutTicks(message.New("all-pairs", "there is a row for every pair, so some column must say which are tied"), append(zeroed, ticks...))
	default:
		ticks = only(zeroed, func(p *profile) bool {
			return p.noes > 0 && (tieWords.In(p.title) || p.isBinary() && len(others) == 1 && asksForNames(p.title) || network.SoundsLikeWeight(p.title))
		})
		if ticks != nil {
			s.askAboutTicks(message.New("all-pairs", "%s may mark some rows as no tie", s.ColumnName(ticks[0].column)), ticks)
		}
		return
	}
	if ordered && l.Default == store.Undeclared && l.Direction < 0 && (l.Ticks || share == 1 && s.Whole) {
		l.Default = store.Entry
	}
	l.Binary = l.Ticks && (s.options.Unweighted || s.profile(l.Weight).numbers == 0 || s.profile(l.Weight).isBinary() && table.Fold(s.Heading(l.Weight)) != "weight")
}

// describesEnd recognises a column, such as the source's class, that has one value for each source or for each target.
func (s *sheet) describesEnd(l *Layout, p *profile) bool {
	return slices.ContainsFunc([]int{l.Source, l.Target}, func(end int) bool {
		values := map[[2]string]string{}
		return !slices.ContainsFunc(s.Rows, func(row table.Row) bool {
			person := [2]string{row.Cell(l.Group), row.Cell(end)}
			earlier, seen := values[person]
			values[person] = row.Cell(p.column)
			return seen && earlier != row.Cell(p.column)
		})
	})
}

func (s *sheet) askAboutTicks(question *message.Message, columns []*profile) {
	var answers []message.Answer
	var all []int
	for _, p := range columns {
		if slices.Contains(all, p.column) {
			continue
		}
		name := s.Reference(p.column)
		if cells := values(s.Rows, p.column); p.noes == 0 && len(p.keys) <= 10 {
			commonest := slices.MaxFunc(cells, func(a, b string) int { return p.cells[a] - p.cells[b] })
			answers = append(answers, input.Answer(message.New("ticks", "%s has the ties, and %s is none", s.ColumnName(p.column), input.Quote(commonest)),
				"weight-column", name, "missing", s.codesOption([]int{p.column}, []string{commonest})))
		}
		all, answers = append(all, p.column), append(answers, input.Answer(message.New("weights", "%s has the ties", s.ColumnName(p.column)), "weight-column", name))
	}
	slices.Sort(all)
	s.ask(question, append(answers, input.Answer(message.New("all", "every row is a tie"), "other-columns", s.references(all)))...)
}

// shareOfPairs returns how many of the pairs that could have a row do, and whether each then has two.
func (s *sheet) shareOfPairs(l *Layout) (share float64, ordered bool) {
	type sides struct{ sources, targets map[string]int }
	groups, listed := map[string]sides{}, map[[3]string]bool{}
	for _, row := range s.Rows {
		group, u, v := row.Cell(l.Group), row.Cell(l.Source), row.Cell(l.Target)
		if groups[group].sources == nil {
			groups[group] = sides{map[string]int{}, map[string]int{}}
		}
		groups[group].sources[u]++
		groups[group].targets[v]++
		if u != v {
			listed[[3]string{group, u, v}], ordered = true, ordered || listed[[3]string{group, v, u}]
		}
	}
	possible := 0
	for _, g := range groups {
		common := overlap(g.sources, g.targets)
		if people := len(g.sources) + len(g.targets) - common; ordered || common == 0 {
			possible += len(g.sources)*len(g.targets) - common
		} else {
			possible += people * (people - 1) / 2
		}
		if len(g.sources) < 2 && len(groups) == 1 {
			return 0, false
		}
	}
	if possible < 6 {
		return 0, false
	}
	return float64(len(listed)) / float64(possible), ordered
}

// findLists recognises a cell such as "Bo|Cy" among the targets, whose parts are nodes.
func (s *sheet) findLists(l *Layout) {
	sources, targets := s.profile(l.Source), s.profile(l.Target)
	isNode := func(name string) bool { return sources.keys[key(name)]+targets.keys[key(name)] > 0 }
	for cell := range targets.cells {
		if table.IsDigits(cell) {
			continue
		}
		marked, commas := strings.FieldsFunc(cell, isListMark), strings.Split(cell, ",")
		if s.Header != nil && sources.cells[cell] == 0 &&
			(len(marked) > 1 && slices.ContainsFunc(marked, isNode) || len(commas) > 1 && !table.IsNumber(cell) && len(only(commas, isNode)) == len(commas)) {
			l.Roll = rollOf(sources)
			l.Roll.spaced = true
			l.Roll.learnLists([]*profile{targets})
			return
		}
	}
}

// noteUnused mentions the columns that the user may expect to count.
func (s *sheet) noteUnused(l *Layout, others []*profile) {
	for _, p := range others {
		switch {
		case p.column == l.Weight || l.NodeID >= 0 || IsPlaceHeading(p.title):
		case isTimeName(p.title):
			s.Note(network.TimesMerged())
		case l.Weight < 0 && !s.options.Unweighted && !isIndexName(p.title) && p.isNumeric() && len(p.keys) > min(1, len(s.Rows)-1):
			s.Note(message.New("unused-weight", "%s holds numbers but was not used as a weight ({weight-column=%s} uses it)", s.ColumnName(p.column), s.Reference(p.column)))
		}
	}
}
