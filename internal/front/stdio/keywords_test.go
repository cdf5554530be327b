package stdio

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/netsway/netsway/internal/problem/objective"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/testkit/testenv"
)

var update = flag.Bool("update", false, "write the Python package's keywords again")

const regenerate = "go test ./internal/front/stdio -run Keywords -update"

func TestPythonHasTheKeywordsOfTheTable(t *testing.T) {
	path, want := filepath.Join(testenv.Root(t), "python", "src", "netsway", "_keywords.py"), pythonKeywords(t)
	if *update {
		if err := os.WriteFile(path, []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if got, _ := os.ReadFile(path); strings.ReplaceAll(string(got), "\r", "") != want {
		t.Errorf("the table of options has changed; run %s", regenerate)
	}
}

// keyword is an option as some commands have it.
type keyword struct {
	key, annotation, section, help string
}

// pythonKeywords writes each keyword twice: in a TypedDict for editors, and in a table for help().
func pythonKeywords(t *testing.T) string {
	var keywords []keyword
	commands, schema := map[keyword][]string{}, languages()["python"].schema()
	for _, command := range request.Commands() {
		at := 0 // keeps the order of each command's help
		for _, o := range schema[command] {
			k := keyword{o.Key, annotation(t, o), o.Section, o.Help}
			if o.Default != "" {
				k.help += " (default: " + o.Default + ")"
			}
			if commands[k] == nil {
				keywords = slices.Insert(keywords, at, k)
			}
			at, commands[k] = slices.Index(keywords, k)+1, append(commands[k], string(command))
		}
	}
	var classes []string
	var table strings.Builder
	fields, bases := map[string]string{}, map[string][]string{}
	for _, k := range keywords {
		class := "_" + camel(commands[k]...)
		if len(commands[k]) == len(request.Commands()) {
			class = "_Every"
		}
		if fields[class] == "" {
			classes = append(classes, class)
			for _, command := range commands[k] {
				bases[command] = append(bases[command], class)
			}
		}
		fields[class] += fmt.Sprintf("    %s: %s | None\n    %q\n", k.key, k.annotation, k.help)
		fmt.Fprintf(&table, "    (%q, %q, %q, %q, %q),\n", strings.Join(commands[k], " "), k.section, k.key, k.annotation, k.help)
	}
	text := "# Generated from the table of options; do not edit. To write it again:\n#   " + regenerate + `
"""The keywords of each question."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from datetime import timedelta
from typing import Literal, TypedDict

from . import _types as t
`
	for _, class := range classes {
		text += fmt.Sprintf("\n\nclass %s(TypedDict, total=False):\n%s", class, fields[class])
	}
	for _, command := range request.Commands() {
		text += fmt.Sprintf("\n\nclass %sKeywords(%s):\n    pass\n", camel(string(command)), strings.Join(bases[string(command)], ", "))
	}
	text += "\n\nclass NetworkKeywords(TargetKeywords, total=False):\n"
	for i, k := range keywords {
		if !slices.ContainsFunc(schema[request.Target], func(o request.Option) bool { return o.Key == k.key }) &&
			slices.IndexFunc(keywords, func(other keyword) bool { return other.key == k.key }) == i {
			text += fmt.Sprintf("    %s: %s | None\n    %q\n", k.key, k.annotation, k.help)
		}
	}
	text += "\n\n# What to call each objective's value. A blank is the default.\nOBJECTIVES = {\n" + fmt.Sprintf("    \"\": %q,\n", objective.Named("").Phrase)
	for _, kind := range objective.Kinds {
		text += fmt.Sprintf("    %q: %q,\n", kind.Name, kind.Phrase)
	}
	return text + "}\n\n# The commands that take a keyword, its section, name, type and help.\nKEYWORDS = (\n" + table.String() + ")\n"
}

func camel(words ...string) (name string) {
	for _, word := range words {
		name += strings.ToUpper(word[:1]) + word[1:]
	}
	return name
}

func annotation(t *testing.T, o request.Option) string {
	byKey := map[string]string{
		"nodes": "t.Table", "start": "t.Start", "scale": "t.Words", "side": "Literal[1, -1]",
		"missing": "t.Words | t.Keyed", "where": "t.Words | t.Keyed", "vary": "t.Words | t.Keyed", "blank_cost": "float | Literal['ineligible']",
		"names": "t.Words", "candidates": "t.Table | t.Pairs", "at_least": "t.Quotas", "at_most": "t.Quotas",
		"source_column": "t.Nodes", "target_column": "t.Nodes", "weight_column": "t.Node",
	}
	byKind := map[request.Kind]string{
		request.Switch: "bool", request.Whole: "int", request.Number: "float", request.Text: "str", request.File: "t.Path",
		request.Duration: "float | str | timedelta", request.Size: "int | str", request.Texts: "str | Iterable[str]",
		request.Mapping: "Mapping[str, str]", request.Nodes: "t.Nodes", request.Pairs: "t.Pairs", request.Plans: "Mapping[str, t.Nodes]",
	}
	switch {
	case o.Key == "method" && o.Kind == request.Texts:
		return "t.Method | Iterable[t.Method]"
	case o.Key == "method":
		return "t.Method"
	case byKey[o.Key] != "":
		return byKey[o.Key]
	case o.Kind == request.Choice && slices.Contains(o.Choices, "yes"):
		return "bool"
	case o.Kind == request.Choice:
		quoted := slices.Clone(o.Choices)
		for i, choice := range quoted {
			quoted[i] = "'" + choice + "'"
		}
		return "Literal[" + strings.Join(quoted, ", ") + "]"
	case byKind[o.Kind] == "":
		t.Fatalf("Python has no type for the kind %s", o.Kind)
	}
	return byKind[o.Kind]
}

func TestNoHelpSpeaksOfTheCommandLine(t *testing.T) {
	for name, l := range languages() {
		for _, options := range l.schema() {
			for _, o := range options {
				if strings.Contains(o.Help, "--") || strings.Contains(o.Help, "@") || strings.Contains(o.Help, "a,b") {
					t.Errorf("in %s, the help of %s is %q", name, o.Key, o.Help)
				}
			}
		}
	}
}

func TestOptionsAreSpeltAsArguments(t *testing.T) {
	for _, c := range [][4]string{
		{"k", "5", "k=5", "k = 5"},
		{"largest-component", "", "largest_component=True", "largest_component = TRUE"},
		{"opponent-top", "", "opponent_top", "opponent_top"},
		{"method", "greedy", `method="greedy"`, `method = "greedy"`},
		{"opponent", "Ann,7", `opponent=["Ann", 7]`, `opponent = c("Ann", 7)`},
		{"where", "wave=01", `where={"wave": "01"}`, `where = list("wave" = "01")`},
		{"missing", "fee=9,99", `missing={"fee": [9, 99]}`, `missing = list("fee" = c(9, 99))`},
		{"column", "cost=Fee", `column={"cost": "Fee"}`, `column = c(cost = "Fee")`},
	} {
		for i, name := range []string{"python", "r"} {
			if got := languages()[name].style(c[0], c[1]); got != "`"+c[2+i]+"`" {
				t.Errorf("%s spells %s as %s", name, c[2+i], got)
			}
		}
	}
}
