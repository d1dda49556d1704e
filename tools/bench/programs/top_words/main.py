"""Does what the `text` dialect's example top_words.kotoba does."""

import re
import sys
from collections import Counter

STOP_WORDS = {"a", "and", "in", "is", "it's", "of", "that", "the", "to", "with"}

words = re.findall(r"\w+(?:'\w+)*", sys.stdin.read().lower())
for word, count in Counter(word for word in words if word not in STOP_WORDS).most_common(10):
    print(word, count)
