package web

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/front/web/project"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/problem/objective"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/verdict"
)

// inWords is how the page speaks of an option.
type inWords struct{ label, hint string }

// optionWords has the page's name for each option, and any hint to show under it. An option that
// is missing here is called by its name, and has its help unless that is for a command line.
var optionWords = map[string]inWords{
	"lever": {"What may we do", ""}, "objective": {"What do we want", ""},
	"horizon":    {"Number of steps", "A step is a round of talk, in which everyone hears once from those they listen to."},
	"k":          {"How many", ""},
	"budget":     {"Budget", "Without a column of costs, each person costs 1."},
	"goal":       {"Goal", "For the average opinion, a number from −1 to 1."},
	"per":        {"That limit holds in each", ""},
	"at_least":   {"At least", "A group and a number."},
	"at_most":    {"At most", "A group and a number."},
	"accepts":    {"Chance that someone agrees", "From 0 to 1: 0.8 if four in five say yes."},
	"blank_cost": {"A blank cost counts as", "A number, or the word ineligible."},
	"exclude":    {"Refused", ""}, "exclude_pair": {"Refused", ""}, "agreed": {"Agreed", ""}, "agreed_pair": {"Agreed", ""},
	"targets": {"The plan", ""}, "pair": {"The plan", ""},

	"opponent":        {"The opponent’s people", "Leave it empty if there is no opponent, or your data marks them."},
	"opponent_top":    {"The opponent’s best-connected people", ""},
	"opponent_random": {"The opponent’s people at random", ""},
	"ours":            {"Already with us", ""},
	"reply":           {"Links in reply", "Having seen our plan, the opponent reaches this many more people, where it hurts most. To see how exposed you are with no plan, set How many to 0."},
	"stubbornness":    {"Stubbornness", "How firmly people keep their own view: 0 is not at all, and 1 as much as they heed one friend."},
	"side":            {"Whose plan", ""},
	"link_weight":     {"Strength of our links", "1 is as much as one friend."},
	"opponent_weight": {"Strength of the opponent’s links", "1 is as much as one friend."},
	"seed":            {"Number for the random draws", "The same number always gives the same plan."},
	"opponent_seed":   {"Number for drawing the opponent’s people", ""},
	"innate_seed":     {"Number for drawing opinions", ""},

	"by":        {"Look at groups by", ""},
	"threshold": {"Past the opinion", "From −1 to 1."},
	"robust":    {"Trials on altered data", "Plans again this many times, each with small errors in the data."},
	"neutral":   {"Neutral band", "An opinion this near to 0 leans neither way."},
	"vary":      {"Other assumptions to try", ""},
	"hedge":     {"Choose a plan that holds up under other assumptions", ""},
	"explain":   {"Give reasons", ""}, "baseline": {"Compare with simple rules", ""},

	"method":     {"How to search", ""},
	"block":      {"First match the opponent at", "Only with the step-by-step search, or a ranking by listeners."},
	"ties":       {"How to settle a draw", "Only with a ranking by listeners."},
	"certify":    {"Work out a guarantee", "Says how much better any plan could be."},
	"time_limit": {"Time limit", "Such as 30s or 5m. You get the best plan found by then."},
	"engine":     {"How to solve", ""},
	"memory":     {"Memory to use", "Such as 2GB."},

	"remove":            {"Leave out", "These people are taken out of the network first."},
	"largest_component": {"Only the largest connected part", ""},
	"message":           {"Our message’s opinion", "From −1 to 1. A moderator’s is 0."},
	"links_each":        {"Links to each person", "The most that one person may get."},
	"normalize":         {"Equal attention for everyone", "Everyone shares out the same attention, however many they listen to."},
	"susceptibility":    {"How open people are", "From 0 to 1, in place of stubbornness."},
	"candidates":        {"Pairs to choose from", ""},
	"strength":          {"Strength of each move", "1 is as much as one friend."},
	"innate":            {"Everyone’s own opinion", ""},

	"nodes": {"Table of people", ""}, "column": {"Role of a column", ""},
	"scale":         {"Scale of opinions", "If they run from 1 (against us) to 5 (with us), write 1:5. Or list the words in that order, with commas."},
	"format":        {"Kind of file", ""},
	"part":          {"Part of the file", "The name of a sheet, or of a file in an archive."},
	"encoding":      {"Alphabet of the file", "Choose another if names look garbled."},
	"where":         {"Only the rows in which", "Choose a column, and type the entry to keep, such as one wave."},
	"names":         {"Columns of names", "Headings or column numbers, with commas."},
	"other_columns": {"Columns that are no part of the ties", "Headings or column numbers, with commas."},
	"missing":       {"Codes for no answer", "Such as 99, or 0,-9."},
	"within":        {"Ids restart in each", "A heading, or the word none."},
	"nonresponse":   {"Those who did not answer", ""},
	"directed":      {"Ties run one way", ""},
	"undirected":    {"Ties are mutual", ""},
	"arcs":          {"In each tie", ""},
	"source_column": {"Column of who listens, or of the respondent", "A heading or a column number. For a name in two columns, join their headings with +."},
	"target_column": {"Column of whom they listen to", "A heading or a column number."},
	"weight_column": {"Strength of the tie", "A heading or a column number."},
	"unweighted":    {"Ignore the strength of ties", ""},
	"repeats":       {"Repeats", ""}, "negative": {"Negative ties", ""}, "header": {"First row is headings", ""},
	"comments": {"Lines that start with # are comments", ""}, "separator": {"Columns are parted by", ""}, "decimal": {"Decimal mark", ""},
}

