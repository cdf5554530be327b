package layout

import (
	"regexp"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/read/table"
)

// widest is how many columns are searched for a heading, a respondent or a group.
const widest = 200

// What headings say of their columns.
var (
	usualRespondents = []string{"respondent", "name", "your name", "id", "ego", "student", "person", "timestamp", "record id", "respondent id"}

	respondentWords = table.Words(`id hhid pid uid aid respondent resp ego participant student pupil person member subject employee record
		name nombre nom naam`)
	nodeWords      = table.Words("user node vertex actor author account agent child parent")
	attributeWords = table.Words(`age old born sex gender children child kid son daughter income education edu educ religion caste ethnicity race
		grade year yr score weight height size count number num many much often frequency freq strength closeness rating rank status
		occupation job role department dept language marital email mail phone mobile address comment note remark feedback consent
		interviewer enumerator duration latitude longitude gps quantity qty amount total tenure level
		label value cost fee price stubbornness innate opinion view attitude eligible opponent ours accepts susceptibility`)

	// Which way a tie runs.
	listeners = table.Words("follower fan subscriber mentee advisee citing retweeter nominator truster trustor listener")
	followed  = table.Words("followee followed following")
	speakers  = table.Words("leader mentor adviser advisor cited retweeted nominee trustee influencer speaker")
	askers    = table.Words("ego respondent nominator rater chooser")
	senders   = table.Words("sender receiver recipient")

	// Rows that should not be pooled: for certain, or if there are few periods.
	waveWords   = table.Words("wave round phase event visit timepoint question welle ola vague")
	waveNames   = table.Words("baseline midline endline pre post pretest posttest before after followup follow wave round") // in the cells
	periodWords = table.Words("year time t period session term semester month week day date jahr")
	sortWords   = table.Words("type kind relation relationship layer sort category")

	hostileWords = table.Words(`dislike disliked least avoid bully bullies bullied bullying victim enemy enemies foe conflict distrust mistrust
		reject rejected rejection hate negative neg difficult worst not hindrance dislik rival antagonism blame`)
	faintWords  = table.Words("rarely seldom hardly little no don dont never unknown")
	signWords   = table.Words("sign valence sentiment polarity")
	ratingWords = table.Words("rating trust score vote affect liking")
	signs       = table.Words("-1 0 1 +1 - + negative neg neutral positive pos")
	tieWords    = table.Words("tie tied edge link linked connected know knows present")

	// Words that tell the columns of one question apart, and words that two questions may share.
	ordinals = table.Words("first second third fourth fifth sixth st nd rd th one two three four five next")
	fillers  = table.Words("id name no nr num number code person people of the to for in at a an do you your who whom")
)

// The columns that Qualtrics, Google and Microsoft Forms, KoboToolbox, ODK and REDCap add, folded.
var (
	toolColumns = table.Words(`startdate enddate ipaddress progress durationinseconds finished recordeddate responseid responseset
		locationlatitude locationlongitude distributionchannel userlanguage timestamp starttime completiontime lastmodifiedtime start end
		today deviceid subscriberid simserial submissiondate metainstanceid instanceid metainstancename submitterid submittername
		attachmentspresent attachmentsexpected reviewstate edits formversion`)
	recipientColumns = table.Words("recipientlastname recipientfirstname recipientemail externalreference externaldatareference")
	spamMarks        = table.Words("spam importedspam 8 12") // under Status

	// trialMarks are the values in those columns that mark a preview or a rejected response.
	trialMarks = map[string]table.Vocabulary{
		"status":              table.Words("surveypreview surveytest surveypreviewspam offlinesurveypreview 1 2 9 17"),
		"distributionchannel": table.Words("preview test"),
		"reviewstate":         table.Words("rejected"),
		"validationstatus":    table.Words("notapproved validationstatusnotapproved"),
	}
)

// isTool reports whether the survey's tool wrote a column, not the respondent.
func (s *sheet) isTool(column int) bool {
	heading := s.Heading(column)
	folded := table.Fold(heading)
	return toolColumns[folded] || recipientColumns[folded] || strings.HasPrefix(heading, "_") && (column != s.left || heading != "_id") || heading == "KEY" ||
		strings.HasPrefix(heading, "redcap_") && heading != "redcap_data_access_group" ||
		strings.HasSuffix(heading, "_complete") || strings.HasSuffix(heading, "_timestamp") ||
		folded == "status" && table.Fold(s.Heading(column-1)) == "enddate"
}

// title returns a column's heading, with its question if the file has one.
func (s *sheet) title(column int) string {
	return strings.TrimSpace(s.question(column) + " " + s.Heading(column))
}

func (s *sheet) question(column int) string { return table.Row{Cells: s.Questions}.Cell(column) }

// isRespondentHeading recognises such as "hhid" or "Your name", but not "village_id" or "Friend's name".
func isRespondentHeading(heading string) bool {
	if folded := table.Fold(heading); folded == "ego" || folded == "egoid" || folded == "nom" || strings.Contains(folded, "yourname") || strings.Contains(folded, "whoareyou") {
		return true
	}
	return respondentWords.In(heading) && !strings.HasPrefix(stem(strings.ToLower(heading)), "name") && !table.IsNameHeading(heading) && !table.IsPlaceHeading(heading) &&
		!slices.ContainsFunc(table.HeadingWords(heading), func(word string) bool { return word != "number" && attributeWords[word] })
}

