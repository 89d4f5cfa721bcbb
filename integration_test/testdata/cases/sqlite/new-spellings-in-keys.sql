-- A key is named by what is stored, so spellings of one value stay apart. An option reads a key's values, but renames no row.
-- config: {tables: {tick: {label: "at {at}", columns: {at: {as: unix-milliseconds}, day: {as: julian-days}}}, word: {columns: {w: {encoding: latin1}}}}}
CREATE TABLE flag (k BOOLEAN NOT NULL, at DATETIME NOT NULL, PRIMARY KEY (k, at));
INSERT INTO flag VALUES (1, '2021-03-04 05:06:07Z'), ('t', '2021-03-04 05:06:07Z'), (1, '2021-03-04 05:06:07 UTC');
CREATE TABLE tick (at DATETIME NOT NULL PRIMARY KEY, day REAL); INSERT INTO tick VALUES (1700000000123, julianday('2021-03-04 05:06:07.5'));
CREATE TABLE word (w TEXT NOT NULL PRIMARY KEY, n INT, UNIQUE (w, n)); INSERT INTO word VALUES (CAST(x'e974e9' AS TEXT), 1), (CAST(x'81' AS TEXT), 2);
CREATE TABLE use (id INTEGER PRIMARY KEY, w TEXT REFERENCES word); INSERT INTO use VALUES (1, CAST(x'e974e9' AS TEXT));
-- count 3: ? <flag#k> true
-- count 3: ? <flag#at> "2021-03-04T05:06:07Z"^^xsd:dateTime
-- has: <flag/k=t;at=2021-03-04T05%3A06%3A07Z> a <flag>
-- has: <flag/k=true;at=2021-03-04%2005%3A06%3A07%20UTC> a <flag>
-- has: <tick/at=1700000000123> <tick#at> r2o:time:2023-11-14T22%3A13%3A20.123Z
-- has: <tick/at=1700000000123> rdfs:label "at 2023-11-14T22:13:20.123Z"
-- has: <tick/at=1700000000123> <tick#day> "2021-03-04T05:06:07.5Z"^^xsd:dateTime
-- has: <word/w=été> <word#w> txt:%C3%A9t%C3%A9
-- has: <word/w=été> <word#key-w;n> tpl:txt:%C3%A9t%C3%A9%00num:1
-- has: <word/w=81@hex> <word#w@raw> "81"^^xsd:hexBinary
-- has: <use/id=1> <use#ref-w> <word/w=été>
