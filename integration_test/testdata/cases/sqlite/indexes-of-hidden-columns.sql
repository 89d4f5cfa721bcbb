-- Nothing that is hidden or filtered comes back through an index, and an index keeps its other columns.
-- config: {exclude: [person.ssn, person.lat], tables: {memo: {where: "id = 1"}}}
CREATE TABLE person (id INTEGER PRIMARY KEY, name TEXT, ssn TEXT, lat REAL);
CREATE VIRTUAL TABLE lookup USING fts5(who, number); CREATE VIRTUAL TABLE words USING fts5vocab(lookup, row);
CREATE VIRTUAL TABLE box USING rtree(id, south, north);
CREATE TRIGGER copy AFTER INSERT ON person BEGIN
  INSERT INTO lookup (rowid, who, number) VALUES (new.id, new.name, new.ssn); INSERT INTO box VALUES (new.id, new.lat, new.lat);
END;
INSERT INTO person VALUES (1, 'Ann', 'secret', 47.5);
CREATE TABLE memo (id INTEGER PRIMARY KEY, body TEXT); INSERT INTO memo VALUES (1, 'open'), (2, 'secret');
CREATE VIRTUAL TABLE memos USING fts5(body, content=memo, content_rowid=id);
CREATE VIRTUAL TABLE other USING fts5(ssn); INSERT INTO other VALUES ('its own');
-- lacks: ? ? "secret"
-- lacks: ? ? "4.75E1"^^xsd:double
-- has: ? <lookup#who> "Ann"
-- has: ? <box#id> 1
-- has: ? <other#ssn> "its own"
-- warns: lookup.number
-- warns: words
-- warns: memos
