-- SQLite would join half a surrogate pair to what follows, and so give these three keys one spelling.
PRAGMA encoding = 'UTF-16be';
CREATE TABLE t (k TEXT NOT NULL PRIMARY KEY, v TEXT);
INSERT INTO t VALUES ('😁', 'é'), (CAST(unhex('D83D0201') AS TEXT), CAST(unhex('0041D83D') AS TEXT)), (CAST(unhex('DC3DDE01') AS TEXT), '');
-- count 3: ? a <t>
-- has: <t/k=😁> <t#v> "é"
-- has: <t/k=D83D0201@hex> <t#v@raw> "0041D83D"^^xsd:hexBinary
-- has: <t/k=DC3DDE01@hex> <t#v> ""
-- warns: t.v
