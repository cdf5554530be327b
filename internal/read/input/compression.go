package input

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"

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
	members := &gzipMembers{packed: bufio.NewReader(r)}
	return members, members.next()
}

type gzipMembers struct {
	io.ReadCloser // the current one
	packed        *bufio.Reader
}

func (g *gzipMembers) next() error {
	member, err := archives.Gz{DisableMultistream: true}.OpenReader(g.packed)
	if err == nil {
		g.ReadCloser = member
	}
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}

func (g *gzipMembers) Read(p []byte) (int, error) {
	n, err := g.ReadCloser.Read(p)
	if !errors.Is(err, io.EOF) {
		return n, err
	}
	for {
		if next, err := g.packed.ReadByte(); err != nil {
			return n, err
		} else if next != 0 {
			_ = g.packed.UnreadByte() // cannot fail after ReadByte
			return n, g.next()
		}
	}
}
