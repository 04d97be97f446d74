-- A store as the first release left it: one job finished, one cut short once, one cut short 25 times.
-- Never edit this; every release must open it.
CREATE TABLE jobs (id TEXT PRIMARY KEY, owner TEXT NOT NULL, operation TEXT, status TEXT NOT NULL, total INTEGER NOT NULL,
  succeeded INTEGER NOT NULL DEFAULT 0, failed INTEGER NOT NULL DEFAULT 0, created_at INTEGER NOT NULL, finished_at INTEGER);
CREATE INDEX jobs_by_end ON jobs (finished_at);
CREATE TABLE items (job TEXT NOT NULL REFERENCES jobs ON DELETE CASCADE, position INTEGER NOT NULL, head TEXT NOT NULL,
  succeeded INTEGER, outcome BLOB, request BLOB, PRIMARY KEY (job, position));
CREATE TABLE parts (job TEXT NOT NULL REFERENCES jobs ON DELETE CASCADE, first INTEGER NOT NULL, count INTEGER NOT NULL,
  rank INTEGER NOT NULL, attempts INTEGER NOT NULL DEFAULT 0, PRIMARY KEY (job, first));
CREATE INDEX parts_by_rank ON parts (rank);
CREATE TABLE results (key TEXT PRIMARY KEY, answer BLOB NOT NULL);
CREATE TABLE result_uses (key TEXT PRIMARY KEY, bytes INTEGER NOT NULL, used_at INTEGER NOT NULL);
CREATE INDEX result_uses_by_time ON result_uses (used_at);
CREATE TABLE counters (name TEXT PRIMARY KEY, value INTEGER NOT NULL);
INSERT INTO counters VALUES ('result_bytes', 0), ('checks', 0);

-- The owner is the fingerprint of the API key "key".
INSERT INTO jobs VALUES
  ('00000000-0000-4000-8000-000000000001', '6558eca238bf5b95b604ffbebb0fd539', 'test/spin', 'succeeded', 1, 1, 0, 1797600000000, 1797600001000),
  ('00000000-0000-4000-8000-000000000002', '6558eca238bf5b95b604ffbebb0fd539', 'test/spin', 'running', 1, 0, 0, 1797600000000, NULL),
  ('00000000-0000-4000-8000-000000000003', '6558eca238bf5b95b604ffbebb0fd539', 'test/spin', 'running', 1, 0, 0, 1797600000000, NULL);
INSERT INTO items VALUES
  ('00000000-0000-4000-8000-000000000001', 0, '{"operation":"test/spin","digest":"1"}', 1, CAST('{"results":[{"tag":"old"}]}' AS BLOB), NULL),
  ('00000000-0000-4000-8000-000000000002', 0, '{"operation":"test/spin","digest":"2"}', NULL, NULL, CAST('{"milliseconds":0,"tag":"new"}' AS BLOB)),
  ('00000000-0000-4000-8000-000000000003', 0, '{"operation":"test/spin","digest":"3"}', NULL, NULL, CAST('{"milliseconds":0}' AS BLOB));
INSERT INTO parts VALUES
  ('00000000-0000-4000-8000-000000000002', 0, 1, 0, 1),
  ('00000000-0000-4000-8000-000000000003', 0, 1, 0, 25);
PRAGMA user_version = 1;
