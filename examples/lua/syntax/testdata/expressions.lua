x = a or b and c < d > e <= f >= g ~= h == i
x = a | b ~ c & d << e >> f .. g .. h
x = not a + #b - -c * ~d / e // f % g ^ h ^ i
x = {nil, false; [1] = "s", k = [[l]], {}, {1;}, {function() end,}}
a:m(1)'s'.k[1]{}:n[[l]][2] = (a)
x = (a).k, (a)[1], (a)(), (a):m()
