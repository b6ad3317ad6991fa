// Creates the nodes of saved teams.
// Parameters: network, name, groups (maps of properties, each with a rank)
UNWIND $groups AS team
CREATE (g:Coterie:ExpertTeam {network: $network, name: $name, saved_at: datetime()})
SET g += team
