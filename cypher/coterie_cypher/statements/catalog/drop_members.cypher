// Deletes some of a network's members, with their relationships. Repeat it until none is left.
// Parameters: network, limit
// Columns: deleted
MATCH (n:CoterieMember {network: $network})
WITH n LIMIT $limit
DETACH DELETE n
RETURN count(*) AS deleted
