* For a lock whose threads 1 and 2 announce req and enter. Check it with --fair: without
* fairness, a thread that never gets a turn never gets in.

ltl Served1 = G(req!1 -> F enter!1);
ltl Served2 = G(req!2 -> F enter!2);
