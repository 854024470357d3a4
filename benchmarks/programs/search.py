def main(size, word):
    letters, seed, count = [], 1, 0
    for _ in range(size):
        seed = (seed * 75 + 74) % 65537
        letters.append(seed % 4 + 97)
    for _ in range(100):
        for i in range(size - 5):
            j = 0
            while letters[i + j] == word[j]:
                j += 1
                if j == 6:
                    count += 1
                    break
    return count


print(main(100_000, list(b"abacab")))
