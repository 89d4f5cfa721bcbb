-- Where the primary key's index compares more loosely than its column, two children may share a parent.
CREATE TABLE p (k TEXT NOT NULL, PRIMARY KEY (k COLLATE NOCASE)); INSERT INTO p VALUES ('abc');
CREATE TABLE c (k TEXT NOT NULL PRIMARY KEY REFERENCES p); INSERT INTO c VALUES ('abc'), ('ABC');
CREATE TABLE q (k TEXT NOT NULL COLLATE NOCASE, PRIMARY KEY (k COLLATE BINARY)); INSERT INTO q VALUES ('a'), ('A');
CREATE TABLE d (id INTEGER PRIMARY KEY, k TEXT REFERENCES q); INSERT INTO d VALUES (1, 'A');
CREATE TABLE bare (c0 INT, c1 INT UNIQUE); INSERT INTO bare VALUES (1, 20), (2, 10);
CREATE TABLE kid (id INTEGER PRIMARY KEY, r INT REFERENCES bare (c1)); INSERT INTO kid VALUES (1, 20);
-- flags: --profile dl
-- count 2: ? <c#ref-k> <p/k=abc>
-- lacks: <c#ref-k> a owl:InverseFunctionalProperty
-- has: <d/id=1> <d#ref-k> <q/k=A>
-- count 1: ? <d#ref-k> ?
-- has: <.well-known/genid/bare/1> <bare#c1> num:2e+1
-- has: <kid/id=1> <kid#ref-r> <.well-known/genid/bare/1>
