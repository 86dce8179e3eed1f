/* The expression grammar of the textbooks. It is SLR(1). */
%token id
%%
E : E '+' T | T ;
T : T '*' F | F ;
F : '(' E ')' | id ;
