// A case-folded name is one skill of a network.
CREATE CONSTRAINT coterie_skill_key IF NOT EXISTS
FOR (s:CoterieSkill) REQUIRE (s.network, s.key) IS UNIQUE