// choiceWords are the page's words for an option's values. Levers and objectives have their own.
var choiceWords = map[string]map[string]string{
	"format": {
		"auto": "Let netsway work it out", "nominations": "A survey: each row is a person and those they named",
		"csv": "A table of ties: each row is one tie", "matrix": "A grid: a row and a column for each person",
		"edgelist": "A list of ties in plain text", "adjlist": "A list of each person’s ties in plain text", "tsv": "A table of ties, parted by tabs",
		"graphml": "GraphML", "gexf": "GEXF, from Gephi", "gml": "GML", "pajek": "Pajek", "dot": "DOT, from Graphviz", "dl": "DL, from UCINET",
		"json": "JSON", "mtx": "Matrix Market", "metis": "METIS", "konect": "KONECT", "npz": "NumPy", "mat": "MATLAB",
		"xlsx": "Excel", "parquet": "Parquet", "dta": "Stata",
	},
	"encoding": {
		"windows-1252": "Western European", "windows-1250": "Central European", "windows-1251": "Cyrillic", "windows-1253": "Greek",
		"windows-1254": "Turkish", "windows-1255": "Hebrew", "windows-1256": "Arabic", "macintosh": "Western, from a Mac",
		"cp949": "Korean", "shift_jis": "Japanese", "gbk": "Simplified Chinese", "big5": "Traditional Chinese",
	},
	"method": {
		"best": "The best that netsway can do quickly", "exact": "Until the best plan is proved", "greedy": "Step by step",
		"degree": "Rank by listeners", "pagerank": "Rank by PageRank", "random": "At random", "auto": "The rule that suits the network’s shape",
	},
	"candidates":  {"friends-of-friends": "friends of friends"},
	"nonresponse": {"keep": "listen to nobody", "reciprocate": "listen to those who named them"},
	"arcs":        {"follows": "the first listens to the second", "influences": "the second listens to the first"},
	"side":        {"+1": "ours", "-1": "the opponent’s"},
	"repeats":     {"merge": "count once", "sum": "add up", "last": "keep a person’s last answer"},
	"negative":    {"refuse": "are a mistake", "drop": "leave them out"},
	"innate":      {"given": "as the data gives it", "random": "drawn at random"},
	"block":       {"all": "all its people", "hubs": "its best-connected people"},
	"ties":        {"lowest": "by the lowest id", "random": "at random"},
	"engine":      {"auto": "let netsway choose", "iterative": "by repeated steps", "direct": "directly"},
	"header":      {"auto": "let netsway work it out"},
	"comments":    {"auto": "let netsway work it out"},
	"separator":   {"pipe": "upright bar"},
	"within":      {"none": "they do not"},
	"column": {
		"id": "Name or id", "label": "Name to show", "innate": "Their own opinion", "cost": "Cost to reach them",
		"value": "How much they count", "stubbornness": "How stubborn they are", "eligible": "May be asked (yes or no)",
		"opponent": "With the opponent (yes or no)", "ours": "With us (yes or no)", "accepts": "Chance that they agree",
		"susceptibility": "How open they are (0 to 1)",
	},
}

// isLeversOwn reports whether only some levers take an option.
func isLeversOwn(o *request.Option) bool {
	return slices.ContainsFunc(lever.Kinds, func(kind *lever.Kind) bool { return !kind.Takes(o.Name) })
}

// idleOptions lists the options that a question's lever and objective do not take.
func idleOptions(q *project.Question) []string {
	idle := []string{}
	for _, o := range request.OptionsOf(request.Target) {
		if !leverOf(q).Takes(o.Name) {
			idle = append(idle, o.Key)
		}
	}
	if kind := objective.Named(q.Text("objective")); kind != nil && !kind.Threshold {
		idle = append(idle, "threshold")
	}
	return idle
}

