* Every run elects somebody.
prop Elects = min(Y. {leaders = 1} | (<->T & [-]Y));
