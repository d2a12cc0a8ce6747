local count, steps, side, shapes = 500, 4000, 1000, {}
local function extent(s)
  if s.kind == "dot" then return 1 end
  if s.kind == "ring" then return 2 * s.radius end
  return s.width + s.height
end
local function move(s)
  local at, speed = s.at, s.speed
  local x, y = at.x, at.y
  at.x, at.y = x + speed.x, y + speed.y
  if at.x < 0 or at.x + extent(s) > side then speed.x, at.x, at.y = -speed.x, x, y end
  if at.y < 0 or at.y > side then speed.y, at.x, at.y = -speed.y, x, y end
end
for i = 1, count do
  local s = {at = {x = i, y = 2 * i}, speed = {x = i % 7 - 3, y = i % 5 - 2}, kind = "dot"}
  if i % 3 == 1 then s.kind, s.radius = "ring", i % 20 end
  if i % 3 == 2 then s.kind, s.width, s.height = "box", i % 9, i % 11 end
  shapes[i] = s
end
for _ = 1, steps do
  for i = 1, count do move(shapes[i]) end
end
local total = 0
for i = 1, count do total = total + shapes[i].at.x + shapes[i].at.y end
print(total)
