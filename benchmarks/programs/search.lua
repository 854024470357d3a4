-- Tables of numbers, which Lua reads faster than it does a string's bytes.
local size, letters, word, seed, count = 100000, {}, {97, 98, 97, 99, 97, 98}, 1, 0
for i = 1, size do
  seed = (seed * 75 + 74) % 65537
  letters[i] = seed % 4 + 97
end
for _ = 1, 100 do
  for i = 0, size - 6 do
    local j = 1
    while letters[i + j] == word[j] do
      j = j + 1
      if j > 6 then count = count + 1 break end
    end
  end
end
print(count)
