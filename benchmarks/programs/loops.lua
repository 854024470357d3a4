local size, sum = 300, 0
for i = 0, size - 1 do
  for j = 0, size - 1 do
    for k = 0, size - 1 do sum = (i * j + k) % 7 + sum end
  end
end
print(sum)
