local size, items, item, answer = 9000, {}, 1, 0
for i = 1, size do
  item = (item * 75 + 74) % 65537
  items[i] = item
end
for i = 2, size do
  local item, j = items[i], i
  while j > 1 and items[j - 1] > item do
    items[j] = items[j - 1]
    j = j - 1
  end
  items[j] = item
end
for i = 1, size do answer = (answer * 31 + items[i]) % 1000003 end
print(answer)
