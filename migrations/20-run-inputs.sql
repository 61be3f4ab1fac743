-- What a run was told beside its corpora.

-- The kind of corrections that its method learns from: arcs or trees. NULL for a method that learns
-- from none, and for a run from before run_corrections.
ALTER TABLE runs ADD COLUMN correction_kind TEXT;

-- Its hints, lexicon and treebanks, as they were when it ran.
CREATE TABLE run_files (
    run    INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    role   TEXT NOT NULL, -- the flag
    path   TEXT NOT NULL,
    digest TEXT NOT NULL  -- XXH3-128 of its bytes; empty for a name, a folder or a pipe
) STRICT;
