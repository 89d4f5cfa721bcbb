package connect

import "testing"

func TestWithoutPassword(t *testing.T) {
	for address, want := range map[string]string{
		"postgres://me:p%40w@host/db?sslmode=require":            "postgres://me@host/db?sslmode=require",
		"postgres://host:5432/db?password=a&sslpassword=b&x=1":   "postgres://host:5432/db?x=1",
		"jdbc:mysql://host/db?user=me&password=a":                "jdbc:mysql://host/db?user=me",
		`host=h password='a b\' c' dbname=db`:                    "host=h dbname=db",
		"password = abc host=h":                                  "host=h",
		"me:p@ss/w:rd@tcp(host:3306)/db":                         "me@tcp(host:3306)/db",
		"mysql:host=h;dbname=db;password=a":                      "mysql://h/db",
		"pgsql:host=h;password=a;dbname=db":                      "host=h dbname=db",
		"host=h oauth_client_secret=a scram_client_key=b":        "host=h",
		"jdbc:postgresql:db?password=a":                          "jdbc:postgresql:db",
		"data/shop.db":                                           "data/shop.db",
		"postgres://me:unescaped/slash@host/db_that_is_not_read": "",
	} {
		if got := WithoutPassword(address); got != want {
			t.Errorf("%s: got %s, want %s", address, got, want)
		}
	}
}

func TestRedactLeavesOrdinaryMessages(t *testing.T) {
	for _, message := range []string{
		"cannot connect to MySQL at 127.0.0.1:3306: Access denied for user 'me'@'localhost' (using password: YES)",
		"RDF/XML cannot spell the property <http://example.org/db/t#ref-a@to-2020>",
		`c.yaml:2: t.mail is not a key: more than one row has mail = "a@example.org"`,
		"use an address such as postgres://user@host/database",
	} {
		if got := Redact(message); got != message {
			t.Errorf("%s became %s", message, got)
		}
	}
}
