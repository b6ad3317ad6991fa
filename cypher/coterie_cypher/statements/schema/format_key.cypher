// One stamp for each format version.
CREATE CONSTRAINT coterie_format_key IF NOT EXISTS
FOR (f:CoterieFormat) REQUIRE f.version IS UNIQUE
