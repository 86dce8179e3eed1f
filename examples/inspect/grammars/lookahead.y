/* Rules with no semicolon between them: a name may go on with this rule or begin the next. */
%token id
%%
rules: rule | rules rule ;
rule: id ':' body ;
body: %empty | body id ;
