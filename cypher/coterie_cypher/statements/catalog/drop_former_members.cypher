// Deletes some of a network's former members, with their relationships. Repeat it until none is left.
// Parameters: network, limit
// Columns: deleted
MATCH (n:CoterieFormerMember {network: $network})
WITH n LIMIT $limit
DETACH DELETE n
RETURN count(*) AS deleted
