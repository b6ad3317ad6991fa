// Finds a member who left a network's data, should they return.
CREATE CONSTRAINT coterie_former_member_key IF NOT EXISTS
FOR (m:CoterieFormerMember) REQUIRE (m.network, m.id) IS UNIQUE
