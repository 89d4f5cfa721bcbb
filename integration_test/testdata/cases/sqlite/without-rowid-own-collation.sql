-- WITHOUT ROWID tables with a collation that only their program has, as in every current Anki collection.
-- docs/sqlite.md says that such a collation is replaced by BINARY.
CREATE TABLE tag (name TEXT NOT NULL PRIMARY KEY COLLATE NOCASE, n INT) WITHOUT ROWID;
CREATE TABLE slot (kind INT NOT NULL, pos INT NOT NULL, name TEXT COLLATE NOCASE, PRIMARY KEY (kind, pos)) WITHOUT ROWID;
INSERT INTO tag VALUES ('a', 1), ('B', 2);
INSERT INTO slot VALUES (1, 0, 'Front');
PRAGMA writable_schema = ON;
UPDATE sqlite_master SET sql = replace(sql, 'NOCASE', 'unicase');
-- count 2: ? a <tag>
-- has: <tag/name=B> <tag#n> 2
-- has: <slot/kind=1;pos=0> <slot#name> "Front"
