package table

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"math/big"
	"reflect"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	"github.com/x448/float16"
)

// parquetText spells a value whose column has the named logical type. A date or a time is
// spelt as one, so that its count of days or seconds cannot pass for a weight.
func parquetText(value parquet.Value, column parquet.Type, logical string) string {
	switch kind := value.Kind(); {
	case value.IsNull():
		return ""
	case logical == "DATE" || strings.HasPrefix(logical, "TIMESTAMP("):
		var moment time.Time
		_ = column.AssignValue(reflect.ValueOf(&moment).Elem(), value) // which both types can do
		return dateText(moment)
	case strings.HasPrefix(logical, "TIME("):
		value, _ = parquet.String().Type().ConvertValue(value, column) // likewise
	case kind == parquet.Int96: // nanoseconds, then a Julian day
		const day, julianEpoch = 24 * 60 * 60, 2_440_588
		parts := value.Int96()
		return dateText(time.Unix((int64(parts[2])-julianEpoch)*day, int64(parts[1])<<32|int64(parts[0])))
	case strings.HasPrefix(logical, "DECIMAL("):
		return decimalText(value, logical)
	case logical == "FLOAT16":
		return floatText(float64(float16.Frombits(binary.LittleEndian.Uint16(value.Bytes())).Float32()), 64)
	case kind == parquet.Float:
		return floatText(float64(value.Float()), 32)
	case kind == parquet.Double:
		return floatText(value.Double(), 64)
	case kind == parquet.Int64 && strings.HasSuffix(logical, "false)"): // unsigned
		return strconv.FormatUint(value.Uint64(), 10)
	case kind == parquet.Int32 && strings.HasSuffix(logical, "false)"):
		return strconv.FormatUint(uint64(value.Uint32()), 10)
	}
	text := value.String()
	if value.Kind() == parquet.FixedLenByteArray || !utf8.ValidString(text) {
		return hex.EncodeToString(value.Bytes())
	}
	return trim(text)
}

// decimalText keeps every digit, which the library's floats would not.
func decimalText(value parquet.Value, logical string) string {
	var scale int
	_, _ = fmt.Sscanf(logical, "DECIMAL(%d,%d)", new(int), &scale) // or else it is 0
	unscaled := big.NewInt(value.Int64())
	if stored := value.Bytes(); value.Kind() >= parquet.ByteArray { // big-endian two's complement
		if unscaled.SetBytes(stored); len(stored) > 0 && stored[0] >= 0x80 {
			unscaled.Sub(unscaled, new(big.Int).Lsh(big.NewInt(1), uint(8*len(stored))))
		}
	}
	scale = min(max(scale, 0), 100)
	return new(big.Rat).SetFrac(unscaled, new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)).FloatString(scale)
}

// dateText writes 2024-03-01, with the time of day unless it is midnight.
func dateText(moment time.Time) string {
	return strings.TrimSuffix(moment.UTC().Format(time.DateTime+".999999999"), " 00:00:00")
}

// floatText writes a whole number plainly while it is exact, so that it can be an id.
func floatText(value float64, bits int) string {
	if value == math.Trunc(value) && math.Abs(value) < 1e15 {
		return strconv.FormatFloat(value, 'f', 0, bits)
	}
	return strconv.FormatFloat(value, 'g', -1, bits)
}
