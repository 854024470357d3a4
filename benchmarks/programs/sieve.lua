local size, flags, count = 100000, {}, 0
for _ = 1, 100 do
  for i = 0, size - 1 do flags[i] = true end
  count = 0
  for i = 2, size - 1 do
    if flags[i] then
      count = count + 1
      for multiple = i + i, size - 1, i do flags[multiple] = false end
    end
  end
end
print(count)
