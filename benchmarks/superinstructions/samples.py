"""Programs to profile, in the part of Python that compiler.py knows.

A name that starts with `bytes_`, `halves_` or `words_` is a zeroed array of that size of element.
Division is only of numbers that are not negative. Each function without parameters is a sample.
"""

ARRAY_LENGTH = 1024
bytes_a, bytes_b, halves_a, words_a, words_b, words_c = ([0] * ARRAY_LENGTH for _ in range(6))


def _scramble(count, seed):
    for i in range(count):
        seed = (seed * 1103 + 12345) & 32767
        words_a[i] = seed
        halves_a[i] = seed >> 3
        bytes_a[i] = seed % 5 + 65
    return seed


def _gcd(a, b):
    if b == 0:
        return a
    return _gcd(b, a % b)


def coprimes():
    count = 0
    for a in range(1, 14):
        for b in range(1, 14):
            if _gcd(a, b) == 1:
                count += 1
    return count


def _ackermann(m, n):
    if m == 0:
        return n + 1
    if n == 0:
        return _ackermann(m - 1, 1)
    return _ackermann(m - 1, _ackermann(m, n - 1))


def ackermann():
    return _ackermann(2, 9)


def _takeuchi(x, y, z):
    if y >= x:
        return z
    return _takeuchi(_takeuchi(x - 1, y, z), _takeuchi(y - 1, z, x), _takeuchi(z - 1, x, y))


def takeuchi():
    return _takeuchi(9, 5, 2)


def _choose(n, k):
    if k <= 0 or k >= n:
        return 1
    return _choose(n - 1, k - 1) + _choose(n - 1, k)


def binomial():
    return _choose(10, 4)


def _stairs(n):
    if n < 3:
        return n
    return _stairs(n - 1) + _stairs(n - 3)


def stairs():
    return _stairs(17)


def _trees(depth):
    if depth <= 1:
        return 1
    left = _trees(depth - 1)
    right = _trees(depth - 2)
    return left + right + 1


def trees():
    return _trees(12)


def _hanoi(count, source, target, spare):
    if count > 0:
        _hanoi(count - 1, source, spare, target)
        words_a[target] += 1
        _hanoi(count - 1, spare, target, source)
    return words_a[2]


def hanoi():
    return _hanoi(7, 0, 2, 1)


def _queens(row, size):
    if row == size:
        return 1
    found = 0
    for column in range(size):
        if bytes_a[column] == 0 and bytes_b[row + column] == 0 and words_a[row - column + size] == 0:
            bytes_a[column] = bytes_b[row + column] = words_a[row - column + size] = 1
            found += _queens(row + 1, size)
            bytes_a[column] = bytes_b[row + column] = words_a[row - column + size] = 0
    return found


def queens():
    return _queens(0, 5)


def collatz():
    longest = 0
    for start in range(1, 26):
        n = start
        steps = 0
        while n != 1:
            if n % 2 == 0:
                n //= 2
            else:
                n = 3 * n + 1
            steps += 1
        if steps > longest:
            longest = steps
    return longest


def trial_division():
    count = 0
    for n in range(2, 150):
        divisor = 2
        while divisor * divisor <= n and n % divisor != 0:
            divisor += 1
        if divisor * divisor > n:
            count += 1
    return count


def totients():
    size = 120
    for i in range(size):
        words_a[i] = i
    for prime in range(2, size):
        if words_a[prime] == prime:
            multiple = prime
            while multiple < size:
                words_a[multiple] -= words_a[multiple] // prime
                bytes_a[multiple] = 1
                multiple += prime
    return words_a[size - 1]


def matrices():
    size = 7
    _scramble(size * size, 3)
    for row in range(size):
        for column in range(size):
            total = 0
            for k in range(size):
                total += words_a[row * size + k] * bytes_a[k * size + column]
            words_b[row * size + column] = total
    return words_b[20]


def bubble_sort():
    count = 28
    _scramble(count, 5)
    for i in range(count - 1):
        for j in range(count - i - 1):
            if words_a[j] > words_a[j + 1]:
                held = words_a[j]
                words_a[j] = words_a[j + 1]
                words_a[j + 1] = held
    return words_a[9]


