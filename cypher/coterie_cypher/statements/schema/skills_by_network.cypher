// Lists one network's skills without touching the others'.
CREATE INDEX coterie_skills_by_network IF NOT EXISTS
FOR (s:CoterieSkill) ON (s.network)
