// Deletes some of a network's skills, with their relationships. Repeat it until none is left.
// Parameters: network, limit
// Columns: deleted
MATCH (n:CoterieSkill {network: $network})
WITH n LIMIT $limit
DETACH DELETE n
RETURN count(*) AS deleted
