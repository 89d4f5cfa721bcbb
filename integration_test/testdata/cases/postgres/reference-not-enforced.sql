-- A reference that is NOT ENFORCED may have orphans.
CREATE TABLE p (id int PRIMARY KEY); INSERT INTO p VALUES (1);
CREATE TABLE c (id int PRIMARY KEY, p int NOT NULL REFERENCES p NOT ENFORCED, twice int GENERATED ALWAYS AS (p * 2) VIRTUAL); INSERT INTO c VALUES (1, 1), (2, 9);
-- count 1: ? <c#ref-p> ?
-- lacks: ? owl:onProperty <c#ref-p>
-- has: <c/id=2> <c#twice> 18
-- needs: 18
