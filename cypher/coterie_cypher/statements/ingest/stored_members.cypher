// The stored members, to compare with a new load.
// Parameters: network, properties
// Columns: ids, values (a list for each member, in the order of `properties`)
MATCH (m:CoterieMember {network: $network})
WHERE m.id IS :: STRING NOT NULL
RETURN collect(m.id) AS ids, collect([name IN $properties | m[name]]) AS values
