loadi  r1, 42
sub    r1, r1, 7 ;~ E0603
