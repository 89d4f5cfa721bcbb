-- Links to rows without names, names that collide, and one-to-one only where it is so.
CREATE TABLE bare (code TEXT UNIQUE, v INT); INSERT INTO bare VALUES (NULL, 0), ('b', 1), ('a', 2), ('c', 2);
CREATE TABLE kid (code TEXT REFERENCES bare (code), v INT REFERENCES bare (v)); INSERT INTO kid VALUES ('a', 2), ('a', 2), ('zz', 9);
CREATE TABLE p (id INTEGER PRIMARY KEY); CREATE TABLE q (id INTEGER PRIMARY KEY); INSERT INTO p VALUES (1), (3), (4); INSERT INTO q VALUES (1);
CREATE TABLE two (id INTEGER PRIMARY KEY REFERENCES p, x INT REFERENCES q REFERENCES p REFERENCES p, y INT REFERENCES p, "ref-y" TEXT);
INSERT INTO two VALUES (1, 1, 2, 'text'), (4, 'n/a', 4, NULL);
CREATE TABLE word (w TEXT COLLATE NOCASE NOT NULL PRIMARY KEY); INSERT INTO word VALUES ('abc');
CREATE TABLE spelling (w TEXT NOT NULL PRIMARY KEY REFERENCES word); INSERT INTO spelling VALUES ('abc'), ('ABC');
CREATE TABLE nokey (v INT); CREATE TABLE stray (v INT REFERENCES nokey);
-- count 3: ? a <kid>
-- count 2: ? <kid#ref-code> ?
-- count 4: ? <kid#ref-v> ?
-- lacks: <kid#ref-v> a owl:FunctionalProperty
-- warns: kid.code: references to no row of bare have no link (1 row
-- has: <two#ref-id> a owl:InverseFunctionalProperty
-- has: <two/id=1> <two#ref-x> <p/id=1>
-- has: <two/id=1> <two#ref-x@to-q> <q/id=1>
-- count 1: ? <two#ref-x> ?
-- has: <two/id=1> <two#ref-y> "text"
-- lacks: <two/id=1> <two#ref-y@to-p> ?
-- has: <two/id=4> <two#ref-y@to-p> <p/id=4>
-- warns: the name ref-y is taken
-- count 2: ? <spelling#ref-w> <word/w=abc>
-- lacks: <spelling#ref-w> a owl:InverseFunctionalProperty
-- warns: stray.v