func unhyphenated(name string) string { return strings.NewReplacer("_", " ", "-", " ").Replace(name) }

func labelOf(key string) string {
	return cmp.Or(optionWords[key].label, verdict.Capitalised(unhyphenated(key)))
}

// choiceInWords returns any value that is not one of the option's choices as it is.
func choiceInWords(key, value string) string {
	if kind := lever.Named(value); key == "lever" && kind != nil {
		return kind.Choice
	}
	if kind := objective.Named(value); key == "objective" && kind != nil {
		return kind.Choice
	}
	if o := request.Lookup(request.Target, key); key == "method" && o != nil && slices.Contains(o.Choices, value) {
		return cmp.Or(choiceWords[key][value], verdict.Capitalised(unhyphenated(value)))
	}
	return cmp.Or(choiceWords[key][value], value)
}

// itemInWords words one use of an option, as the command line has it.
func itemInWords(key, text string) string {
	left, right, isPair := strings.Cut(text, "=")
	switch colon := strings.LastIndexByte(right, ':'); {
	case key == "vary" && text != "none":
		return variationInWords(text)
	case !isPair:
		words := choiceInWords(key, text)
		if words != text {
			words, _, _ = strings.Cut(words, ":")
		}
		return words
	case key == "column" && isPlaceholder(right):
		return choiceInWords(key, left)
	case key == "column":
		return choiceInWords(key, left) + " from " + cmp.Or(right, "no column")
	case (key == "at_least" || key == "at_most") && colon >= 0:
		return right[colon+1:] + " whose " + left + " is " + right[:colon]
	case key == "missing":
		return right + " in " + left
	case key == "where":
		return left + " is " + right
	}
	return text
}

// valueInWords words an option's whole value, or for nil its default.
func valueInWords(key string, value any) string {
	if o := request.Lookup(request.Target, key); value == nil && o != nil && o.Kind != request.Switch {
		return itemInWords(key, cmp.Or(o.Default, "none"))
	}
	var words []string
	items, _ := project.ListOf[any](value)
	for _, item := range items {
		switch item := item.(type) {
		case map[string]any:
			for _, name := range slices.Sorted(maps.Keys(item)) {
				words = append(words, itemInWords(key, fmt.Sprint(name, "=", item[name])))
			}
		case bool:
			words = append(words, map[bool]string{true: "yes", false: "no"}[item])
		default:
			words = append(words, itemInWords(key, fmt.Sprint(item)))
		}
	}
	return cmp.Or(some(words), "no")
}

// setting words an option with a value, which may be "".
func setting(key, value string) string {
	switch {
	case key == "column" && strings.Contains(value, "=") && !isPlaceholder(value[:strings.Index(value, "=")]):
		return itemInWords(key, value)
	case value == "" || isPlaceholder(value):
		return labelOf(key)
	}
	return labelOf(key) + ": " + itemInWords(key, value)
}

// placeholder finds what stands, in the words of a command line, for the user's own value.
var placeholder = regexp.MustCompile(`\b(HEADING|COLUMNS?|NAME|FILE|FIRST|LAST|LOW|HIGH|CODES|IDS|TABLE|ROLE|VALUE|WORD|KEY|SHEET|SIZE|[CNKWXTSP])\b`)

// isPlaceholder reports whether a value ends in one.
func isPlaceholder(value string) bool {
	last := value[1+strings.LastIndexAny(value, "=:"):]
	return last != "" && placeholder.FindString(last) == last
}

// style is the page's [message.Style].
func style(option, value string) string {
	return "“" + setting(strings.ReplaceAll(option, "-", "_"), value) + "”"
}

// field is an option as the page offers it.
type field struct {
	Key     string       `json:"key"`
	Kind    request.Kind `json:"kind"`
	Label   string       `json:"label"`
	Hint    string       `json:"hint"`
	Section string       `json:"section"`
	Default string       `json:"default"`
	Choices []choice     `json:"choices"`
	Reading bool         `json:"reading"` // it says how to read the files
}

// fields leaves out the options that the record sets.
func fields() (all []field) {
	for _, o := range request.Schema(style)[request.Target] {
		words, known := optionWords[o.Key]
		if !known && !placeholder.MatchString(o.Help) {
			words.hint = o.Help
		}
		f := field{o.Key, o.Kind, labelOf(o.Key), words.hint, o.Section, o.Default, []choice{}, project.IsForReading(o.Key)}
		for _, value := range o.Choices {
			f.Choices = append(f.Choices, choice{value, choiceInWords(o.Key, value)})
		}
		if !isAnswer(o.Key) {
			all = append(all, f)
		}
	}
	return all
}
