// Finds saved groups by name.
CREATE INDEX coterie_groups_by_name IF NOT EXISTS
FOR (g:Coterie) ON (g.name)
