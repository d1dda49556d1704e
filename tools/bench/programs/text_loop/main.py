import re

WORD = re.compile(r"\w+")


def main(n: int) -> None:
    total, name = 0, "fox"
    for _ in range(n):
        line = "the quick brown" + " " + name + " " + "jumps over the lazy dog"
        pieces = line.split()
        total += len(WORD.findall(line)) + len(name)
        total += pieces.count("the")
    print(total)


main(int(input()))
