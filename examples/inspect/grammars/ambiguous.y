/* Two kinds of conflict: operators without precedence, and a dangling else. */
%token id
%%
stmt : "if" expr "then" stmt
     | "if" expr "then" stmt "else" stmt
     | id '=' expr
     ;
expr : expr '+' expr
     | expr '*' expr
     | id
     ;
