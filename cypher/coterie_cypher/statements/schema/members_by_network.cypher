// Lists one network's members without touching the others'.
CREATE INDEX coterie_members_by_network IF NOT EXISTS
FOR (m:CoterieMember) ON (m.network)
