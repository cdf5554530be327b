// Package tuning is the one table of the thresholds that decide how much effort a search takes, and by
// which route. Each has its unit and its reason. None can make a figure or a bound wrong, so tolerances
// are not here. Only tests change them, through package tuningtest.
//
// Work is counted and never timed, so that a plan does not depend on the machine. Its unit is an entry
// of a matrix or vector that is read, which takes about a nanosecond. A network's size is also in
// entries: its nodes and arcs together.
package tuning

import "time"

// Greedy on links, in package engine.
var (
	KeptColumns      = 256              // columns: a link costs a pass over all earlier ones, so past half as many it is cheaper to fold
	KeptColumnBytes  = int64(320 << 20) // bytes: beyond the cache those passes are dearer, so a large network keeps half as many columns
	ColumnsPerRound  = 8                // columns: solved before the bounds are looked at again; at most the lanes of one solve
	StepWork         = 4e8              // work: about a second, after which a step with very many near draws reports its slack
	GenerousSteps    = 12               // steps: get that work in full, and later ones a sixteenth, so that a long plan still ends soon
	LongPlanWork     = 4e7              // links × entries: from here a second pass over a folded plan is noticeable, as on DBLP with 200 links
	GroundedColumns  = 24               // columns: bound the whole diagonal; with mutual ties local bounds then do more for less
	CrowdPushWork    = 2e4              // work: is charged for a local bound at each of a crowd of contenders, of which the push gets an eighth
	ClosePushWork    = 3e5              // work: of a push at a node about to be solved; past it, few more returns are found
	ClosePasses      = 4                // passes: of such pushes in one round, after each of which others may lead
	PushMargin       = 1.25             // times: by which a push tries to beat a contender, so that most stay beaten in later steps
	PrefetchWork     = 2000.0           // work: of a push that only guesses which column a later step will need
	SharedBaseLinks  = 32               // links: with more, updating a shared base costs more than a solver of one's own
	StoredSolutions  = 1024             // vectors: a prepared network searches its store one by one
	StoredColumnWork = 5e4              // work: of a batch of solves, below which a column is quicker to solve again than to look for
)

// Other changes, in package outcome.
var (
	SetWork         = 1000.0           // work: of handling one set of changes at all
	SolvePasses     = 6.0              // passes over the network: the cost of one solve in a full batch
	RebuildPasses   = 60.0             // passes over the network: the cost of a new solver and its first solve
	UpdateRank      = 64               // changes: an update of higher rank costs more than folding, if all opinions are wanted
	MeansRank       = 256              // changes: the same for means alone, which matters to samples, whose sets share no prefix
	UpdatedGroups   = 32               // groups: up to here a mean comes from one solve for each, and beyond from everyone's opinions
	FactoredNodes   = 200              // nodes: on more, a factor does not pay for the solve or two of a folded model
	RefactoredNodes = 20_000           // nodes: from here it pays again where the network has one, as iteration is slow on roads
	RoughEntries    = 20_000           // entries: on more, a search takes an update that loses digits; what is reported is confirmed anyway
	WeakenedColumns = 64               // columns: solved to stand in for uncertain links; past that G_vv ≤ 1/stubbornness must do
	SingleLaneNodes = 1 << 14          // nodes: from here one set steps faster alone than in eight lanes
	CacheBytes      = int64(512 << 20) // bytes: for the columns of updates, or the checkpoints of a horizon; more saves no time
	StepwiseHorizon = 4                // steps: up to here every change of ties is followed through each, as its slope misleads most
	RescoredHorizon = 12               // steps: up to here those of the highest slopes are; over more, averages over time serve as well
	PieceNodes      = 32               // nodes: smaller components are solved together, as each piece has its own overhead
	LargestPiece    = 5000             // nodes: a larger component needs the batches and the memory of the whole
	PieceChances    = 8                // chances: in each piece, up to which all patterns are gone through, however many the pieces
	PieceGradients  = 16               // gradients: are kept for each piece: of the plan in hand, and of what swaps try beside it
	MostPieces      = 512              // pieces: every plan is dealt out to all of them, so with more the whole network is as quick
	NearArcs        = 0.25             // share of the arcs: that may lead to the changed rows of a batch, for its first steps to follow only those
	ResponseNodes   = 100              // nodes: on fewer, stepping through a horizon is too quick for any shortcut to pay
	ResponseWork    = 1.0              // work: of impulse responses for each pair of a changed row and a step, to set against a pass of all the steps
	ResponseBytes   = int64(64 << 20)  // bytes: for those responses, enough for a thousand people over a few steps
	GramVectors     = 8                // vectors: are kept for a quadratic objective however tight the memory
	FoldsAhead      = 4                // models: with removals are made side by side
	RemovalSteps    = 120              // products: with the matrix for a set of removals, which then has cost as much as a new solver
	RemovalShifts   = 128              // changes: whose own effect is kept, enough for a long plan and its rivals
	RemovalError    = 0.01             // opinion: the size of the error in those that only score removals
	ShiftCloser     = 16.0             // times: as close is a solution taken if a change's effect is learnt from it, as those errors add up
	LikelyWalk      = 5e-4             // chance for each arc: less likely walks hardly tighten a bound at a horizon
)

