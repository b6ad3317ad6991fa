// Saves teams, and links each to its members' own nodes.
// Parameters: network, name, groups (maps of `properties` and `members`, which are maps of
//             `id` and the relationship's `properties`)
// Columns: missing (ids that are not members; the caller then rolls back)
UNWIND $groups AS team
CREATE (g:Coterie:ExpertTeam {network: $network, name: $name, saved_at: datetime()})
SET g += team.properties
WITH g, team
UNWIND team.members AS member
OPTIONAL MATCH (m:CoterieMember {network: $network, id: member.id})
USING INDEX SEEK m:CoterieMember(network, id)
FOREACH (found IN CASE WHEN m IS NULL THEN [] ELSE [m] END |
  CREATE (g)-[r:HAS_MEMBER]->(found)
  SET r = member.properties
)
RETURN collect(DISTINCT CASE WHEN m IS NULL THEN member.id END) AS missing
