loadi  r1, 42
stor   1, r1 ;~ E0602
