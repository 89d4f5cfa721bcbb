package bind

import (
	"strings"
	"testing"

	"github.com/rdb2owl/rdb2owl/internal/r2rml"
)

func TestOnlyTheEndOfAQueryIsCut(t *testing.T) {
	for _, c := range []struct {
		engine     r2rml.Engine
		kept, rest string
	}{
		{r2rml.PostgreSQL, `SELECT ';', "a;""b" -- it's;` + "\nFROM t", " ; ;\r\n-- done; really"},
		{r2rml.PostgreSQL, `SELECT $x$;$$;$x$, E'\';', '\', a # b, a$b$c`, "; /* a /* b */ ; c */"},
		{r2rml.MySQL, "SELECT '\\';', `;\\`, 1--1 /*! , 2 */", "; # it's done"},
		{r2rml.SQLite, `SELECT [a;'], '\'`, "; /* a /* b */"},
	} {
		if s, err := parseStatement("\n "+c.kept+c.rest, c.engine); err != nil || s.text != c.kept {
			t.Errorf("want %q, got %q and %v", c.kept, s.text, err)
		}
	}
}

func TestQueriesShareAKeyOnlyIfTheyMeanTheSame(t *testing.T) {
	key := func(query string) string {
		s, _ := parseStatement(query, r2rml.PostgreSQL)
		return s.key
	}
	if key("SELECT a\n\tFROM t;") != key(" SELECT a FROM t -- again") {
		t.Error("white space sets queries apart")
	}
	for _, pair := range [][2]string{{"SELECT 'a b'", "SELECT 'a  b'"}, {"SELECT 1 -- x\n, 2 FROM t", "SELECT 1 -- x , 2\nFROM t"}} {
		if key(pair[0]) == key(pair[1]) {
			t.Errorf("%q share a key", pair)
		}
	}
}

func FuzzSQL(f *testing.F) {
	for _, seed := range []string{`SELECT $a$;$a$ ; -- x`, "a.\"b\"\"\".`c`", `E'\`, "/*/"} {
		f.Add(seed, uint8(0))
	}
	f.Fuzz(func(t *testing.T, text string, n uint8) {
		engine := r2rml.Engine(n % 3)
		parseName(text, engine)
		if s, err := parseStatement(text, engine); err == nil && !strings.Contains(text, s.text) {
			t.Errorf("%q became %q", text, s.text)
		}
	})
}
