// Publishes a load.
// Parameters: network, directed, properties, members, edges
MATCH (n:CoterieNetwork {name: $network})
SET n.state = 'ready', n.revision = randomUUID(), n.loaded_at = datetime(),
    n.directed = $directed, n.member_properties = $properties,
    n.loaded_members = $members, n.loaded_edges = $edges
