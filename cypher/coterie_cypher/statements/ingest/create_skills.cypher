// Creates skills that are known not to exist.
// Parameters: network, rows (maps of key and name)
UNWIND $rows AS row
CREATE (:CoterieSkill {network: $network, key: row.key, name: row.name})
