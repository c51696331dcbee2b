* However much has been lost, another message can still be delivered.
prop KeepsDelivering = max(Z. <<-eps>>T & [-]Z);