// isAttributeHeading recognises such as "age" or "friend1_gender", but not "Whom do you phone?".
func isAttributeHeading(heading string) bool {
	words := table.HeadingWords(heading)
	return !slices.Contains(words, "who") && !slices.Contains(words, "whom") && !isRespondentHeading(heading) &&
		(attributeWords.In(heading) || table.IsPlaceHeading(heading) && !table.IsNameHeading(heading))
}

// isTrait recognises a heading that is just such a word as "age" or "class", and so no person's or club's name.
func isTrait(heading string) bool {
	return len(longWords(heading)) == 1 && (attributeWords.In(heading) || isPlace(heading) && stem(heading) == "")
}

// asksForNames recognises such as "friend2" or "Whom do you ask?".
func asksForNames(heading string) bool {
	return table.IsNameHeading(heading) && !isAttributeHeading(heading) && !isRespondentHeading(heading) || stem(heading) != "" && slices.Equal(longWords(heading), []string{"name"})
}

// isSentence tells the text of a question from the name of a variable.
func isSentence(heading string) bool {
	return strings.ContainsAny(heading, "?？") || strings.Count(heading, " ") > 3
}

// stem is a heading without its last number, which numbered columns share. It is "" if there is no number.
func stem(heading string) string {
	end := strings.LastIndexAny(heading, "0123456789")
	if end < 0 {
		return ""
	}
	return strings.TrimRight(heading[:end], "0123456789") + "#" + heading[end+1:]
}

// longWords are the words of a heading, less single letters and ordinals.
func longWords(heading string) []string {
	return only(table.HeadingWords(heading), func(word string) bool { return len(word) > 1 && !ordinals[word] })
}

// areSiblings recognises such as "person1, person2", "node_a, node_b" and "i, j".
func areSiblings(a, b string) bool { return slices.Equal(longWords(a), longWords(b)) }

// wordsNameEnds recognises such as "pupil, friend" and "user, follower".
func wordsNameEnds(a, b string) bool {
	isPerson := func(heading string) bool {
		return isRespondentHeading(heading) || asksForNames(heading) || nodeWords.In(heading) || listeners.In(heading) || followed.In(heading) || speakers.In(heading) || askers.In(heading) ||
			table.Find([]string{heading}, append(table.SourceNames(), table.TargetNames()...)...) == 0
	}
	return isPerson(a) && isPerson(b) && (!isRespondentHeading(a) || !isRespondentHeading(b))
}

// The ends of a relationship as Neo4j's import files, its APOC library and Bloom head them.
var neo4jEnds = [2]*regexp.Regexp{
	regexp.MustCompile(`(?i):START_ID(?:\((.*)\))?$|^_start$|^~start_node_id$`),
	regexp.MustCompile(`(?i):END_ID(?:\((.*)\))?$|^_end$|^~end_node_id$`),
}

// endColumns returns the columns whose headings name a tie's ends, or −1.
func endColumns(headings []string) (source, target int) {
	source, target = slices.IndexFunc(headings, neo4jEnds[0].MatchString), slices.IndexFunc(headings, neo4jEnds[1].MatchString)
	if source >= 0 && target >= 0 {
		return source, target
	}
	return table.Find(headings, table.SourceNames()...), table.Find(headings, table.TargetNames()...)
}

var (
	questionNumber = regexp.MustCompile(`(?i)^q\d+(\.\d+)?`)
	waveMark       = regexp.MustCompile(`(?i)(?:^|[^a-z])(?:w|t|wave|time)[ _.]?(\d+)`)
)

// byQuestion splits columns of names into the questions that they answer. Those are one if they
// have the same text, or the same number as in Q2_1, or else headings that share a word.
func (s *sheet) byQuestion(columns []int) (questions [][]int) {
	first := map[string]int{} // the question in which each mark came up
	for _, column := range columns {
		at, marks := len(questions), s.marksOf(column)
		for _, mark := range marks {
			if i, seen := first[mark]; seen {
				at = min(at, i)
			}
		}
		if at == len(questions) {
			questions = append(questions, nil)
		}
		questions[at] = append(questions[at], column)
		for _, mark := range marks {
			first[mark] = at
		}
	}
	return questions
}

// marksOf returns what a column may have in common with others of its question.
func (s *sheet) marksOf(column int) []string {
	heading, text := s.Heading(column), s.question(column)
	if text == "" && isSentence(heading) {
		text = heading
	}
	if text != "" {
		return []string{"? " + strings.Join(longWords(text), " ")}
	} else if number := questionNumber.FindString(heading); number != "" {
		return []string{strings.ToLower(number)}
	}
	apart := "" // what sets a column apart, whatever words it shares
	if wave := waveMark.FindStringSubmatch(heading); wave != nil && len(longWords(heading)) > 0 {
		apart = wave[1]
	}
	if hostileWords.In(heading) {
		apart += "-"
	}
	marks := only(longWords(heading), func(word string) bool { return !fillers[word] })
	if marks == nil {
		marks = []string{strings.Join(longWords(heading), " ")}
	}
	for i, word := range marks {
		word = strings.TrimSuffix(word, "s")
		marks[i] = apart + word[:min(len(word), 6)] // old programs cut names short to fit a number
	}
	return marks
}
