// One network for each name.
CREATE CONSTRAINT coterie_network_key IF NOT EXISTS
FOR (n:CoterieNetwork) REQUIRE n.name IS UNIQUE
