-- A project so small that the answer to every query can be worked out on paper.

DELETE FROM stored_pairs;
DELETE FROM corpora;

INSERT INTO corpora (id, name, first_pair, pairs, max_length, tokenizers)
SELECT column1, column2, column3, 2, 100, '{}' FROM (VALUES (1, 'a', 1), (2, 'b', 3));
INSERT INTO stored_pairs (id, corpus, line, source_length, target_length, source, target) VALUES
    (1, 1, 1, 4, 4, 'the black cat sleeps', 'el gato negro duerme'),
    (2, 1, 2, 3, 4, 'the dog barks', 'el perro le ladra'),
    (3, 2, 1, 2, 3, 'cats sleep', 'los gatos duermen'),
    (4, 2, 2, 1, 0, 'hello', '');

INSERT INTO stages (id, kind, corpus, seconds, settings, key, done, total, finished)
SELECT *, '{}', column1, 2, 2, 1 FROM (VALUES
    (1, 'import-trees', 1, 0), (2, 'import-arcs', 1, 1), (3, 'import-links', 1, 0),
    (4, 'import', 2, 0), (5, 'import-trees', 2, 0), (6, 'import-links', 2, 0),
    (7, 'grammar', NULL, 0), (8, 'project', 1, 0),
    (9, 'grammar', NULL, 0), (10, 'project', 1, 0), (11, 'project', 2, 0),
    (12, 'project', 1, 3), (13, 'project', 1, 0),
    (14, 'project', 1, 0), (15, 'complete', 1, 0), (16, 'sample', NULL, 0));

INSERT INTO runs (id, name, method, settings, finished, side, parser) VALUES
    (1, 'rca.previous', 'rca', '{}', 1, 'target', 7),
    (2, 'rca', 'rca', '{"lambda":1.5,"rule_threshold":1}', 6, 'target', 9),
    (3, 'dpa', 'dpa', '{}', 2, 'target', 12),
    (4, 'arcs', 'arcs', '{}', 3, 'target', 13),
    (5, 'spans', 'spans', '{}', 4, 'target', 15),
    (6, 'biccm', 'biccm', '{}', NULL, 'target', NULL);
INSERT INTO run_stages VALUES
    (1, 1, 'source-trees'), (1, 3, 'links'), (1, 7, NULL), (1, 8, 'trees'),
    (2, 1, 'source-trees'), (2, 3, 'links'), (2, 4, 'words'), (2, 5, 'source-trees'), (2, 6, 'links'),
    (2, 9, NULL), (2, 10, 'trees'), (2, 11, 'trees'),
    (3, 2, 'source-arcs'), (3, 3, 'links'), (3, 12, 'arcs'),
    (4, 2, 'source-arcs'), (4, 3, 'links'), (4, 13, 'arcs'),
    (5, 14, NULL), (5, 15, 'trees'),
    (6, 16, NULL);

INSERT INTO skips VALUES (4, 4, 'empty side', 'no target');
INSERT INTO links VALUES
    (3, 1, '0-0 1-2 2-1 3-3', NULL), (3, 2, '0-0 1-1 2-3', '0.5 1 1'), (6, 3, '0-1 1-2', NULL);

INSERT INTO trees VALUES
    (1, 1, NULL, '(ROOT (S (NP (DT the) (JJ black) (NN cat)) (VP (VBZ sleeps))))'),
    (1, 2, NULL, '(ROOT (S (NP (DT the) (NN dog)) (VP (VBZ barks))))'),
    (5, 3, NULL, '(ROOT (S (NP (NNS cats)) (VP (VBP sleep))))'),
    (8, 1, 0.9, '(ROOT (S (NP (D el) (N gato) (A negro)) (V duerme)))'),
    (8, 2, 0.5, '(ROOT (S (NP (D el) (N perro)) (VP (P le) (V ladra))))'),
    (10, 1, 0.9, '(ROOT (S (NP (D el) (N gato) (A negro)) (V duerme)))'),
    (10, 2, 0.2, '(ROOT (S (D el) (VP (N perro) (P le) (V ladra))))'),
    (11, 3, 0.4, '(ROOT (S (NP (D los) (N gatos)) (V duermen)))'),
    (15, 1, 0.5, '(ROOT (S (NP (D el) (N gato)) (A negro) (V duerme)))');

