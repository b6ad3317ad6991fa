// Links saved groups to their members' own nodes.
// Parameters: network, name, ids, parts (for each id as text, a list of maps of a rank and the
//             properties of the relationship)
// Columns: linked (the ids that were found)
WITH COLLECT { MATCH (g:Coterie {name: $name, network: $network}) RETURN g ORDER BY g.rank } AS groups
MATCH (m:`Label`) WHERE m.`key` IN $ids
CALL (m, groups) {
  UNWIND $parts[toString(m.`key`)] AS part
  WITH part, groups[part.rank - 1] AS g
  CREATE (g)-[r:HAS_MEMBER]->(m)
  SET r = part.properties
}
RETURN collect(m.`key`) AS linked