def selection_sort():
    _scramble(30, 7)
    for i in range(30):
        least = i
        for j in range(i + 1, 30):
            if halves_a[j] < halves_a[least]:
                least = j
        held = halves_a[i]
        halves_a[i] = halves_a[least]
        halves_a[least] = held
    return halves_a[11]


def _quicksort(low, high):
    pivot = words_a[(low + high) // 2]
    i = low
    j = high
    while i <= j:
        while words_a[i] < pivot:
            i += 1
        while words_a[j] > pivot:
            j -= 1
        if i <= j:
            held = words_a[i]
            words_a[i] = words_a[j]
            words_a[j] = held
            i += 1
            j -= 1
    if low < j:
        _quicksort(low, j)
    if i < high:
        _quicksort(i, high)
    return 0


def quicksort():
    _scramble(60, 11)
    _quicksort(0, 59)
    return words_a[30]


def shell_sort():
    count = 50
    _scramble(count, 13)
    gap = count >> 1
    while gap > 0:
        for i in range(gap, count):
            held = words_a[i]
            j = i
            while j >= gap and words_a[j - gap] > held:
                words_a[j] = words_a[j - gap]
                j -= gap
            words_a[j] = held
        gap = gap >> 1
    return words_a[25]


def binary_search():
    found = 0
    for i in range(64):
        words_a[i] = i * 3
    for wanted in range(50):
        low = 0
        high = 63
        while low < high:
            middle = (low + high) >> 1
            if words_a[middle] < wanted:
                low = middle + 1
            else:
                high = middle
        if words_a[low] == wanted:
            found += 1
    return found


def _larger(a, b):
    if a > b:
        return a
    return b


def common_subsequence():
    _scramble(40, 17)
    for i in range(1, 15):
        for j in range(1, 15):
            if bytes_a[i] == bytes_a[j + 20]:
                words_c[j] = words_b[j - 1] + 1
            else:
                words_c[j] = _larger(words_b[j], words_c[j - 1])
        for j in range(15):
            words_b[j] = words_c[j]
    return words_b[14]


def palindromes():
    _scramble(120, 19)
    count = 0
    for middle in range(10, 110):
        reach = 0
        while reach < 10 and bytes_a[middle - reach] == bytes_a[middle + reach]:
            reach += 1
        count += reach
    return count


def strings():
    _scramble(80, 23)
    length = 0
    while bytes_a[length] != 0:
        bytes_b[length] = bytes_a[length] + 32
        words_b[bytes_a[length]] += 1
        length += 1
    hashed = 0
    for i in range(length):
        letter = bytes_b[i]
        if letter >= 97 and letter <= 99:
            hashed = (hashed * 33 + letter) % 65521
    return hashed


def checksum():
    _scramble(40, 29)
    remainder = 65535
    for i in range(40):
        remainder ^= bytes_a[i]
        for _ in range(8):
            if remainder & 1 != 0:
                remainder = (remainder >> 1) ^ 40961
            else:
                remainder >>= 1
    return remainder


def bit_counts():
    state = 1
    total = 0
    for _ in range(40):
        state ^= (state << 7) & 65535
        state ^= state >> 9
        bits = state
        while bits != 0:
            bits &= bits - 1
            total += 1
        total = total | (state & 1)
    return total


def mandelbrot():
    inside = 0
    for row in range(6):
        for column in range(8):
            x = y = steps = 0
            while steps < 12 and x * x + y * y < 262144:
                held = ((x * x - y * y) >> 8) + column * 80 - 500
                y = ((x * y) >> 7) + row * 50
                x = held
                steps += 1
            inside += steps
    return inside


def sums():
    total = 0
    size = 18
    for i in range(size):
        for j in range(size):
            total = (total + i * j + (i ^ j)) % 10007
    n = 200
    while n > 0:
        total = total + n * n - n // 3
        n -= 1
    return total


def _square(n):
    return n * n


def digits():
    total = 0
    for start in range(900, 980):
        n = start
        while n > 0:
            total += _square(n % 10)
            n //= 10
    return total
