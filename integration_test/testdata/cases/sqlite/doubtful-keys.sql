-- A unique index holds by the functions and collations of the program that wrote it.
CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT, folded TEXT AS (trim(name)) UNIQUE); INSERT INTO t VALUES (1, 'a'), (2, 'A');
CREATE TABLE w (name TEXT NOT NULL PRIMARY KEY, folded TEXT AS (trim(name)) UNIQUE) WITHOUT ROWID; INSERT INTO w VALUES ('a'), ('A');
CREATE TABLE fine (id INTEGER PRIMARY KEY, twice INT AS (2 * id) UNIQUE); INSERT INTO fine VALUES (1), (2);
CREATE TABLE u (k TEXT NOT NULL COLLATE NOCASE); CREATE INDEX by_k ON u (k); INSERT INTO u VALUES ('a'), ('a');
PRAGMA writable_schema = ON;
UPDATE sqlite_schema SET sql = replace(replace(replace(sql, 'trim', 'lower'), 'NOCASE', 'LOCALIZED'), 'CREATE INDEX', 'CREATE UNIQUE INDEX');
-- count 2: ? <t#folded> "a"
-- count 2: ? <w#folded> "a"
-- count 2: ? <u#k> "a"
-- has: <fine#twice> a owl:InverseFunctionalProperty
-- warns: t.folded
-- warns: u.k
