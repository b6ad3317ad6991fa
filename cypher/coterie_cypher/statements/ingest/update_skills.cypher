// Changes the spelling of skills.
// Parameters: network, rows (maps of key and name)
UNWIND $rows AS row
MATCH (s:CoterieSkill {network: $network, key: row.key})
USING INDEX SEEK s:CoterieSkill(network, key)
SET s.name = row.name
