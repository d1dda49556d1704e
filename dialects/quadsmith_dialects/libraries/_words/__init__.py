"""The linguistics behind the text built-ins: text goes in; words, sentences and stems come out."""
