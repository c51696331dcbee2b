* Whatever has happened, all the readers can still get in together, and so can a writer.

prop Invariantly(P) = max(Z. P & [-]Z);
prop Reachable(P) = min(Y. P | <->Y);

prop ReadersShare = Invariantly(Reachable({count(reading) = READERS}));
prop WriterPossible = Invariantly(Reachable({at(writing)}));
