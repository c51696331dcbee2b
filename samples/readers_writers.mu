* Whatever has happened, all the readers can still get in together, and so can a writer.

prop ReadersShare = Always(Possibly({count(reading) = READERS}));
prop WriterPossible = Always(Possibly({at(writing)}));
