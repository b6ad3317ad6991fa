// Who holds each of some skills.
// Parameters: network, keys (case-folded skill names)
// Columns: key, ids. No row for an unknown skill.
UNWIND $keys AS key
MATCH (s:CoterieSkill {network: $network, key: key})
USING INDEX SEEK s:CoterieSkill(network, key)
MATCH (s)<-[:HAS_SKILL]-(m:CoterieMember)
WHERE m.network = $network
RETURN key, collect(m.id) AS ids
