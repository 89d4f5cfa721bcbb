package postgres

import (
	"bytes"
	"math"
	"strconv"
	"time"
)

const (
	epochSeconds    = 946684800 // PostgreSQL counts from 2000-01-01
	secondsPerDay   = 86400
	microsPerSecond = 1_000_000
)

// appendTime spells a count of days or microseconds as the server would in
// its ISO style and in UTC, but several times as fast.
func appendTime(dst []byte, count int64, w wire) []byte {
	switch {
	case count == math.MaxInt64 || w == wireDate && count == math.MaxInt32:
		return append(dst, "infinity"...)
	case count == math.MinInt64 || w == wireDate && count == math.MinInt32:
		return append(dst, "-infinity"...)
	}
	seconds, micros := count/microsPerSecond, count%microsPerSecond
	if w == wireDate {
		seconds, micros = count*secondsPerDay, 0
	} else if micros < 0 {
		seconds, micros = seconds-1, micros+microsPerSecond
	}
	t := time.Unix(epochSeconds+seconds, 0).UTC()
	year, month, day := t.Date()
	era := ""
	if year < 1 {
		year, era = 1-year, " BC"
	}
	if year > 9999 {
		dst = strconv.AppendInt(dst, int64(year/10000), 10)
	}
	dst = append(dst, tens(year/100), units(year/100), tens(year), units(year), '-', tens(int(month)), units(int(month)), '-', tens(day), units(day))
	if w != wireDate {
		hour, minute, second := t.Clock()
		dst = append(dst, ' ', tens(hour), units(hour), ':', tens(minute), units(minute), ':', tens(second), units(second))
	}
	if point := len(dst); micros > 0 {
		dst = bytes.TrimRight(strconv.AppendInt(dst, microsPerSecond+micros, 10), "0") // the leading 1 keeps the zeros
		dst[point] = '.'
	}
	if w == wireInstant {
		dst = append(dst, 'Z')
	}
	return append(dst, era...)
}

func tens(n int) byte { return '0' + byte(uint(n)/10%10) }

func units(n int) byte { return '0' + byte(uint(n)%10) }
