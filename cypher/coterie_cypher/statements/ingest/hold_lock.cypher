// Keeps other loads and drops of a network waiting. Its transaction is never committed, so
// nothing is stored, and the lock ends with the connection even if the client is killed.
// Parameters: network
MERGE (:CoterieLock {network: $network})
