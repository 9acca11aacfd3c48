-- A released migration never changes: add the next one. Keep to SQL that SQLite and PostgreSQL
-- share. Times are milliseconds since 1970 in UTC, and flags are 0 or 1.

CREATE TABLE settings (
    name  TEXT PRIMARY KEY,
    value TEXT NOT NULL
);

CREATE TABLE teams (
    id           INTEGER PRIMARY KEY,
    name         TEXT NOT NULL,
    folded_name  TEXT NOT NULL UNIQUE, -- without differences of case and Unicode form
    token_hash   TEXT NOT NULL UNIQUE,
    created_at   BIGINT NOT NULL,
    disqualified INTEGER NOT NULL DEFAULT 0,
    reason       TEXT
);

CREATE TABLE instances (
    id       TEXT PRIMARY KEY, -- a hash of the problem and the file
    problem  TEXT NOT NULL,
    n_nodes  INTEGER NOT NULL,
    uploaded INTEGER NOT NULL, -- stored on its own, and not only for a competition
    file     BYTEA NOT NULL
);

CREATE TABLE competitions (
    id         TEXT PRIMARY KEY,
    rules      TEXT NOT NULL,   -- JSON, in the form that creates a competition
    secret     TEXT NOT NULL,
    opens_at   BIGINT NOT NULL, -- these two repeat the rules, for queries
    closes_at  BIGINT NOT NULL,
    revision   BIGINT NOT NULL, -- rises when the scoring or the instances change
    created_at BIGINT NOT NULL
);

CREATE TABLE competition_instances (
    competition    TEXT NOT NULL REFERENCES competitions ON DELETE CASCADE,
    name           TEXT NOT NULL,
    instance       TEXT NOT NULL REFERENCES instances,
    n_nodes        INTEGER NOT NULL,
    generator_seed BIGINT,
    best_known     DOUBLE PRECISION,
    bound          DOUBLE PRECISION,
    PRIMARY KEY (competition, name)
);
CREATE INDEX competition_instances_by_content ON competition_instances (instance);

CREATE TABLE attempts (
    id              TEXT PRIMARY KEY,
    turn            BIGINT NOT NULL UNIQUE, -- the order in which attempts started
    competition     TEXT NOT NULL REFERENCES competitions ON DELETE CASCADE,
    team            INTEGER NOT NULL REFERENCES teams,
    state           INTEGER NOT NULL,       -- 0 open, 1 finishing, 2 finished, 3 void
    started_at      BIGINT NOT NULL,
    expires_at      BIGINT NOT NULL,
    idempotency_key TEXT,
    UNIQUE (competition, team, idempotency_key)
);
CREATE INDEX attempts_by_state ON attempts (state);

-- The instances that an unfinished attempt has opened, and where their episodes are.
CREATE TABLE openings (
    attempt         TEXT NOT NULL REFERENCES attempts ON DELETE CASCADE,
    name            TEXT NOT NULL,
    batch           TEXT NOT NULL,
    place           INTEGER NOT NULL, -- among the batch's instances
    episodes        INTEGER NOT NULL,
    idempotency_key TEXT,
    PRIMARY KEY (attempt, name)
);

CREATE TABLE submissions (
    id              INTEGER PRIMARY KEY,
    competition     TEXT NOT NULL REFERENCES competitions,
    team            INTEGER NOT NULL REFERENCES teams,
    submitted_at    BIGINT NOT NULL,
    attempt         TEXT UNIQUE REFERENCES attempts,
    turn            BIGINT NOT NULL, -- the attempt's, or 0
    lone_instance   TEXT,            -- the instance that was named beside the file
    idempotency_key TEXT,
    sha256          TEXT NOT NULL,
    disqualified    INTEGER NOT NULL DEFAULT 0,
    reason          TEXT,
    scorer_version  INTEGER NOT NULL,
    score           DOUBLE PRECISION NOT NULL,
    standard_error  DOUBLE PRECISION,
    covered         INTEGER NOT NULL,
    covered_score   DOUBLE PRECISION,
    size_scores     BYTEA NOT NULL,  -- these two and the next table: see sim/referee/result.h
    block_scores    BYTEA NOT NULL,
    UNIQUE (competition, team, idempotency_key)
);
CREATE INDEX submissions_by_team ON submissions (competition, team, submitted_at);
CREATE INDEX submissions_in_order ON submissions (competition, id);

CREATE TABLE instance_scores (
    submission INTEGER PRIMARY KEY REFERENCES submissions,
    scores     BYTEA NOT NULL
);

-- A submission's packed file, in pieces, so that it never has to be in memory whole.
CREATE TABLE file_pieces (
    submission INTEGER NOT NULL REFERENCES submissions,
    place      INTEGER NOT NULL,
    bytes      BYTEA NOT NULL,
    PRIMARY KEY (submission, place)
);

-- Each team's counted submission. The scores are copied, so that a board reads nothing of the table
-- of submissions and costs the same however many were made.
CREATE TABLE standings (
    competition    TEXT NOT NULL REFERENCES competitions,
    public         INTEGER NOT NULL, -- 1 leaves out what a freeze hides
    team           INTEGER NOT NULL REFERENCES teams,
    submission     INTEGER NOT NULL REFERENCES submissions,
    submissions    INTEGER NOT NULL,
    submitted_at   BIGINT NOT NULL,
    scorer_version INTEGER NOT NULL,
    score          DOUBLE PRECISION NOT NULL,
    standard_error DOUBLE PRECISION,
    covered        INTEGER NOT NULL,
    covered_score  DOUBLE PRECISION,
    size_scores    BYTEA NOT NULL,
    block_scores   BYTEA NOT NULL,
    PRIMARY KEY (competition, public, team)
);

CREATE TABLE refusals (
    competition TEXT NOT NULL REFERENCES competitions ON DELETE CASCADE,
    team        INTEGER NOT NULL REFERENCES teams,
    counted_to  BIGINT NOT NULL, -- the end of the period that `refusals` covers
    refusals    INTEGER NOT NULL,
    PRIMARY KEY (competition, team)
);

CREATE TABLE audit_log (
    id          INTEGER PRIMARY KEY,
    happened_at BIGINT NOT NULL,
    actor       TEXT NOT NULL,
    action      TEXT NOT NULL,
    competition TEXT,
    detail      TEXT NOT NULL -- JSON
);
