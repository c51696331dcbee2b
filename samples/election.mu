* Every run elects somebody.
prop Elects = Eventually({leaders = 1});
