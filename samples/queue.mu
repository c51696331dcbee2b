* For a queue with ports `put` and `get`.

set Puts = {put?0, put?1, put?2};
set Gets = {get!0, get!1, get!2};

* The first item to come out is the first that went in.
prop ComesFirst(wanted, others) = max(Y. [[others]]F & <<wanted>>T & [[Puts]]Y);

prop StartsEmpty = [[Gets]]F;
prop FirstInFirstOut =
    [[put?0]] ComesFirst(get!0, {get!1, get!2})
  & [[put?1]] ComesFirst(get!1, {get!0, get!2})
  & [[put?2]] ComesFirst(get!2, {get!0, get!1});
