* The props that every formula can use. A definition of the user's takes the place of one of these,
* so none of them uses another.

prop Always(P) = max(Z. P & [-]Z);
prop Possibly(P) = min(Y. P | <->Y);
prop Eventually(P) = min(Y. P | (<->T & [-]Y));
prop Until(P, Q) = min(Y. Q | (P & <->T & [-]Y));
prop LivelockFree = max(Z. min(Y. [tau]Y) & [-]Z);
