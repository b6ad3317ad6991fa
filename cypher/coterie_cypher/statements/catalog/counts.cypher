// A network's size now, edits made in Cypher included. An undirected edge counts once.
// Parameters: network
// Columns: members, edges, skills
MATCH (m:CoterieMember {network: $network})
WITH count(m) AS members, sum(COUNT { (m)-[:TIED_TO]->() }) AS edges
RETURN members, edges, COUNT { (:CoterieSkill {network: $network}) } AS skills
