package layout

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/netsway/netsway/internal/read/table"
)

// widest is how many columns are searched for a heading, a respondent or a group.
const widest = 200

// headingWords splits a heading such as "bestFriend_2" into its words, in lower case.
func headingWords(heading string) []string {
	var spaced strings.Builder
	last := ' '
	for _, c := range table.Tidy(heading[:min(len(heading), 400)]) {
		if unicode.IsUpper(c) && unicode.IsLower(last) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(c))
		last = c
	}
	return strings.FieldsFunc(spaced.String(), func(c rune) bool { return !unicode.IsLetter(c) })
}

// vocabulary is a set of words that show what a column holds.
type vocabulary map[string]bool

// wordsOf returns the vocabulary of the blank-separated words.
func wordsOf(list string) vocabulary {
	v := vocabulary{}
	for word := range strings.FieldsSeq(list) {
		v[word] = true
	}
	return v
}

// In reports whether a heading has one of the words, perhaps with s, id or nr after it.
func (v vocabulary) In(heading string) bool {
	return slices.ContainsFunc(headingWords(heading), func(word string) bool {
		return v[word] || v[strings.TrimSuffix(word, "s")] || v[strings.TrimSuffix(word, "id")] || v[strings.TrimSuffix(word, "nr")]
	})
}

// What headings say of their columns.
var (
	usualRespondents = []string{"respondent", "name", "your name", "id", "ego", "student", "person", "timestamp", "record id", "respondent id"}

	respondentWords = wordsOf(`id hhid pid uid aid respondent resp ego participant student pupil person member subject employee record
		name nombre nom naam`)
	nodeWords      = wordsOf("user node vertex actor author account agent child parent")
	thingWords     = wordsOf("event club group team meeting committee board company organisation organization project course paper book movie film item product page topic")
	attributeWords = wordsOf(`age old born sex gender children child kid son daughter income education edu educ religion caste ethnicity race
		grade year yr score test exam quiz weight height size count number num many much often frequency freq strength closeness rating rank status
		occupation job role department dept language marital email mail phone mobile address comment note remark feedback consent
		interviewer enumerator duration latitude longitude gps quantity qty amount total tenure level
		label value cost fee price stubbornness innate opinion view attitude eligible opponent ours accepts susceptibility`)

	// nameWords stand above people whom a respondent named, as in "Friend 2".
	nameWords = wordsOf(`friend friendship adviser advisor advice nominee nomination nom nominated named alter net contact choice
		who whom partner spouse peer colleague coworker neighbour neighbor confidant mentor leader buddy first second third fourth fifth
		ami amie amigo amiga freund freundin vriend`)
	placeWords = wordsOf(`village vill vil school sch class classroom community comm site cluster neighbourhood neighborhood district ward
		town city hamlet camp clinic hospital firm company organisation organization team group grp network ego
		dorf schule klasse klas aldea escuela comunidad école ecole classe turma escola commune parish county cohort section office branch`)
	occasionWords = wordsOf(`wave round year time period session visit event phase term date month week day question relation relationship type
		layer kind welle jahr ola vague`)

	// Which way a tie runs.
	listeners = wordsOf("follower fan subscriber mentee advisee citing retweeter nominator truster trustor listener")
	followed  = wordsOf("followee followed following")
	speakers  = wordsOf("leader mentor adviser advisor cited retweeted nominee trustee influencer speaker")
	askers    = wordsOf("ego respondent nominator rater chooser")
	senders   = wordsOf("sender send")
	receivers = wordsOf("receiver receive recipient")

	// Rows that should not be pooled: for certain, or if there are few periods.
	waveWords   = wordsOf("wave round phase event visit timepoint question welle ola vague")
	waveNames   = wordsOf("baseline midline endline pre post pretest posttest before after followup follow wave round t w spring fall autumn") // in the cells
	periodWords = wordsOf("year time t period session term semester month week day date jahr survey measurement occasion")
	sortWords   = wordsOf("type kind relation relationship layer sort category nomination")

	hostileWords = wordsOf(`dislike disliked least avoid bully bullies bullied bullying victim enemy enemies foe conflict distrust mistrust
		reject rejected rejection hate negative neg difficult worst not hindrance dislik rival antagonism blame
		dont tease teased fight annoy annoying exclude excluded unpopular opponent war rechazo enemigo feind ablehnung rejet ennemi`)
	faintWords  = wordsOf("rarely seldom hardly little no don dont never unknown")
	signWords   = wordsOf("sign valence sentiment polarity")
	ratingWords = wordsOf("rating trust score vote affect liking")
	signs       = wordsOf("-1 0 1 +1 - + negative neg neutral positive pos")
	tieWords    = wordsOf("tie tied edge link linked connected know knows present")

	// Words that tell the columns of one question apart, and words that two questions may share.
	ordinals = wordsOf("first second third fourth fifth sixth st nd rd th one two three four five next")
	fillers  = wordsOf("id name no nr num number code person people of the to for in at a an do you your who whom")
)