// Evaluating and choosing moves, in package eval.
var (
	ExactChances      = 12        // chances: no more have all their patterns gone through, which doubles the work with each
	SearchExactWork   = 1e7       // work: in a search, for all the patterns of one plan
	SearchSampleWork  = 3e6       // work: else for a sample, of 8 to 256
	FinalExactWork    = 3e10      // work: the same for the plan that is reported, which is judged once
	FinalSampleWork   = 1e9       // work: for its sample, of 32 to 4096
	SampledChanges    = 1 << 18   // chances × realizations: a sample is held whole, and one of many chances varies little
	SampledPlan       = 256       // moves: a search judges a longer plan in one stand-in, as each realization would need a fold
	StandInDoubt      = 2.0       // times the stubbornness: the most that a link's weight times its chance of refusal may then be
	ChangesAtOnce     = 1 << 17   // changes: in the sets that are measured together, which take 48 bytes each
	RememberedBytes   = 16 << 20  // bytes: for the plans that keep their values, which matters if they are long or have many cases
	HastySampleWork   = 4_000_000 // entries × realizations: of a sample past the time limit, each of which may need a solver
	GradientWork      = 2e6       // work: for the gradients of one step, each of which passes over the network
	ShortlistWork     = 1e8       // work: for the moves that one step judges exactly
	ShortlistMoves    = 512       // moves: the most of those, as gradients seldom rank the winner lower
	DearPlanWork      = 5e7       // work: of judging one plan, beyond which gradients alone choose and nothing is swapped
	GainBoundWork     = 1e5       // entries × steps: below it, judging a move at a horizon is cheaper than bounding its gain
	Rescorings        = 3         // times: that one step scores the moves again once new columns have tightened the bounds
	RescoredMoves     = 2048      // moves: of the highest slopes, which are then followed through the steps
	GainBoundBatches  = 8         // batches: of such bounds in one step, each of which is a pass; the other moves keep their gradient
	LazyNodes         = 1000      // nodes: on fewer, moves matter too much to each other for an earlier gain to be trusted
	LazyWork          = 5e6       // work: of judging a shortlist, below which all of it is judged anew
	LazyMargin        = 0.05      // share of a gain: by which it may have risen unseen
	LazyScale         = 4.0       // times: the most that a gain is taken to rise for each unit that its score does
	ScopeTurns        = 6         // moves: each in another scope, that are chosen by one gradient
	RememberedSetWork = 2e4       // work: of one realization, from which it is worth hashing
	LowestCases       = 8         // cases: score the moves; the others are seldom the least after one more move
	HedgeCases        = 32        // cases: the same in a hedge, where all the shares are close
	RememberedPlans   = 1 << 15   // plans: keep their values, since swaps come back to them
	RememberedChances = 1 << 12   // chances: keep their uniform numbers, which are otherwise drawn again
	LookAheadPlans    = 3         // plans: fewer are not worth a pass of their own at a horizon
	SwappedLinks      = 128       // links: the weakest of a long plan are open to swaps, and the rest are folded
	ExplainedLinks    = 32        // links: are explained from one fold of the others, as each costs a pass over the rest of them
	SwapPassWork      = 6e8       // work: for swaps of links, more than a network of a few thousand can use
	SwapSolveWork     = 1e8       // work: for their solves, on top of twice those of the starts
	SwapWork          = 3e8       // work: for other swaps, on top of half the work so far
	SystemsWork       = 2e7       // entries: in all the cases that get a linear system of their own for the bound, which are at least 8
	ConfirmedEntries  = 30_000    // entries: up to here comparisons are solved afresh too, and a horizon's swaps go one at a time
)

