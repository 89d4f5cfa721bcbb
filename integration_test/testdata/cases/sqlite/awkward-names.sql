-- Names that are keywords, prefixes or path steps, and values that prefixed names cannot end in.
CREATE TABLE base (a TEXT NOT NULL PRIMARY KEY); INSERT INTO base VALUES ('Inc.'), ('.x'), ('-x'), ('a~b'), ('..'), ('%');
CREATE TABLE ".." (id INTEGER PRIMARY KEY, "" TEXT); INSERT INTO ".." VALUES (-30, 'nameless');
CREATE TABLE "" (id INTEGER PRIMARY KEY); INSERT INTO "" VALUES (1);
CREATE TABLE num (rowid TEXT, oid TEXT); INSERT INTO num VALUES ('x', 'y');
CREATE TABLE "true" ("a
b" TEXT); INSERT INTO "true" VALUES ('v');
CREATE TABLE "a:b" (k INT NOT NULL PRIMARY KEY) WITHOUT ROWID; INSERT INTO "a:b" VALUES (1);
-- has: <base/a=Inc.> <base#a> txt:Inc.
-- has: <base/a=-x> <base#a> txt:-x
-- has: <%2E%2E/id=-30> <%2E%2E#id> num:-3e+1
-- has: <%2E%2E/id=-30> <%2E%2E#@empty> "nameless"
-- has: <@empty/id=1> a <@empty>
-- has: ? <num#rowid> "x"
-- has: ? <true#a%0Ab> "v"
-- has: <a%3Ab/k=1> a <a%3Ab>
