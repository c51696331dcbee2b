* For a lock whose threads 1 and 2 announce req, enter and exit.

set Events = {req!1, req!2, enter!1, enter!2, exit!1, exit!2};

prop Invariantly(P) = max(Z. P & [[Events]]Z);

* No endless run of events keeps `leave` out of reach. Busy waiting is no event.
prop Reaches(leave) = min(Y. <<leave>>T | [[Events]]Y);

* The two threads are never both about to leave, so never both inside.
prop Mutex = Invariantly(~(<<exit!1>>T & <<exit!2>>T));

* A thread that asks is not overtaken for ever.
prop Live1 = Invariantly([[req!1]] Reaches(exit!1));
prop Live2 = Invariantly([[req!2]] Reaches(exit!2));
