-- A foreign key between two types casts the child as the parent's index needs, so the two need not be spelled alike.
CREATE TABLE span (k interval PRIMARY KEY); INSERT INTO span VALUES ('1 hour');
CREATE TABLE card (k macaddr8 PRIMARY KEY); INSERT INTO card VALUES ('08:00:2b:ff:fe:01:02:03');
CREATE TABLE rate (k real PRIMARY KEY); INSERT INTO rate VALUES (0.1);
CREATE TABLE c (id int PRIMARY KEY, span time NOT NULL REFERENCES span, card macaddr NOT NULL REFERENCES card, rate numeric NOT NULL REFERENCES rate);
INSERT INTO c VALUES (1, '01:00', '08:00:2b:01:02:03', 0.1);
-- has: <c/id=1> <c#ref-span> <span/k=PT1H>
-- count 1: <c/id=1> <c#ref-card> ?
-- has: <c/id=1> <c#ref-rate> <rate/k=1.0E-1>
