// Creates members that are known not to exist.
// Parameters: network, rows (maps, each with an id)
UNWIND $rows AS row
CREATE (m:CoterieMember {network: $network, id: row.id})
SET m += row
