// Deletes some of a network's groups, with their relationships. Repeat it until none is left.
// Parameters: network, limit
// Columns: deleted
MATCH (n:Coterie {network: $network})
WHERE n.name IS NOT NULL
WITH n LIMIT $limit
DETACH DELETE n
RETURN count(*) AS deleted
