local a <const>, b = 1, 2;
local c, d <close>
::top:: goto top
do return end
while a do break end
repeat a.b, a[1] = ... until true
if a then return; elseif b then return 1 else a() return a, b; end
if a then end
for i = 1, 2 do end
for i = 1, 2, 3 do end
for k, v in a do end
function a.b:c(x, ...) end
function a(...) end
local function f(x) end
