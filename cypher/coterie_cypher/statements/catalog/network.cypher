// A network's own record. The counts are those of its last load, and only guide planning.
// Parameters: network
// Columns: state ('ready', 'loading' or 'dropping'), revision, directed, member_properties,
//          members, edges. No row if there is no such network.
MATCH (n:CoterieNetwork {name: $network})
RETURN n.state AS state, n.revision AS revision, n.directed AS directed,
       n.member_properties AS member_properties,
       n.loaded_members AS members, n.loaded_edges AS edges
