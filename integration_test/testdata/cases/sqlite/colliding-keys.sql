-- Distinct stored keys get distinct rows and resources, however alike they are spelled.
CREATE TABLE instant (k DATETIME PRIMARY KEY); INSERT INTO instant VALUES ('2020-01-02 03:04'), ('2020-01-02T03:04:00');
CREATE TABLE fine (k DATETIME PRIMARY KEY); INSERT INTO fine VALUES ('2020-01-02 03:04'), ('2020-01-02T03:05:00'), (5), ('soon');
CREATE TABLE pair (d DATE NOT NULL, n INT NOT NULL, PRIMARY KEY (d, n));
INSERT INTO pair VALUES ('2020-01-02', 1), ('2020-01-02 00:00:00', 1);
CREATE TABLE loose (k PRIMARY KEY);
INSERT INTO loose VALUES (1), ('1'), (x'31'), ('31'), (31), (9e999), ('INF'), ('Inf'), (4611686018427387904.0), (4611686018427388000);
CREATE TABLE digits (k PRIMARY KEY); INSERT INTO digits VALUES ('1'), ('2');
CREATE TABLE bin (k BLOB PRIMARY KEY); INSERT INTO bin VALUES (x'31'), ('31'), (31);
CREATE TABLE flag (k BOOLEAN PRIMARY KEY); INSERT INTO flag VALUES (1), ('true'), (5);
CREATE TABLE mixed (a TEXT, b INT, PRIMARY KEY (a, b)); INSERT INTO mixed VALUES ('41', 1), (x'41', 1);
CREATE TABLE broken (k TEXT PRIMARY KEY); INSERT INTO broken VALUES ('a' || char(0)), (CAST(x'61ff' AS TEXT)), ('61FF'), ('a '), ('a');
-- count 2: ? a <instant>
-- has: <instant/k=2020-01-02%2003%3A04> <instant#k> txt:2020-01-02%2003%3A04
-- warns: instant.k: two stored keys have the same canonical form
-- has: <fine/k=2020-01-02T03%3A04%3A00> <fine#k> r2o:time:2020-01-02T03%3A04%3A00
-- has: <fine/k=soon> <fine#k> txt:soon
-- count 2: ? a <pair>
-- has: <pair#d> rdfs:range xsd:string
-- count 10: ? a <loose>
-- has: <loose/k=1> <loose#k> num:1
-- has: <loose/k=1@text> <loose#k> txt:1
-- has: <loose/k=31@hex> <loose#k> r2o:bytes:31
-- has: <digits/k=1> <digits#k> txt:1
-- count 3: ? a <bin>
-- count 3: ? a <flag>
-- has: <flag/k=5> <flag#k> num:5
-- count 2: ? a <mixed>
-- count 1: ? <mixed#key-a;b> ?
-- count 5: ? a <broken>
-- has: <broken/k=a%00> <broken#k@raw> "6100"^^xsd:hexBinary
-- lacks: <broken/k=a%FF> <broken#k> ?
-- warns: broken.k
