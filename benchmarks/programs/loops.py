def main(size):
    total = 0
    for i in range(size):
        for j in range(size):
            for k in range(size):
                total = (i * j + k) % 7 + total
    return total


print(main(300))
