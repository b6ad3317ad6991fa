// Every network.
// Columns: name, state
MATCH (n:CoterieNetwork)
RETURN n.name AS name, n.state AS state
ORDER BY name
