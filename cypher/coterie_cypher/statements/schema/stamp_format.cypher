// Stamps the format version.
// Parameters: version
MERGE (:CoterieFormat {version: $version})