INSERT INTO dependencies VALUES
    (2, 1, NULL, 'D A N V', '3 3 4 0', 'det amod nsubj root'),
    (2, 2, NULL, 'D N V', '2 3 0', 'det nsubj root'),
    (12, 1, 1.0, 'D N A V', '2 4 2 0', 'det nsubj amod root'),
    (12, 2, 0.7, 'D N P V', '2 3 4 0', 'det nsubj obj root'),
    (13, 1, 0.9, 'D N A V', '2 4 2 0', 'det nsubj amod root'),
    (13, 2, 0.8, 'D N P V', '2 4 4 0', 'det nsubj obj root');
INSERT INTO projections VALUES (12, 2, 1, '[[1,2,"det",1.0],[2,4,"nsubj",0.5],[4,0,"root",1.0]]');
INSERT INTO rule_firings VALUES (12, 1, 'clitic', 1), (12, 2, 'clitic', 2);

INSERT INTO symbols VALUES
    (9, 'NP', 'treelet', 2.5, 1, 0, 3), (9, 'S', 'treelet', 3, 2, 0, 4), (9, 'N', 'tag', 9, 1, 1, 2);
INSERT INTO rules VALUES
    (7, 'NP', 'D', 'N', 1.0, 1, 2, 0, 2), (7, 'VP', 'P', 'V', 0.5, 1, 2, 2, 4),
    (9, 'NP', 'D', 'N', 2.0, 0.8, 2, 0, 2), (9, 'NP', 'N', 'A', 0.3, 0.2, 1, 1, 3);

INSERT INTO spans VALUES (14, 1, 0, 4, 'S', 0, 4, 1.0), (14, 1, 0, 3, 'NP', 0, 3, 0.75);
INSERT INTO phrase_trust VALUES (14, 'VP', 'S', 0, 10, 1, 0.1), (14, 'NP', 'S', 1, 20, 18, 0.9);

INSERT INTO sampler_sweeps VALUES (16, 1, 0.5, -30), (16, 2, 0.3, -20), (16, 3, 0.2, -10);
INSERT INTO sampled_trees VALUES (16, 1, '', '', '[[1,3,1,3],[3,4,3,4]]');

INSERT INTO scores VALUES
    (1, 2, 9, 'gold.ptb', 'f1', 40, 0, 3, 60, 0), (2, 2, 9, 'gold.ptb', 'labelled_f1', NULL, 0, 3, 20, 0);
INSERT INTO sentence_scores VALUES (1, 1, 3, 2, 2, 2), (1, 2, 5, 1, 3, 2), (1, 3, 6, 3, 5, 6);
INSERT INTO label_scores VALUES (1, 'NP', 5, 6), (1, 'VP', 1, 4), (2, 'NP', 2, 6);

-- One draft was taken back, and one stands.
INSERT INTO corrections (id, kind, text) VALUES (1, 'arcs', 'el gato negro duerme'), (2, 'arcs', 'el perro le ladra');
UPDATE corrections SET pair = (SELECT min(id) FROM pairs WHERE target = text);
UPDATE corrections SET state = 'draft', revision = 1 WHERE id = 2;
INSERT INTO correction_spellings SELECT replace(text, ' ', ''), kind, id FROM corrections;
INSERT INTO correction_history (correction, revision, state, content, undoes_to, stored_at) VALUES
    (1, 1, 'draft', '', 0, '2024-05-01T09:00:00Z'), (1, 2, 'removed', '', 1, '2024-05-01T10:00:00Z'),
    (2, 1, 'draft', '', 0, '2024-05-02T09:00:00Z');
