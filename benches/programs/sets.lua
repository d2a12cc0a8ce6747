-- A set of 0..119 is two words of 60 bits, which is the fastest form that Lua has.
local function single(n)
  if n < 60 then return 1 << n, 0 end
  return 0, 1 << (n - 60)
end
local low, high, total = {}, {}, 0
for pass = 1, 60 do
  for i = 0, 119 do
    local a, b = single((i * 7 + pass) % 120)
    local c, d = single((i * i + 3) % 120)
    low[i + 1], high[i + 1] = a | c, b | d
  end
  for start = 0, 119 do
    local seen0, seen1 = single(start)
    local front0, front1 = seen0, seen1
    while front0 ~= 0 or front1 ~= 0 do
      local next0, next1 = 0, 0
      for i = 0, 119 do
        if (i < 60 and front0 >> i or front1 >> (i - 60)) & 1 == 1 then
          next0, next1 = next0 | low[i + 1], next1 | high[i + 1]
        end
      end
      front0, front1 = next0 & ~seen0, next1 & ~seen1
      seen0, seen1 = seen0 | front0, seen1 | front1
    end
    for i = 0, 119 do
      if (i < 60 and seen0 >> i or seen1 >> (i - 60)) & 1 == 1 then total = total + 1 end
    end
  end
end
print(total)
