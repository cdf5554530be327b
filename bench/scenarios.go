package main

import (
	"context"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
)

// scenarios times a hedge over the usual scenarios, beside plain runs.
func (b *bench) scenarios() {
	header("`--vary usual --hedge`", "time", "the plain run", "ratio (target)", "memory", "lowest share")
	shares := func(r result) string {
		return fmt.Sprintf("from %.1f%% to %.1f%%, with a bound of %.1f%%", 100*r.Hedge.UnhedgedShare, 100*r.Hedge.Share, 100*r.Hedge.Bound)
	}
	enron := b.public("email-Enron.txt.gz")
	r := b.median(func() result { return b.target(0, enron, usual(words("--vary usual --hedge"))...) })
	compared("Enron", r, b.ask(enron).earlier(), 40, shares(r))
	r = b.median(func() result {
		return b.target(0, b.public("korean_villages.csv"), words("--stubbornness 0.2 --per village -k 3 --vary usual --hedge")...)
	})
	compared("the Korean survey, three in each village, against DBLP's plain run", r, b.ask(b.public("dblp.csv.gz")).earlier(), 2,
		against(shares(r), "at least 84%", r.Hedge.Share >= 0.84))
}

// subject is one person on one question of Becker, Brackbill and Centola's experiment.
type subject struct {
	question    string
	first, last float64 // estimates
}

// becker predicts how far each star network's mean estimate shifts in two revisions (Becker, Brackbill and
// Centola, PNAS 114, 2017). Estimates are standardised within each question. The self-weight was measured on
// the study's other networks, so nothing is fitted here.
func (b *bench) becker() {
	const selfWeight, steps = 0.52, 2
	subjects, heard := b.beckerSubjects(), map[string][]string{}
	for _, tie := range readRows(b.public("becker-stars-ties.csv")) {
		heard[tie["from"]] = append(heard[tie["from"]], tie["to"])
	}
	var ties graph.Builder
	for id := range subjects {
		ties.AddWeightedArc(id, id, selfWeight)
		for _, other := range heard[id] {
			ties.AddWeightedArc(id, other, (1-selfWeight)/float64(len(heard[id])))
		}
	}
	g, _, err := ties.Build()
	check(err)
	groups := map[string][]int{}
	var questions []string
	for v := range g.Nodes() {
		question := subjects[g.ID(v)].question
		if groups[question] == nil {
			questions = append(questions, question)
		}
		groups[question] = append(groups[question], v)
	}
	// Averaging keeps a scale, so any that fits every standard score between −1 and 1 will do.
	scale := math.Sqrt(float64(g.Nodes()))
	p, observed := &netsway.Problem{Graph: g, Horizon: steps, Innate: make([]float64, g.Nodes())}, make([]float64, len(questions))
	for i, question := range questions {
		var first, shifts []float64
		for _, v := range groups[question] {
			s := subjects[g.ID(v)]
			if first = append(first, s.first); !math.IsNaN(s.last) {
				shifts = append(shifts, s.last-s.first)
			}
		}
		mean, deviation := stat.PopMeanStdDev(first, nil)
		for k, v := range groups[question] {
			p.Innate[v] = (first[k] - mean) / deviation / scale
		}
		observed[i] = stat.Mean(shifts, nil) / deviation
	}
	outcome, err := netsway.Evaluate(context.Background(), p, nil, netsway.Options{})
	check(err)
	predicted, agreeing := make([]float64, len(questions)), 0
	for i, question := range questions {
		var shifts []float64
		for _, v := range groups[question] {
			if !math.IsNaN(subjects[g.ID(v)].last) {
				shifts = append(shifts, scale*(outcome.After[v]-p.Innate[v]))
			}
		}
		if predicted[i] = stat.Mean(shifts, nil); predicted[i]*observed[i] > 0 {
			agreeing++
		}
	}
	_, slope := stat.LinearRegression(predicted, observed, nil, false)
	header("groups", "estimates", "correlation of predicted and real shift", "real over predicted (slope)", "same direction")
	row(strconv.Itoa(len(questions)), strconv.Itoa(g.Nodes()), fmt.Sprintf("%.2f", stat.Correlation(predicted, observed, nil)), fmt.Sprintf("%.2f", slope), strconv.Itoa(agreeing))
}

// beckerSubjects returns them by id. The last estimate is NaN for someone who gave none.
func (b *bench) beckerSubjects() map[string]subject {
	subjects := map[string]subject{}
	for _, person := range readRows(b.public("becker-stars-people.csv")) {
		first, err := strconv.ParseFloat(person["estimate1"], 64)
		check(err)
		last, err := strconv.ParseFloat(person["estimate3"], 64)
		if err != nil {
			last = math.NaN()
		}
		subjects[person["id"]] = subject{person["question"], first, last}
	}
	return subjects
}

// readRows returns the cells of a table by heading.
func readRows(path string) (rows []map[string]string) {
	file, err := os.Open(path)
	check(err)
	defer func() { check(file.Close()) }()
	records, err := csv.NewReader(file).ReadAll()
	check(err)
	for _, record := range records[1:] {
		cells := map[string]string{}
		for i, heading := range records[0] {
			cells[heading] = record[i]
		}
		rows = append(rows, cells)
	}
	return rows
}
