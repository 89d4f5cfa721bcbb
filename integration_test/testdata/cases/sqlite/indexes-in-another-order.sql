-- An index is in the order of its own collation, so BINARY must never be used to search it.
CREATE TABLE tag (name TEXT NOT NULL PRIMARY KEY COLLATE NOCASE, n INT UNIQUE) WITHOUT ROWID;
CREATE TABLE deck (id INTEGER PRIMARY KEY, name TEXT NOT NULL COLLATE NOCASE); CREATE UNIQUE INDEX deck_name ON deck (name);
CREATE TABLE card (id INTEGER PRIMARY KEY, tag TEXT REFERENCES tag, n INT REFERENCES tag (n), deck TEXT REFERENCES deck (name));
INSERT INTO tag VALUES ('a', 1), ('B', 2), ('c', 3), ('D', 4), ('e', 5), ('F', 6), ('g', 7);
INSERT INTO deck SELECT n, name FROM tag; INSERT INTO card SELECT n, name, n, name FROM tag;
CREATE VIEW searching AS SELECT n FROM tag WHERE name = 'a';
CREATE VIEW comparing AS SELECT id FROM deck WHERE name >= 'a';
PRAGMA writable_schema = ON; UPDATE sqlite_schema SET sql = replace(sql, 'NOCASE', 'unicase');
-- config: {views: true, tables: {tag: {where: "name IN ('a', 'B', 'F', 'g')"}, deck: {where: "deck.name IN ('a', 'B', 'F')"}}}
-- count 4: ? a <tag>
-- count 3: ? a <deck>
-- count 4: ? <card#ref-tag> ?
-- count 4: ? <card#ref-n> ?
-- count 3: ? <card#ref-deck> ?
-- has: <tag#name> a owl:InverseFunctionalProperty
-- has: ? <comparing#id> 1
-- warns: comparing: compares text by the collation unicase
-- warns: searching: left out
