local f = assert(io.tmpfile())
for i = 1, 300000 do
  f:write(string.format("%d %.3f entry number %8d\n", i * 7 % 1000, (i % 64) / 8, i))
end
f:seek("set")
local sum, total, letters = 0, 0.0, 0
while true do
  local n, x, rest = f:read("n", "n", "l")
  if not n then break end
  sum, total = sum + n, total + x
  for k = 1, #rest do
    if rest:byte(k) >= 97 then letters = letters + 1 end
  end
end
print(string.format("%d %.1f %d", sum, total, letters))
