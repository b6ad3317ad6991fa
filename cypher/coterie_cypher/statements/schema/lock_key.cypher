// Makes a second ingest/hold_lock on one network wait for the first.
CREATE CONSTRAINT coterie_lock_key IF NOT EXISTS
FOR (l:CoterieLock) REQUIRE l.network IS UNIQUE
