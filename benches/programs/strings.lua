local count, size, names = 40000, 10, {}
local function sort(low, high)
  local i, j, pivot = low, high, names[(low + high) // 2]
  repeat
    while names[i] < pivot do i = i + 1 end
    while pivot < names[j] do j = j - 1 end
    if i <= j then
      names[i], names[j] = names[j], names[i]
      i, j = i + 1, j - 1
    end
  until i > j
  if low < j then sort(low, j) end
  if i < high then sort(i, high) end
end
local is_vowel = {[97] = true, [101] = true, [105] = true, [111] = true, [117] = true}
local seed, vowels, letters = 1, 0, {}
for _ = 1, 5 do
  for i = 1, count do
    for k = 1, size do
      seed = (seed * 1103 + 12345) % 1000003
      letters[k] = 97 + seed % 26
    end
    names[i] = string.char(table.unpack(letters))
  end
  sort(1, count)
  for i = 1, count // 2 do
    local name = names[i]
    for k = 1, size do
      if is_vowel[name:byte(k)] then vowels = vowels + 1 end
    end
  end
end
print(names[1] .. " " .. names[count] .. " " .. vowels)
