// Removes members whose edges and skills are gone already. One who is in a saved group, or has a
// label, property or relationship that the loader does not own, stays as a CoterieFormerMember.
// Parameters: network, ids, properties (those that the loader owns)
// Columns: spared
UNWIND $ids AS id
MATCH (m:CoterieMember {network: $network, id: id})
USING INDEX SEEK m:CoterieMember(network, id)
WITH m, COUNT { (m)--() } > 0 OR size(labels(m)) > 1
        OR any(name IN keys(m) WHERE NOT name IN $properties + ['network', 'id']) AS spare
WITH collect(CASE WHEN spare THEN m END) AS spared, collect(CASE WHEN NOT spare THEN m END) AS gone
FOREACH (m IN spared | REMOVE m:CoterieMember SET m:CoterieFormerMember)
FOREACH (m IN gone | DELETE m)
RETURN size(spared) AS spared
