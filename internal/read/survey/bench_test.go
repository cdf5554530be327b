package survey_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/testkit/readtest"
)

// BenchmarkSurvey reads 2,500 villages of 42 respondents, who each name up to ten people.
func BenchmarkSurvey(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	text.WriteString("village,id,net1,net2,net3,net4,net5,net6,net7,net8,net9,net10,age,sons\n")
	for row := range 105_000 {
		fmt.Fprint(&text, row/42+1, ",", row%42+1)
		for i, named := 0, random.IntN(11); i < 10; i++ {
			fmt.Fprint(&text, ",", min(max(named-i, 0), 1)*(1+random.IntN(50)))
		}
		fmt.Fprint(&text, ",", 20+random.IntN(30), ",", random.IntN(5), "\n")
	}
	for b.Loop() {
		if _, notes, err := graphio.Read(b.Context(), strings.NewReader(text.String()), "survey.csv", graphio.Options{}); err != nil || notes.Within != "village" {
			b.Fatal(readtest.Said(notes), err)
		}
	}
}