// Bounds and branching, in package bound.
var (
	AttemptWork      = 4e8              // work: for the default method's proof, about half a second
	AttemptNodes     = 500              // nodes: on more, a proof is seldom within reach, so that work shrinks
	AttemptPasses    = 150.0            // passes over the network: are allowed on top, as for a few dozen solves
	AttemptNodeWork  = 1800.0           // work for each node: in place of those passes, where there is a factor
	FoldPasses       = 100.0            // passes over the network: the cost of a solve with many links made part of M
	FoldNodeWork     = 400.0            // work for each node: the same where there is a factor
	ColumnPasses     = 5                // passes over the network: are charged for one column of G
	KeptPlanes       = 48               // planes: the best mixture seldom uses more
	KeptPlaneBytes   = 64 << 20         // bytes: for those planes, of which at least two are kept
	DenseRows        = 300              // quotas: more make the dense simplex slow, so they are solved apart and planes are not mixed
	ProgramRounds    = 32               // rounds: in which candidates join the linear program; stopping early only loosens a bound
	PrefixLinks      = 32               // links: a longer plan gets submodular planes at only a few prefixes, each of which is a fold
	FoldedPrefixes   = 4                // prefixes: are those few
	HubCandidates    = 16               // nodes: the busiest, among which hubs are chosen
	RootHubs         = 8                // hubs: for a bound on the whole network; more cost more than they save
	BranchHubs       = 12               // hubs: the same in a branch, which has fewer candidates
	HubRounds        = 4                // rounds: of hub planes for one set of hubs; each brings in the highest point of the last
	Terminals        = 64               // nodes: at which walks are cut into excursions, whose work is cubic in them
	ExcursionRounds  = 16               // rounds: of excursion planes on the whole network, each of which solves a batch of columns
	TangentSteps     = 8                // steps: of Frank–Wolfe for a long plan, each of which is a fold
	LinksPerTangent  = 64               // links: of the plan pay for one more such step, which costs about as much as 25 did
	BalanceSteps     = 200              // steps: of Newton between pairs of shares, after which a plane hardly falls
	ExcursionNodes   = 500              // candidates: with so few, branches get excursions, without which best proves neither the dolphins nor the political books
	TreeBytes        = int64(256 << 20) // bytes: for the open branches, and as many again for their columns
	BatchBranches    = 512              // branches: the most that are split against the same best plan
	BatchCandidates  = 1 << 18          // candidates: in a batch of more than eight branches, a few milliseconds of work
	EnumerationWork  = 3e8              // work: for planes at a horizon, and for the default method to try plans one by one
	HorizonSteps     = 16               // steps: of Frank–Wolfe at a horizon, each of which is a pass; the first three are taken whatever the work
	ExhaustiveWork   = 3e11             // work: a few minutes; exact does not begin to try more plans than that
	EnumeratedBranch = 8                // candidates: fewer are quicker to try than to bound
	EnumeratedBatch  = 64               // plans: that differ only in their last move are judged together
)