// The columns that Qualtrics, Google and Microsoft Forms, KoboToolbox, ODK and REDCap add, folded.
var (
	toolColumns = wordsOf(`startdate enddate ipaddress progress durationinseconds finished recordeddate responseid responseset
		locationlatitude locationlongitude distributionchannel userlanguage timestamp starttime completiontime lastmodifiedtime start end
		today deviceid subscriberid simserial submissiondate metainstanceid instanceid metainstancename submitterid submittername
		attachmentspresent attachmentsexpected reviewstate edits formversion`)
	recipientColumns = wordsOf("recipientlastname recipientfirstname recipientemail externalreference externaldatareference")
	spamMarks        = wordsOf("spam importedspam 8 12") // under Status

	// trialMarks are the values in those columns that mark a preview or a rejected response.
	trialMarks = map[string]vocabulary{
		"status":              wordsOf("surveypreview surveytest surveypreviewspam offlinesurveypreview 1 2 9 17"),
		"distributionchannel": wordsOf("preview test"),
		"reviewstate":         wordsOf("rejected"),
		"validationstatus":    wordsOf("notapproved validationstatusnotapproved"),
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

func isTimeName(name string) bool {
	name = table.Fold(name)
	return slices.Contains([]string{"year", "t", "ts", "unixts", "interval", "start", "end"}, name) ||
		strings.HasPrefix(name, "timest") || name == "timeset" || strings.HasSuffix(name, "time") || strings.HasSuffix(name, "date")
}

func isIndexName(name string) bool {
	return slices.Contains([]string{"", "id", "edgeid", "relationshipid", "index", "row", "no", "key", "unnamed0"}, table.Fold(name))
}

// IsPlaceHeading recognises a heading such as "village", whose groups seldom share people.
func IsPlaceHeading(heading string) bool { return placeWords.In(heading) && !isWaveHeading(heading) }

// isWaveHeading recognises a heading such as "wave" or "relation", whose groups have the same people.
func isWaveHeading(heading string) bool { return occasionWords.In(heading) || isTimeName(heading) }

// isRespondentHeading recognises such as "hhid" or "Your name", but not "village_id" or "Friend's name".
func isRespondentHeading(heading string) bool {
	if folded := table.Fold(heading); folded == "ego" || folded == "egoid" || folded == "nom" || strings.Contains(folded, "yourname") || strings.Contains(folded, "whoareyou") {
		return true
	}
	return respondentWords.In(heading) && !strings.HasPrefix(stem(strings.ToLower(heading)), "name") && !nameWords.In(heading) && !IsPlaceHeading(heading) &&
		!slices.ContainsFunc(headingWords(heading), func(word string) bool { return word != "number" && attributeWords[word] })
}

// isAttributeHeading recognises such as "age" or "friend1_gender", but not "Whom do you phone?".
func isAttributeHeading(heading string) bool {
	words := headingWords(heading)
	return !slices.Contains(words, "who") && !slices.Contains(words, "whom") && !isRespondentHeading(heading) &&
		(attributeWords.In(heading) || IsPlaceHeading(heading) && !nameWords.In(heading))
}

// isTrait recognises a heading that is just such a word as "age" or "class", and so no person's or club's name.
func isTrait(heading string) bool {
	return len(longWords(heading)) == 1 && (attributeWords.In(heading) || isPlace(heading) && stem(heading) == "")
}

// asksForNames recognises such as "friend2" or "Whom do you ask?".
func asksForNames(heading string) bool {
	return nameWords.In(heading) && !isAttributeHeading(heading) && !isRespondentHeading(heading) || stem(heading) != "" && slices.Equal(longWords(heading), []string{"name"})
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

// areNumberedAlike recognises such as "q3_1, q3_2" and "friend1_w1, friend2_w1".
func areNumberedAlike(a, b string) bool {
	return stem(b) != "" && (stem(a) == stem(b) || asksForNames(b) && areSiblings(a, b))
}

// longWords are the words of a heading, less single letters and ordinals.
func longWords(heading string) []string {
	return only(headingWords(heading), func(word string) bool { return len(word) > 1 && !ordinals[word] })
}

// areSiblings recognises such as "person1, person2", "node_a, node_b" and "i, j".
func areSiblings(a, b string) bool { return slices.Equal(longWords(a), longWords(b)) }

// isPerson recognises a heading that stands for one end of a tie.
func isPerson(heading string) bool {
	return isRespondentHeading(heading) || asksForNames(heading) || table.Find([]string{heading}, append(table.SourceNames(), table.TargetNames()...)...) == 0 ||
		slices.ContainsFunc([]vocabulary{nodeWords, listeners, followed, speakers, askers, senders, receivers}, func(v vocabulary) bool { return v.In(heading) })
}

// wordsNameEnds recognises such as "pupil, friend" and "user, follower".
func wordsNameEnds(a, b string) bool {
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
	questionNumber = regexp.MustCompile(`(?i)^(q\d+(?:\.\d+)?)(?:([a-z])[_.]?\d)?`)
	waveMark       = regexp.MustCompile(`(?i)(?:^|[^a-z])(?:(?:w|t|wave|time)[ _.]?(\d+)|(pre|post|baseline|midline|endline)(?:$|[^a-z]))|[ _.]((?:19|20)\d\d)(?:$|\D)`)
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
		if before := s.Heading(column - 1); at > 0 && at == len(questions) && slices.Contains(questions[at-1], column-1) && stem(before) == "" && s.question(column) == "" &&
			strings.Replace(stem(s.Heading(column)), "#", "2", 1) == s.Heading(column) && hostileWords.In(before) == hostileWords.In(s.Heading(column)) {
			at-- // as in "closest, friend2"
		} else if at == len(questions) {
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
	} else if number := questionNumber.FindStringSubmatch(heading); number != nil {
		return []string{strings.ToLower(number[1] + number[2])}
	}
	apart := "" // what sets a column apart, whatever words it shares
	if wave := waveMark.FindStringSubmatch(heading); wave != nil && len(longWords(heading)) > 0 {
		apart = strings.ToLower(wave[1] + wave[2] + wave[3])
	}
	if hostileWords.In(heading) || strings.HasSuffix(heading, "-") {
		apart += "-"
	}
	marks := only(longWords(heading), func(word string) bool { return !fillers[word] })
	if i := strings.IndexAny(heading, "0123456789"); i == 1 && longWords(heading) == nil && table.IsText(heading[:1]) { // as in a1, a2, b1, b2
		marks = []string{strings.ToLower(heading[:1])}
	} else if marks == nil {
		marks = []string{strings.Join(longWords(heading), " ")}
	}
	for i, word := range marks {
		word = strings.TrimSuffix(word, "s")
		marks[i] = apart + word[:min(len(word), 6)] // old programs cut names short to fit a number
	}
	return marks
}
