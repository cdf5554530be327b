# Generated from the table of options; do not edit. To write it again:
#   go test ./internal/front/stdio -run Keywords -update
"""The keywords of each question."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from datetime import timedelta
from typing import Literal, TypedDict

from . import _types as t


class _EvaluateSimulate(TypedDict, total=False):
    targets: t.Nodes | None
    "the plan's nodes"
    pair: t.Pairs | None
    "a pair to tie or cut"


class _Evaluate(TypedDict, total=False):
    k: int | None
    "judge it against plans of `k` targets (default: as many as it has)"
    budget: float | None
    "judge it against plans that cost at most `budget`"
    goal: float | None
    "say whether it takes the objective to `goal`"
    reply: int | None
    "the other side adds the `reply` links that are worst for the plan; with no plan, show the exposure"


class _TargetCompareInfo(TypedDict, total=False):
    k: int | None
    "choose `k` targets"
    budget: float | None
    "instead of `k`, spend at most `budget`, at the node table's costs"
    goal: float | None
    "instead of `k`, take the objective to `goal` as cheaply as possible"


class _Compare(TypedDict, total=False):
    plan: Mapping[str, t.Nodes] | None
    "add your own plan"
    method: t.Method | Iterable[t.Method] | None
    "run only these"


class _Target(TypedDict, total=False):
    method: t.Method | None
    "best, greedy, exact, degree, blocking, tree, tree-like, closed-form, auto, auto-cheap, pagerank, random, group-degree, betweenness, closeness, eigenvector, core, unconvinced, swayed, hostile, extreme, between-camps, furthest-apart, within-camps, or rank:COLUMN for a ranking of your own (default: best)"
    hedge: bool | None
    "choose the plan that holds up best under those assumptions; alone, it implies `vary=\"usual\"`"


class _TargetCompare(TypedDict, total=False):
    block: Literal['all', 'hubs'] | None
    "first link to the opponent's nodes, or only its hubs, then go on with greedy, tree-like or degree"
    ties: Literal['lowest', 'random'] | None
    "how degree settles a draw; random makes degree the default method (default: lowest)"
    reply: int | None
    "the other side sees the plan, and adds the `reply` links that are worst for it"


class _TargetEvaluateCompare(TypedDict, total=False):
    certify: bool | None
    "bound what any plan could reach, as best and exact always do"
    time_limit: float | str | timedelta | None
    "stop searching `time_limit` after the start, such as 30s, and give the best plan so far"
    objective: Literal['mean', 'worst-group', 'share', 'polarization', 'disagreement', 'conflict'] | None
    "what to aim for: mean, worst-group, share, polarization, disagreement or conflict (default: mean)"
    horizon: int | None
    "take every figure at step `horizon` (default: once opinions have settled)"
    candidates: t.Table | t.Pairs | None
    "the only pairs to tie or cut: a file with one on each line, or friends-of-friends"
    threshold: float | None
    "the opinion that `objective=\"share\"` counts people past (default: 0)"
    per: str | None
    "the limit, and each quota, holds in every group of this column"
    at_least: t.Quotas | None
    "a quota, as in sex=F:2"
    at_most: t.Quotas | None
    "a cap on a group's targets, as in district=north:1"
    accepts: float | None
    "the chance that a target agrees, unless `column={\"accepts\": \"HEADING\"}` gives it (default: 1)"
    exclude: t.Nodes | None
    "these are not eligible"
    agreed: t.Nodes | None
    "these have said yes: they are in the plan, and count towards its limit"
    exclude_pair: t.Pairs | None
    "this pair is not eligible"
    agreed_pair: t.Pairs | None
    "this pair has said yes, as for `agreed`"
    explain: bool | None
    "say of each target whom they move, what is lost without them, and who could stand in"
    baseline: bool | None
    "set the simple rules beside a plan of any method, on a network of any size"
    robust: int | None
    "plan again on `robust` perturbations of the data, and say how the plan holds up"
    field_list: t.Path | None
    "write a row for each target, with a stand-in, to this .xlsx or .csv"
    field_columns: str | Iterable[str] | None
    "further columns of the node table for the field list"
    draw: t.Path | None
    "write the picture of the network to this .svg, .png or .pdf"
    anonymize: bool | None
    "replace the names in every file, report and picture that is made of the result"


class _TargetEvaluateCompareSimulate(TypedDict, total=False):
    lever: Literal['link', 'recruit', 'persuade', 'harden', 'remove', 'tie', 'cut'] | None
    "what one move does: link, recruit, persuade, harden, remove, tie or cut (default: link)"
    message: float | None
    "the opinion that a link, a recruit or persuasion carries; a moderator's is 0 (default: the planning side's own)"
    strength: float | None
    "the stubbornness that harden adds, or the weight of a new tie (default: 1)"
    links_each: int | None
    "allow up to `links_each` links to the same person (default: 1)"
    by: str | Iterable[str] | None
    "also give the outcome for each group in this column of the node table"
    neutral: float | None
    "opinions within `neutral` of 0 lean neither way (default: 0.1)"
    engine: Literal['auto', 'iterative', 'direct'] | None
    "auto, iterative or direct (default: auto)"
    memory: int | str | None
    "stay within about `memory`, such as 2GB; a lower cap costs solves (default: 4GB, or what the network needs)"


class _Simulate(TypedDict, total=False):
    horizon: int | None
    "stop at step `horizon` (default: once opinions have settled)"
    start: t.Start | None
    "opinions at step 0: innate, random, a number, a column of the node table (default: innate)"
    tolerance: float | None
    "settled means that everyone is within `tolerance` of their limit (default: 1e-6)"
    max_steps: int | None
    "give up after `max_steps` steps (default: 1,000 to a million, by size)"
    damped: bool | None
    "move half way at each step, so that nothing oscillates"
    follow: t.Nodes | None
    "write and draw the opinions of these nodes; \"all\" writes everyone's"


class _Every(TypedDict, total=False):
    opponent: t.Nodes | None
    "nodes linked to the opponent at -1"
    opponent_top: int | None
    "link the opponent to the `opponent_top` most listened-to nodes"
    opponent_random: int | None
    "link the opponent to `opponent_random` nodes at random"
    ours: t.Nodes | None
    "nodes already linked to our side at +1"
    side: Literal[1, -1] | None
    "whose plan this is: ours, or the opponent's (default: +1)"
    link_weight: float | None
    "strength of each of our links (default: 1)"
    opponent_weight: float | None
    "strength of each of the opponent's links (default: 1)"
    seed: int | None
    "seed of everything that is drawn at random (default: 1)"
    opponent_seed: int | None
    "seed of `opponent_random` alone (default: the same as the seed)"
    nodes: t.Table | None
    "a row for each person, with id and any of label, value, cost, stubbornness, innate, eligible, opponent and ours; other columns serve `by`"
    column: Mapping[str, str] | None
    "give a role to a column of the table, the survey or the network's file"
    scale: t.Words | None
    "the scale of the innate opinions from against to for, such as 1:5 or no,unsure,yes"
    blank_cost: float | Literal['ineligible'] | None
    "the cost of anyone who has none when others have one"
    stubbornness: float | None
    "pull towards their innate opinion, where the table gives none (default: 0)"
    innate: Literal['given', 'random'] | None
    "random draws everyone's innate opinion from -1 to 1, whatever the table gives (default: given)"
    innate_seed: int | None
    "seed of `innate=\"random\"` alone (default: the same as the seed)"
    normalize: bool | None
    "scale each person's ties to sum 1, so that a link weighs as much as all of them"
    susceptibility: float | None
    "as Friedkin and Johnsen have it: `normalize=True`, with stubbornness (1-`susceptibility`)/`susceptibility`"
    remove: t.Nodes | None
    "take these nodes out of the network first"
    largest_component: bool | None
    "keep only the largest connected component"
    directed: bool | None
    "ties run one way, whatever the file says"
    undirected: bool | None
    "ties are mutual, whatever the file says"
    arcs: Literal['follows', 'influences'] | None
    "follows if \"a b\" means that a listens to b, or influences for the reverse (default: follows)"
    format: Literal['edgelist', 'csv', 'two-mode', 'matrix', 'nominations', 'adjlist', 'mtx', 'metis', 'pajek', 'gml', 'graphml', 'gexf', 'json', 'dot', 'xlsx', 'parquet', 'dta', 'mat', 'npz', 'dl', 'tsv', 'auto'] | None
    "edgelist, csv, two-mode, matrix, nominations, adjlist, mtx, metis, pajek, gml, graphml, gexf, json, dot, xlsx, parquet, dta, mat, npz or dl (default: auto)"
    part: str | None
    "the sheet, archive member, matrix or graph to read, where the file has several"
    encoding: str | None
    "of any file that is not UTF-8, such as windows-1252"
    unweighted: bool | None
    "ignore weights"
    negative: Literal['refuse', 'drop'] | None
    "refuse ties of negative weight, or leave them out and keep their people (default: refuse)"
    repeats: Literal['merge', 'sum', 'last'] | None
    "unweighted repeats are one tie, or add up to its weight; or of a respondent's several answers only the last is kept"
    where: t.Words | t.Keyed | None
    "read only these rows, such as one wave; repeat it for further values or columns"
    source_column: t.Nodes | None
    "the column of each tie's first node, or of a survey's respondents, by name or number; A+B joins two"
    target_column: t.Nodes | None
    "the column of its second node"
    weight_column: t.Node | None
    "the column or attribute of its weight"
    other_columns: str | Iterable[str] | None
    "columns that play no part in the ties, whatever they seem to hold"
    header: bool | None
    "whether the first row names the columns (default: auto)"
    comments: bool | None
    "whether lines that start with # or % are comments (default: auto)"
    separator: Literal['comma', 'semicolon', 'tab', 'space', 'pipe'] | None
    "comma, semicolon, tab, space or pipe"
    decimal: Literal['point', 'comma'] | None
    "the decimal mark, in the node table too"
    names: t.Words | None
    "the columns of names, as FIRST:LAST or a list; the others describe the respondent"
    missing: t.Words | t.Keyed | None
    "codes that name nobody, or are no weight or no answer, as in 0,99; COLUMN=`missing` is for that column alone"
    within: str | None
    "ids start again in each group of this column, and become GROUP/ID; none if they do not"
    nonresponse: Literal['keep', 'reciprocate'] | None
    "those who did not answer listen to nobody, or to those who named them (default: reciprocate for a survey)"


class _TargetEvaluate(TypedDict, total=False):
    vary: t.Words | t.Keyed | None
    "judge the plan under other assumptions: usual, or values of horizon, stubbornness, link-weight, normalize, undirected, lever, accepts, reply or dynamics"


class TargetKeywords(_TargetCompareInfo, _Target, _TargetCompare, _TargetEvaluateCompare, _TargetEvaluateCompareSimulate, _Every, _TargetEvaluate):
    pass


class EvaluateKeywords(_EvaluateSimulate, _Evaluate, _TargetEvaluateCompare, _TargetEvaluateCompareSimulate, _Every, _TargetEvaluate):
    pass


class CompareKeywords(_TargetCompareInfo, _Compare, _TargetCompare, _TargetEvaluateCompare, _TargetEvaluateCompareSimulate, _Every):
    pass


class SimulateKeywords(_EvaluateSimulate, _TargetEvaluateCompareSimulate, _Simulate, _Every):
    pass


class InfoKeywords(_TargetCompareInfo, _Every):
    pass


class NetworkKeywords(TargetKeywords, total=False):
    targets: t.Nodes | None
    "the plan's nodes"
    pair: t.Pairs | None
    "a pair to tie or cut"
    plan: Mapping[str, t.Nodes] | None
    "add your own plan"
    start: t.Start | None
    "opinions at step 0: innate, random, a number, a column of the node table (default: innate)"
    tolerance: float | None
    "settled means that everyone is within `tolerance` of their limit (default: 1e-6)"
    max_steps: int | None
    "give up after `max_steps` steps (default: 1,000 to a million, by size)"
    damped: bool | None
    "move half way at each step, so that nothing oscillates"
    follow: t.Nodes | None
    "write and draw the opinions of these nodes; \"all\" writes everyone's"


# What to call each objective's value. A blank is the default.
OBJECTIVES = {
    "": "mean opinion",
    "mean": "mean opinion",
    "worst-group": "worst group's mean opinion",
    "share": "share past the threshold",
    "polarization": "polarization",
    "disagreement": "disagreement",
    "conflict": "conflict",
}

# The commands that take a keyword, its section, name, type and help.
KEYWORDS = (
    ("evaluate simulate", "The plan", "targets", "t.Nodes", "the plan's nodes"),
    ("evaluate simulate", "The plan", "pair", "t.Pairs", "a pair to tie or cut"),
    ("evaluate", "The plan", "k", "int", "judge it against plans of `k` targets (default: as many as it has)"),
    ("evaluate", "The plan", "budget", "float", "judge it against plans that cost at most `budget`"),
    ("evaluate", "The plan", "goal", "float", "say whether it takes the objective to `goal`"),
    ("target compare info", "The plan", "k", "int", "choose `k` targets"),
    ("target compare info", "The plan", "budget", "float", "instead of `k`, spend at most `budget`, at the node table's costs"),
    ("target compare info", "The plan", "goal", "float", "instead of `k`, take the objective to `goal` as cheaply as possible"),
    ("compare", "The plan", "plan", "Mapping[str, t.Nodes]", "add your own plan"),
    ("compare", "The plan", "method", "t.Method | Iterable[t.Method]", "run only these"),
    ("target", "The plan", "method", "t.Method", "best, greedy, exact, degree, blocking, tree, tree-like, closed-form, auto, auto-cheap, pagerank, random, group-degree, betweenness, closeness, eigenvector, core, unconvinced, swayed, hostile, extreme, between-camps, furthest-apart, within-camps, or rank:COLUMN for a ranking of your own (default: best)"),
    ("target compare", "The plan", "block", "Literal['all', 'hubs']", "first link to the opponent's nodes, or only its hubs, then go on with greedy, tree-like or degree"),
    ("target compare", "The plan", "ties", "Literal['lowest', 'random']", "how degree settles a draw; random makes degree the default method (default: lowest)"),
    ("target evaluate compare", "The plan", "certify", "bool", "bound what any plan could reach, as best and exact always do"),
    ("target evaluate compare", "The plan", "time_limit", "float | str | timedelta", "stop searching `time_limit` after the start, such as 30s, and give the best plan so far"),
    ("target evaluate compare simulate", "The question", "lever", "Literal['link', 'recruit', 'persuade', 'harden', 'remove', 'tie', 'cut']", "what one move does: link, recruit, persuade, harden, remove, tie or cut (default: link)"),
    ("simulate", "The question", "horizon", "int", "stop at step `horizon` (default: once opinions have settled)"),
    ("target evaluate compare", "The question", "objective", "Literal['mean', 'worst-group', 'share', 'polarization', 'disagreement', 'conflict']", "what to aim for: mean, worst-group, share, polarization, disagreement or conflict (default: mean)"),
    ("target evaluate compare", "The question", "horizon", "int", "take every figure at step `horizon` (default: once opinions have settled)"),
    ("evaluate", "The question", "reply", "int", "the other side adds the `reply` links that are worst for the plan; with no plan, show the exposure"),
    ("target compare", "The question", "reply", "int", "the other side sees the plan, and adds the `reply` links that are worst for it"),
    ("target evaluate compare simulate", "The question", "message", "float", "the opinion that a link, a recruit or persuasion carries; a moderator's is 0 (default: the planning side's own)"),
    ("target evaluate compare simulate", "The question", "strength", "float", "the stubbornness that harden adds, or the weight of a new tie (default: 1)"),
    ("target evaluate compare simulate", "The question", "links_each", "int", "allow up to `links_each` links to the same person (default: 1)"),
    ("simulate", "The run", "start", "t.Start", "opinions at step 0: innate, random, a number, a column of the node table (default: innate)"),
    ("simulate", "The run", "tolerance", "float", "settled means that everyone is within `tolerance` of their limit (default: 1e-6)"),
    ("simulate", "The run", "max_steps", "int", "give up after `max_steps` steps (default: 1,000 to a million, by size)"),
    ("simulate", "The run", "damped", "bool", "move half way at each step, so that nothing oscillates"),
    ("target evaluate compare", "The question", "candidates", "t.Table | t.Pairs", "the only pairs to tie or cut: a file with one on each line, or friends-of-friends"),
    ("target evaluate compare", "The question", "threshold", "float", "the opinion that `objective=\"share\"` counts people past (default: 0)"),
    ("target evaluate compare", "Quotas and refusals", "per", "str", "the limit, and each quota, holds in every group of this column"),
    ("target evaluate compare", "Quotas and refusals", "at_least", "t.Quotas", "a quota, as in sex=F:2"),
    ("target evaluate compare", "Quotas and refusals", "at_most", "t.Quotas", "a cap on a group's targets, as in district=north:1"),
    ("target evaluate compare", "Quotas and refusals", "accepts", "float", "the chance that a target agrees, unless `column={\"accepts\": \"HEADING\"}` gives it (default: 1)"),
    ("target evaluate compare", "Quotas and refusals", "exclude", "t.Nodes", "these are not eligible"),
    ("target evaluate compare", "Quotas and refusals", "agreed", "t.Nodes", "these have said yes: they are in the plan, and count towards its limit"),
    ("target evaluate compare", "Quotas and refusals", "exclude_pair", "t.Pairs", "this pair is not eligible"),
    ("target evaluate compare", "Quotas and refusals", "agreed_pair", "t.Pairs", "this pair has said yes, as for `agreed`"),
    ("target evaluate compare simulate info", "The two sides", "opponent", "t.Nodes", "nodes linked to the opponent at -1"),
    ("target evaluate compare simulate info", "The two sides", "opponent_top", "int", "link the opponent to the `opponent_top` most listened-to nodes"),
    ("target evaluate compare simulate info", "The two sides", "opponent_random", "int", "link the opponent to `opponent_random` nodes at random"),
    ("target evaluate compare simulate info", "The two sides", "ours", "t.Nodes", "nodes already linked to our side at +1"),
    ("target evaluate compare simulate info", "The two sides", "side", "Literal[1, -1]", "whose plan this is: ours, or the opponent's (default: +1)"),
    ("target evaluate compare simulate info", "The two sides", "link_weight", "float", "strength of each of our links (default: 1)"),
    ("target evaluate compare simulate info", "The two sides", "opponent_weight", "float", "strength of each of the opponent's links (default: 1)"),
    ("target evaluate compare simulate info", "The two sides", "seed", "int", "seed of everything that is drawn at random (default: 1)"),
    ("target evaluate compare simulate info", "The two sides", "opponent_seed", "int", "seed of `opponent_random` alone (default: the same as the seed)"),
    ("target evaluate compare simulate info", "The people", "nodes", "t.Table", "a row for each person, with id and any of label, value, cost, stubbornness, innate, eligible, opponent and ours; other columns serve `by`"),
    ("target evaluate compare simulate info", "The people", "column", "Mapping[str, str]", "give a role to a column of the table, the survey or the network's file"),
    ("target evaluate compare simulate info", "The people", "scale", "t.Words", "the scale of the innate opinions from against to for, such as 1:5 or no,unsure,yes"),
    ("target evaluate compare simulate info", "The people", "blank_cost", "float | Literal['ineligible']", "the cost of anyone who has none when others have one"),
    ("target evaluate compare simulate info", "The people", "stubbornness", "float", "pull towards their innate opinion, where the table gives none (default: 0)"),
    ("target evaluate compare simulate info", "The people", "innate", "Literal['given', 'random']", "random draws everyone's innate opinion from -1 to 1, whatever the table gives (default: given)"),
    ("target evaluate compare simulate info", "The people", "innate_seed", "int", "seed of `innate=\"random\"` alone (default: the same as the seed)"),
    ("target evaluate compare simulate info", "The people", "normalize", "bool", "scale each person's ties to sum 1, so that a link weighs as much as all of them"),
    ("target evaluate compare simulate info", "The people", "susceptibility", "float", "as Friedkin and Johnsen have it: `normalize=True`, with stubbornness (1-`susceptibility`)/`susceptibility`"),
    ("target evaluate compare simulate info", "The people", "remove", "t.Nodes", "take these nodes out of the network first"),
    ("target evaluate compare simulate info", "The people", "largest_component", "bool", "keep only the largest connected component"),
    ("target evaluate", "Other assumptions", "vary", "t.Words | t.Keyed", "judge the plan under other assumptions: usual, or values of horizon, stubbornness, link-weight, normalize, undirected, lever, accepts, reply or dynamics"),
    ("target", "Other assumptions", "hedge", "bool", "choose the plan that holds up best under those assumptions; alone, it implies `vary=\"usual\"`"),
    ("target evaluate compare simulate", "Results", "by", "str | Iterable[str]", "also give the outcome for each group in this column of the node table"),
    ("simulate", "Results", "follow", "t.Nodes", "write and draw the opinions of these nodes; \"all\" writes everyone's"),
    ("target evaluate compare", "Results", "explain", "bool", "say of each target whom they move, what is lost without them, and who could stand in"),
    ("target evaluate compare", "Results", "baseline", "bool", "set the simple rules beside a plan of any method, on a network of any size"),
    ("target evaluate compare", "Results", "robust", "int", "plan again on `robust` perturbations of the data, and say how the plan holds up"),
    ("target evaluate compare simulate", "Results", "neutral", "float", "opinions within `neutral` of 0 lean neither way (default: 0.1)"),
    ("target evaluate compare simulate", "Solving", "engine", "Literal['auto', 'iterative', 'direct']", "auto, iterative or direct (default: auto)"),
    ("target evaluate compare simulate", "Solving", "memory", "int | str", "stay within about `memory`, such as 2GB; a lower cap costs solves (default: 4GB, or what the network needs)"),
    ("target evaluate compare simulate info", "Reading the network", "directed", "bool", "ties run one way, whatever the file says"),
    ("target evaluate compare simulate info", "Reading the network", "undirected", "bool", "ties are mutual, whatever the file says"),
    ("target evaluate compare simulate info", "Reading the network", "arcs", "Literal['follows', 'influences']", "follows if \"a b\" means that a listens to b, or influences for the reverse (default: follows)"),
    ("target evaluate compare simulate info", "Reading the network", "format", "Literal['edgelist', 'csv', 'two-mode', 'matrix', 'nominations', 'adjlist', 'mtx', 'metis', 'pajek', 'gml', 'graphml', 'gexf', 'json', 'dot', 'xlsx', 'parquet', 'dta', 'mat', 'npz', 'dl', 'tsv', 'auto']", "edgelist, csv, two-mode, matrix, nominations, adjlist, mtx, metis, pajek, gml, graphml, gexf, json, dot, xlsx, parquet, dta, mat, npz or dl (default: auto)"),
    ("target evaluate compare simulate info", "Reading the network", "part", "str", "the sheet, archive member, matrix or graph to read, where the file has several"),
    ("target evaluate compare simulate info", "Reading the network", "encoding", "str", "of any file that is not UTF-8, such as windows-1252"),
    ("target evaluate compare simulate info", "Reading the network", "unweighted", "bool", "ignore weights"),
    ("target evaluate compare simulate info", "Reading the network", "negative", "Literal['refuse', 'drop']", "refuse ties of negative weight, or leave them out and keep their people (default: refuse)"),
    ("target evaluate compare simulate info", "Reading the network", "repeats", "Literal['merge', 'sum', 'last']", "unweighted repeats are one tie, or add up to its weight; or of a respondent's several answers only the last is kept"),
    ("target evaluate compare simulate info", "Reading the network", "where", "t.Words | t.Keyed", "read only these rows, such as one wave; repeat it for further values or columns"),
    ("target evaluate compare simulate info", "Reading the network", "source_column", "t.Nodes", "the column of each tie's first node, or of a survey's respondents, by name or number; A+B joins two"),
    ("target evaluate compare simulate info", "Reading the network", "target_column", "t.Nodes", "the column of its second node"),
    ("target evaluate compare simulate info", "Reading the network", "weight_column", "t.Node", "the column or attribute of its weight"),
    ("target evaluate compare simulate info", "Reading the network", "other_columns", "str | Iterable[str]", "columns that play no part in the ties, whatever they seem to hold"),
    ("target evaluate compare simulate info", "Reading the network", "header", "bool", "whether the first row names the columns (default: auto)"),
    ("target evaluate compare simulate info", "Reading the network", "comments", "bool", "whether lines that start with # or % are comments (default: auto)"),
    ("target evaluate compare simulate info", "Reading the network", "separator", "Literal['comma', 'semicolon', 'tab', 'space', 'pipe']", "comma, semicolon, tab, space or pipe"),
    ("target evaluate compare simulate info", "Reading the network", "decimal", "Literal['point', 'comma']", "the decimal mark, in the node table too"),
    ("target evaluate compare simulate info", "Reading a survey", "names", "t.Words", "the columns of names, as FIRST:LAST or a list; the others describe the respondent"),
    ("target evaluate compare simulate info", "Reading a survey", "missing", "t.Words | t.Keyed", "codes that name nobody, or are no weight or no answer, as in 0,99; COLUMN=`missing` is for that column alone"),
    ("target evaluate compare simulate info", "Reading a survey", "within", "str", "ids start again in each group of this column, and become GROUP/ID; none if they do not"),
    ("target evaluate compare simulate info", "Reading a survey", "nonresponse", "Literal['keep', 'reciprocate']", "those who did not answer listen to nobody, or to those who named them (default: reciprocate for a survey)"),
    ("target evaluate compare", "Files", "field_list", "t.Path", "write a row for each target, with a stand-in, to this .xlsx or .csv"),
    ("target evaluate compare", "Files", "field_columns", "str | Iterable[str]", "further columns of the node table for the field list"),
    ("target evaluate compare", "Files", "draw", "t.Path", "write the picture of the network to this .svg, .png or .pdf"),
    ("target evaluate compare", "Files", "anonymize", "bool", "replace the names in every file, report and picture that is made of the result"),
)
