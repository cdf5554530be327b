package store

import (
	"math/bits"
	"slices"
	"strconv"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/base/parallel"
)

// number puts the nodes in the order of their ids, and replaces each key in batches by
// the number of its node.
func (b *Builder) number(batches []batch) (ids idList, labels []string) {
	labelled := make([]Key, 0, len(b.labels))
	texts := make([]string, 0, len(b.labels))
	for key, label := range b.labels {
		labelled, texts = append(labelled, key), append(texts, label)
	}
	lists := [][]Key{b.declared, labelled}
	for _, part := range batches {
		lists = append(lists, part.ends)
	}
	// The keys in use are ranked, so the named ones, which are negative, come first.
	keys := rankKeys(lists, b.numbered)
	if len(keys) == 0 || keys[0] >= 0 {
		ids.numbers = keys
	} else {
		known, names := b.names.all(), make([]string, len(keys))
		for i, key := range keys {
			if key < 0 {
				names[i] = known[^key]
			} else {
				names[i] = strconv.FormatInt(key, 10)
			}
		}
		var position []int32
		ids, position = sortIDs(names)
		parallel.Each(len(lists), func(i int) {
			for j, rank := range lists[i] {
				lists[i][j] = Key(position[rank])
			}
		})
	}
	if len(labelled) > 0 {
		labels = make([]string, ids.len())
		for i, v := range labelled {
			labels[v] = texts[i]
		}
	}
	return ids, labels
}

// rankKeys returns, in rising order, the distinct keys among the lists and 1 to numbered,
// and replaces each key in the lists by its position in that order.
func rankKeys(lists [][]Key, numbered int) []int64 {
	spans := make([][2]Key, len(lists))
	parallel.Each(len(lists), func(i int) {
		var low, high Key
		for _, key := range lists[i] {
			low, high = min(low, key), max(high, key)
		}
		spans[i] = [2]Key{low, high}
	})
	low, high, total := 0, numbered, numbered
	for i, span := range spans {
		low, high, total = min(low, int(span[0])), max(high, int(span[1])), total+len(lists[i])
	}
	// A bitmap is used only if it is in proportion to the input.
	if (high-low)/64 > total+1024 {
		return rankByMap(lists, numbered)
	}
	return rankByBitmap(lists, numbered, low, high)
}

func rankByBitmap(lists [][]Key, numbered, low, high int) []int64 {
	used := markKeys(lists, low, (high-low)/64+1)
	for at := 1 - low; at <= numbered-low; at++ {
		used[at>>6] |= 1 << (at & 63)
	}
	before := make([]Key, len(used))
	count := 0
	for i, word := range used {
		before[i] = Key(count)
		count += bits.OnesCount64(word)
	}
	keys := hugepage.Uncleared[int64](count)[:0]
	for i, word := range used {
		for ; word != 0; word &= word - 1 {
			keys = append(keys, int64(low+64*i+bits.TrailingZeros64(word)))
		}
	}
	if count == high-low+1 && low == 0 {
		return keys // each key is its own rank
	}
	parallel.Each(len(lists), func(i int) {
		list := lists[i]
		for j, key := range list {
			at := int(key) - low
			list[j] = before[at>>6] + Key(bits.OnesCount64(used[at>>6]&(1<<(at&63)-1)))
		}
	})
	return keys
}

// markKeys returns a bitmap of so many words, with the bit key−low set for each key in the lists.
func markKeys(lists [][]Key, low, words int) []uint64 {
	total := 0
	for _, list := range lists {
		total += len(list)
	}
	bitmaps := make([][]uint64, min(workersFor(total), 1+total/(8*words)))
	parallel.Each(len(bitmaps), func(w int) {
		used := make([]uint64, words)
		for _, list := range lists {
			for _, key := range list[len(list)*w/len(bitmaps) : len(list)*(w+1)/len(bitmaps)] {
				at := int(key) - low
				used[at>>6] |= 1 << (at & 63)
			}
		}
		bitmaps[w] = used
	})
	for _, other := range bitmaps[1:] {
		for i, word := range other {
			bitmaps[0][i] |= word
		}
	}
	return bitmaps[0]
}

func rankByMap(lists [][]Key, numbered int) []int64 {
	rank := map[Key]Key{}
	for key := range Key(numbered) {
		rank[key+1] = 0
	}
	for _, list := range lists {
		for _, key := range list {
			rank[key] = 0
		}
	}
	keys := make([]int64, 0, len(rank))
	for key := range rank {
		keys = append(keys, int64(key))
	}
	slices.Sort(keys)
	for i, key := range keys {
		rank[Key(key)] = Key(i)
	}
	parallel.Each(len(lists), func(i int) {
		for j, key := range lists[i] {
			lists[i][j] = rank[key]
		}
	})
	return keys
}
