CREATE TABLE review (
  id INTEGER PRIMARY KEY,
  stars INTEGER CHECK (stars BETWEEN 1 AND 5),
  verdict TEXT CHECK (verdict IN ('buy', 'skip')),
  mail TEXT CHECK (length(mail) <= 80 AND mail LIKE '%@%')
);
INSERT INTO review VALUES (1, 4, 'buy', 'reader@example.org');
