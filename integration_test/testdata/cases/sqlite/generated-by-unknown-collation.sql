-- BINARY cannot stand in for another program's collation where a value depends on it.
CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT COLLATE NOCASE, is_ann AS (name = 'ANN'), size AS (length(name)), kept AS (name = 'ANN') STORED);
INSERT INTO t (id, name) VALUES (1, 'Ann');
PRAGMA writable_schema = ON; UPDATE sqlite_schema SET sql = replace(sql, 'NOCASE', 'LOCALIZED');
-- lacks: ? <t#is_ann> ?
-- has: <t/id=1> <t#size> 3
-- has: <t/id=1> <t#kept> 1
-- warns: t.is_ann
