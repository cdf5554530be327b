package input

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/mholt/archives"
)

// packedBy reports whether a file that starts with head is in a format. archives.Identify is not
// used, as it also tries Brotli and zlib, which have no signature and so can match plain text.
func packedBy(ctx context.Context, format archives.Format, head []byte) bool {
	match, _ := format.Match(ctx, "", bytes.NewReader(head))
	return match.ByStream
}

// compressionOf returns nil for a file that is not compressed.
func compressionOf(ctx context.Context, head []byte) archives.Decompressor {
	zst := archives.Zstd{DecoderOptions: []zstd.DOption{zstd.WithDecoderConcurrency(1)}} // a meter is for one goroutine
	for _, compression := range []archives.Compression{paddedGzip{}, archives.Bz2{}, zst, archives.Xz{}, archives.Lz4{}} {
		if packedBy(ctx, compression, head) {
			return compression
		}
	}
	if bytes.HasPrefix(head, []byte("\x50\x2a\x4d\x18")) { // pzstd starts with a frame to skip
		return zst
	}
	return nil
}

// paddedGzip passes over the zeros with which a tape or a transfer pads a file, as gzip does.
type paddedGzip struct{ archives.Gz }

func (paddedGzip) OpenReader(r io.Reader) (io.ReadCloser, error) {
	packed := bufio.NewReader(r)
	first, err := gzip.NewReader(packed)
	return gzipMembers{first, packed}, err
}

type gzipMembers struct {
	*gzip.Reader // of the current one
	packed       *bufio.Reader
}

func (g gzipMembers) Read(p []byte) (int, error) {
	g.Multistream(false)
	n, err := g.Reader.Read(p)
	for errors.Is(err, io.EOF) {
		if next, end := g.packed.ReadByte(); end != nil {
			return n, end
		} else if next != 0 {
			_ = g.packed.UnreadByte() // cannot fail after ReadByte
			err = g.Reset(g.packed)
		}
	}
	return n, err
}
