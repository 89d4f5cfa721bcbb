-- A user's own table is no shadow table just because it is called like one.
CREATE TABLE page_content (id INTEGER PRIMARY KEY, body TEXT, author TEXT); INSERT INTO page_content VALUES (1, 'hello', 'Ann');
CREATE VIRTUAL TABLE page USING fts5(body, content='page_content', content_rowid='id');
CREATE TABLE note_content (id INTEGER PRIMARY KEY, body TEXT); INSERT INTO note_content VALUES (1, 'hi');
PRAGMA writable_schema = ON; -- the tests' SQLite lacks FTS4 too
INSERT INTO sqlite_schema VALUES ('table', 'note', 'note', 0, 'CREATE VIRTUAL TABLE note USING fts4(body, content="note_content")');
-- has: <page_content/id=1> <page_content#author> "Ann"
-- has: <note_content/id=1> <note_content#body> "hi"
