// Updates members. A null removes that property, and properties that are not named stay.
// Parameters: network, rows (maps, each with an id)
UNWIND $rows AS row
MATCH (m:CoterieMember {network: $network, id: row.id})
USING INDEX SEEK m:CoterieMember(network, id)
SET m += row
