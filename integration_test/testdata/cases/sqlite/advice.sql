-- A warning about values that do not fit names the option that would fit all of them.
CREATE TABLE t (id INTEGER PRIMARY KEY, ms DATETIME, s DATE UNIQUE, jd TIMESTAMP, d DATE, b BOOLEAN, n INT, old TEXT, blob TEXT, png TEXT);
INSERT INTO t VALUES (1, 170294400, 1700000000, 2459277.5, '2020-01-02 03:04', 5, 1.5, CAST(x'e9' AS TEXT), x'c3a9', x'89504e4700');
INSERT INTO t (id, ms) VALUES (2, 1700000000123), (3, 'soon');
-- warns: ms@raw; the column option as: unix-milliseconds
-- warns: stored; the column option as: unix-seconds
-- warns: jd@raw; the column option as: julian-days
-- warns: d@raw; the column option datatype: xsd:dateTime
-- warns: b@raw; the column option datatype: xsd:integer
-- warns: n@raw; the column option datatype: xsd:decimal
-- warns: old@raw; if they are text, give the column its encoding
-- warns: blob@raw; the column option encoding: utf-8
-- warns: png@raw; the column option datatype: xsd:hexBinary
