def main(size):
    flags = [False] * size
    for _ in range(100):
        for i in range(size):
            flags[i] = True
        count = 0
        for i in range(2, size):
            if flags[i]:
                count += 1
                for multiple in range(i + i, size, i):
                    flags[multiple] = False
    return count


print(main(100_000))
