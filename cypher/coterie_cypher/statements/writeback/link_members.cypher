// Links saved groups to their members' own nodes.
// Parameters: network, name, ids, parts (for each id as text, a list of maps of a rank and the
//             properties of the relationship)
// Columns: linked (the ids that were found)
WITH COLLECT { MATCH (g:Coterie {name: $name, network: $network}) RETURN g ORDER BY g.rank } AS groups
UNWIND $ids AS id
MATCH (m:CoterieMember {network: $network, id: id})
USING INDEX SEEK m:CoterieMember(network, id)
CALL (m, groups) {
  UNWIND $parts[toString(m.id)] AS part
  WITH part, groups[part.rank - 1] AS g
  CREATE (g)-[r:HAS_MEMBER]->(m)
  SET r = part.properties
}
RETURN collect(m.id) AS linked
