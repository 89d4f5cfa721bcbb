package postgres

import (
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/jackc/pgx/v5/pgconn"
)

// charset converts between a database's encoding and UTF-8. The server could
// do that, but it ends a whole query at the first character that Unicode lacks.
// A nil charset leaves text as it is.
type charset struct {
	name            string
	toUTF8, toBytes map[string]string // of single characters beyond ASCII
	// lossy is set when two stored characters are one in Unicode.
	lossy bool
}

// conversionQuery has the server try each character, so that the table is its
// own. An entry is the stored bytes, their UTF-8, and the way back, all in hex.
const conversionQuery = `SET LOCAL search_path = ''; SET LOCAL statement_timeout = 0;
	DO $$ DECLARE stored bytea; utf8 bytea; entries text[] = '{}'; own name = getdatabaseencoding(); BEGIN
		FOR stored IN %s LOOP BEGIN
			utf8 = convert(stored, own, 'UTF8');
			entries = entries || concat_ws(':', encode(stored, 'hex'), encode(utf8, 'hex'), '');
			entries[cardinality(entries)] = entries[cardinality(entries)] || encode(convert(utf8, 'UTF8', own), 'hex');
		EXCEPTION WHEN data_exception THEN END; END LOOP;
		PERFORM set_config('rdb2owl.characters', array_to_string(entries, ' '), true);
	END $$;
	SELECT current_setting('rdb2owl.characters')`

// candidates is a query for every character beyond ASCII that an encoding may have.
func candidates(encoding string) string {
	const single = "SELECT decode(%s || to_hex(b), 'hex') FROM generate_series(128, 255) b"
	const double = "SELECT decode(p || to_hex(a) || to_hex(b), 'hex') FROM unnest(ARRAY[%s]) p, generate_series(161, 254) a, generate_series(161, 254) b"
	switch encoding {
	case "EUC_CN", "EUC_KR":
		return fmt.Sprintf(double, "''")
	case "EUC_JP", "EUC_JIS_2004":
		return fmt.Sprintf(double, "'', '8f'") + " UNION ALL " + fmt.Sprintf(single, "'8e'")
	case "EUC_TW":
		return fmt.Sprintf(double, "'', '8ea1', '8ea2', '8ea3', '8ea4', '8ea5', '8ea6', '8ea7'")
	}
	return fmt.Sprintf(single, "''")
}

// learnCharset leaves the converting to the server where that cannot fail, or
// where the role may not use PL/pgSQL.
func (c *conn) learnCharset(ctx context.Context) error {
	encoding := c.serverEncoding()
	if slices.Contains([]string{"UTF8", "SQL_ASCII", "LATIN1", "MULE_INTERNAL"}, encoding) {
		return nil
	}
	results, err := c.pg.Exec(ctx, fmt.Sprintf(conversionQuery, candidates(encoding))).ReadAll()
	if _, refused := errors.AsType[*pgconn.PgError](err); refused && !c.pg.IsClosed() {
		return nil
	} else if err != nil {
		return c.explain(ctx, err)
	}
	c.charset = &charset{name: encoding, toUTF8: map[string]string{}, toBytes: map[string]string{}}
	for entry := range strings.FieldsSeq(string(results[len(results)-1].Rows[0][0])) {
		var parts [3]string
		for i, digits := range strings.SplitN(entry, ":", len(parts)) {
			part, _ := hex.DecodeString(digits)
			parts[i] = string(part)
		}
		stored, converted, back := parts[0], parts[1], parts[2]
		if c.charset.toUTF8[stored] = converted; back == stored {
			c.charset.toBytes[converted] = stored
		} else {
			c.charset.lossy = true
		}
	}
	return nil
}

// decode appends text in UTF-8, and reports whether all its characters have a form there.
func (s *charset) decode(to, stored []byte) ([]byte, bool) {
	const longest = 4
	for len(stored) > 0 {
		if stored[0] < utf8.RuneSelf {
			to, stored = append(to, stored[0]), stored[1:]
			continue
		}
		size, converted := 0, ""
		for converted == "" { // no character is the start of another
			if size++; size > min(longest, len(stored)) {
				return to, false
			}
			converted = s.toUTF8[string(stored[:size])]
		}
		to, stored = append(to, converted...), stored[size:]
	}
	return to, true
}

// decodeName returns a name or a message in UTF-8 if it can, and else as it came.
func (s *charset) decodeName(stored string) string {
	if s != nil {
		if converted, ok := s.decode(nil, []byte(stored)); ok {
			return string(converted)
		}
	}
	return stored
}

// encode keeps bytes that are not UTF-8: they are of a name that had no form there.
func (s *charset) encode(sql string) (string, error) {
	if s == nil {
		return sql, nil
	}
	var stored strings.Builder
	for sql != "" {
		r, size := utf8.DecodeRuneInString(sql)
		character := sql[:size]
		if size > 1 {
			if _, next := utf8.DecodeRuneInString(sql[size:]); s.toBytes[sql[:size+next]] != "" { // a letter with its combining mark
				size += next
			}
			if character = s.toBytes[sql[:size]]; character == "" {
				return "", fmt.Errorf("the database's encoding, %s, has no %q: leave it out of the SQL", s.name, r)
			}
		}
		stored.WriteString(character)
		sql = sql[size:]
	}
	return stored.String(), nil
}
