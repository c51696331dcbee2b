* For the scheduler of three tasks.

set Starts = {start!0, start!1, start!2};

* The next start is `wanted` and none of the `others`, and P holds after it.
prop Next(wanted, others, P) = max(W. [others]F & [wanted]P & [-Starts]W);

prop StartsInOrder = max(Z.
  Next(start!0, {start!1, start!2},
  Next(start!1, {start!0, start!2},
  Next(start!2, {start!0, start!1}, Z))));

prop FinishesBeforeRestart = max(Z. [-]Z & [start!0] max(Y. [start!0]F & [-finish!0]Y));
