-- The intermediate results of `--method dpa`, `soft` and `arcs`.

-- The arcs that were projected onto a pair. A word may have none, or several to choose from.
CREATE TABLE projections (
    stage      INTEGER NOT NULL REFERENCES stages ON DELETE CASCADE,
    pair       INTEGER NOT NULL,
    projective INTEGER,       -- whether one projective tree gives each word one of its heads here;
                              -- NULL for `arcs`, which weighs arcs and does not require them
    arcs       TEXT NOT NULL, -- JSON: [word, head, relation, weight] for each; words count from 1
    PRIMARY KEY (stage, pair)
) STRICT;

-- How often a correction rule changed the tree of a pair that the filters kept.
CREATE TABLE rule_firings (
    stage   INTEGER NOT NULL REFERENCES stages ON DELETE CASCADE,
    pair    INTEGER NOT NULL,
    rule    TEXT NOT NULL,
    firings INTEGER NOT NULL,
    PRIMARY KEY (stage, pair, rule)
) STRICT, WITHOUT ROWID;

CREATE VIEW projected_arcs AS
SELECT run, pair, arc.value ->> 0 AS word, arc.value ->> 1 AS head, arc.value ->> 2 AS relation,
       arc.value ->> 3 AS weight
FROM run_layers JOIN projections USING (stage), json_each(arcs) AS arc;

CREATE VIEW run_rule_firings AS
SELECT run, pair, rule, firings FROM run_layers JOIN rule_firings USING (stage);
