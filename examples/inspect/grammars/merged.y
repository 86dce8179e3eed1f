/* LR(1) but not LALR(1): merging the two states after 'c' makes a conflict. */
%%
S : 'a' A 'd' | 'b' B 'd' | 'a' B 'e' | 'b' A 'e' ;
A : 'c' ;
B : 'c' ;
