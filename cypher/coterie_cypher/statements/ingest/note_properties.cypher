// Records which member properties the loader owns. A reload leaves all others alone.
// Parameters: network, properties
MATCH (n:CoterieNetwork {name: $network})
SET n.member_properties = $properties
