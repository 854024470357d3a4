def main(size):
    items, item, answer = [], 1, 0
    for _ in range(size):
        item = (item * 75 + 74) % 65537
        items.append(item)
    for i in range(1, size):
        item, j = items[i], i
        while j > 0 and items[j - 1] > item:
            items[j] = items[j - 1]
            j -= 1
        items[j] = item
    for item in items:
        answer = (answer * 31 + item) % 1000003
    return answer


print(main(9000))
