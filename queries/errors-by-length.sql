-- Errors against gold by the length of the sentence.
-- :run
-- :metric =     f1, labelled_f1, uas, las or tags; by default f1 or uas
-- :step = 5     how many lengths go into one row
SELECT (band * :step + 1) || ' to ' || (band * :step + :step) AS words,
       count(*) AS sentences,
       sum(gold - matched) AS missed,
       sum(guessed - matched) AS wrong,
       round(200.0 * sum(matched) / (sum(gold) + sum(guessed)), 1) AS score
FROM (SELECT *, (max(length, 1) - 1) / :step AS band FROM sentence_scores)
WHERE score = (SELECT max(score) FROM run_scores
               WHERE run = :run AND iif(:metric = '', metric IN ('f1', 'uas'), metric = :metric))
GROUP BY band;
