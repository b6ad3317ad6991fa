// Reads saved teams back, a row for each member.
// Parameters: network, name
// Columns: rank, cost, member, skills
MATCH (t:Coterie:ExpertTeam {network: $network, name: $name})-[r:HAS_MEMBER]->(m)
RETURN t.rank AS rank, t.objective AS cost, m.name AS member, r.skills AS skills
ORDER BY rank, member
