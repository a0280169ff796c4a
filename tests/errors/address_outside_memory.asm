loadi  r1, 42
store  -1, r1 ;~ E0705