// Methods, in package plan and above.
var (
	ThoroughEntries   = 30_000                 // entries: up to here more starts, replies and proofs cost no noticeable time; twenty steps of a horizon count as once
	ReplyRounds       = 4                      // rounds: of planning against the known replies, each of which is a whole search for the other side
	ThoroughRounds    = 24                     // rounds: the same on a network within ThoroughEntries
	ReplySlack        = 2e-3                   // share of the gain: on a larger one, no further round is run that could add no more
	RepliedPrefixes   = 20                     // moves: no longer plan gets the reply to each of its prefixes
	ExchangeRounds    = 12                     // rounds: of replies to the best substitute of one target, which seldom changes so often
	GoalTries         = 8                      // tries: to go on with a plan that falls short of its goal on the sample that judges it
	SeparateWork      = 5e7                    // groups × entries: each group that is proved apart passes over the whole network
	SoftWidths        = []float64{0.02, 0.004} // shares: over which a hedge's least is softened, in turn; measured on the Korean survey
	HedgedPlans       = 1e9                    // plans: among more, the default method does not branch on a hedge, whose planes rule out too few
	HedgeStartMoves   = 40                     // moves: in all the starts of a hedge that are improved by swaps, of which there is at least one
	SimpleRules       = 2                      // rules: on a network beyond ThoroughEntries only a lever's first are followed, as each plan must be judged
	RandomPlansWork   = 2e6                    // moves × entries: for the 8 to 32 plans that are drawn at random
	UnaskedEntries    = 1500                   // entries: up to here those plans cost too little to wait for the asking; on Congress they add a third
	CountedPairs      = 1 << 22                // pairs: no more are gone through one by one, and past an eighth as many only those at the extremes are scored
	ExtremeDirections = 12                     // directions: in the plane of opinion and influence, in which those extremes are looked for
	ExtremeClasses    = 64                     // classes: of people under quotas, that each get extremes of their own
	SpreadPairs       = 1 << 12                // pairs: the most that a rule spreads over separate people, as each round ranks them all
	ListedMoves       = 1 << 16                // moves: no ranking lists more, since pairs can be too many to hold
	CoverSteps        = 20_000                 // steps: of the search for a way to meet overlapping quotas, enough for any few
	RoomyPeople       = 64                     // people: with room in their quotas, among whom a free pair is looked for before all pairs are gone through
	CountedMoves      = 1 << 12                // moves: among more, the plans within a budget are counted by their length alone
	EverySourceNodes  = 5000                   // nodes: up to here a centrality takes every one as a source, whatever that costs
	PathWork          = 400_000_000            // work: about a second, for the 64 or more sources of an estimated centrality
	PowerWork         = 1_000_000_000          // work: for the power method of eigenvector centrality, which never settles on a long chain
	ScenarioWork      = 5e9                    // work: a few seconds, for the scenarios that a report or the workbench shows unasked
	VariedNodes       = 10_000                 // nodes: on more, the usual scenarios must be asked for
	SearchStepWork    = 3e7                    // work: the most that a step with no bound is expected to add, in budgeting those scenarios
	TypicalPasses     = 30                     // passes over the network: are expected of a solve, for the same
	TypicalSample     = 16.0                   // realizations: are expected of a search by chance, for the same
	TypicalRounds     = 8.0                    // rounds: are expected against a reply, for the same
	PlacedNodes       = 2000                   // nodes: on more, an export alone gets no layout, which takes many times as long as the plan
	SplitOffNodes     = 1 << 19                // nodes: from here it pays to free the ties that a network shares with its largest component
	AttackDrawEntries = 1_000_000              // entries × draws: for the 3 to 20 attacks at random beside the worst
	HopelessWork      = 200_000_000            // work: of a simulation, after which it stops if its rate shows that it cannot settle in time
	HedgeRounds       = 4                      // rounds: of hedging again after the hedged plan has raised a scenario's best gain
	ContagionWork     = 100_000_000            // work: for one batch of a contagion's sample, of 128 to 16,384 runs
	OfferedPairs      = 1 << 18                // pairs: among more, quotas are met only from the cheapest people of each class
	SparePeople       = 8                      // people: of a class who are offered beyond those that its quotas need
	SparePartners     = 64                     // people: who are offered as partners for those
	BaselineNodes     = 1000                   // nodes: up to here the simple rules cost too little to wait for the asking
	KeptNetworks      = 4                      // networks: in a workspace, each of which may fill the memory cap
	ComparedPlans     = 1e6                    // plans: a comparison includes exact if there are no more of links, or a hundredth as many of other moves
)

// Shortlists of new ties, in package lever.
var (
	PartnerSeeds      = 4  // people: at each extreme of opinion look for partners among everyone, at a short horizon
	PartnersEach      = 12 // people: are kept for each of those
	FollowedListeners = 24 // listeners: of a tie's end are followed one by one, where the objective moves in steps
)

// The time limit, in package plan. These alone are read from the clock.
var (
	Overtime         = 250 * time.Millisecond // time: past the limit for each part of the answer, of which a small network tries at most four
	ThoroughOvertime = time.Second            // time: more for them all within ThoroughEntries, where the rest takes none
	LastOvertime     = time.Second            // time: past the limit, or the first solve if that was later, from which a large network tries no more of them
)
