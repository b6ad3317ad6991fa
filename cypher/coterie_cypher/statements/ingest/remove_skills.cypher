// Deletes skills that nobody holds now, unless a user has added something to them.
// Parameters: network, keys
UNWIND $keys AS key
MATCH (s:CoterieSkill {network: $network, key: key})
USING INDEX SEEK s:CoterieSkill(network, key)
WITH s WHERE COUNT { (s)--() } = 0 AND size(labels(s)) = 1 AND size(keys(s)) <= 3
DELETE s
